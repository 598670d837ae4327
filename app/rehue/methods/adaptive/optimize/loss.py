"""What a departure from the steady map costs this viewer, in dE. `terms.py` has the parts."""

import numpy as np

from rehue.color.spaces import Array, smoothstep
from rehue.color.vision import Viewer
from rehue.methods.adaptive.batches import Batch
from rehue.methods.adaptive.optimize import terms
from rehue.methods.adaptive.optimize.appearance import NORMAL_VISION, Sight, length
from rehue.methods.adaptive.optimize.lattice import Basis
from rehue.methods.adaptive.optimize.prices import Prices

CONFUSED_RATIO, CONFUSED_MARGIN, FULL_CONFUSION = 1.6, 8.0, 12.0
"""A pair is confused by as much as its distance exceeds RATIO times a dichromat's, plus MARGIN."""
VIVID_CHROMA = 20, 45


class Energy:
    def __init__(self, batch: Batch, viewer: Viewer, prices: Prices, home: Array, *more: terms.Term):
        """`home` is the steady map's weights."""
        self._viewer, self._basis = viewer, Basis(batch.colors)
        to_home = self._basis.changes(home)
        self._homes = batch.colors + to_home
        normal, before = Sight(batch.colors, NORMAL_VISION).lab, Sight(batch.colors, viewer).lab
        at_home = Sight(self._homes, viewer).lab
        learned = prices.learned * smoothstep(*VIVID_CHROMA, length(normal[1:]))
        expected = before + learned * (at_home - before)
        looks = terms.Looks(normal, before, at_home, expected, _confusion(batch, normal, before, viewer))
        usual = terms.contrast, terms.shift, terms.pallor, terms.fading
        reversal = terms.reversal(batch, looks, prices, viewer.hue_axis)
        self._terms = *(term(batch, looks, prices) for term in usual), reversal, *more
        self._expected, self._unseen_price = batch.colors + learned * to_home, prices.unseen * batch.presence

    def __call__(self, weights: Array) -> tuple[float, Array]:
        """The energy, and its gradient over the weights."""
        colors = self._homes + self._basis.changes(weights)
        sight, change = Sight(colors, self._viewer), colors - self._expected
        energies, by_lab = zip(*(term(sight.lab) for term in self._terms), strict=True)
        energy = sum(energies) + (self._unseen_price * change**2).sum()
        by_colors = sight.pull_back(np.add.reduce(by_lab)) + 2 * self._unseen_price * change
        return float(energy), self._basis.pull_back(by_colors)


def _confusion(batch: Batch, normal: Array, before: Array, viewer: Viewer) -> Array:
    """Measured for a dichromat and scaled, so that it grows smoothly with severity."""
    dichromat = before if viewer.severity == 1 else Sight(batch.colors, viewer.dichromat).lab
    excess = length(batch.steps(normal)) - CONFUSED_RATIO * length(batch.steps(dichromat)) - CONFUSED_MARGIN
    return viewer.severity * (2 - viewer.severity) * np.clip(excess / FULL_CONFUSION, 0, 1)
