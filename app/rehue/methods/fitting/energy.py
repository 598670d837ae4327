"""What a color map costs this viewer, in dE: contrast still lost, contrast invented, and colors shifted."""

from typing import NamedTuple

import numpy as np

from rehue.color.metrics import CLEAR
from rehue.color.spaces import Array, smoothstep
from rehue.color.vision import Viewer
from rehue.methods.fitting.lattice import Basis
from rehue.methods.fitting.sight import WHITE_LIGHTNESS, Sight

CONFUSED_RATIO, CONFUSED_MARGIN, MOST_CONFUSION = 1.6, 8.0, 12.0
"""A pair is confused by as much as its distance exceeds RATIO times a dichromat's, plus MARGIN."""
INVENTED_ALLOWANCE = 2.3
LARGE_SHIFT = 100.0
"""A shift this large costs double."""
FREE_LIGHTNESS, FADING_COST = 10.0, 0.1
PALLOR_COST = 0.2
SKIN_HUE = 46  # degrees in the a*b* plane
MOVABLE_CHROMA, LEAST_MOVABLE_SHARE = 6, 0.02
UNSEEN_COST = 4.5
"""On the change in RGB itself, or grass would turn orange wherever the viewer cannot tell."""

NORMAL_VISION = Viewer("deutan", severity=0.0)


class Prices(NamedTuple):
    """In units of lost contrast."""

    shift: float = 0.002
    shift_growth: float = 0.0065
    """Added to the price for each dE of mean shift, so that drab pictures get help and vivid ones stay themselves."""
    invented: float = 0.0
    invented_growth: float = 2.3
    """Times the square of the mean: a little invented contrast is free, and much is dear."""
    taken: float = 0.0
    """Added for losing contrast that the viewer had."""


class Batch(NamedTuple):
    """Colors, how much each one's shift matters, and pairs of them whose contrast matters."""

    colors: Array
    presence: Array
    first: Array
    second: Array
    importance: Array
    urgency: Array
    """Per pair: the weight of the squared loss, which puts the worst pairs first."""
    overshoot: Array
    """Per pair: the dE wanted beyond normal vision's, for each dE of confusion."""


def _length(vectors: Array) -> Array:
    """Never quite 0, where a length has no gradient."""
    return np.sqrt(np.einsum("cn,cn->n", vectors, vectors) + 0.01)


def skin_likeness(lab: Array) -> Array:
    """Near 1 for light and dark skin alike, which differ in lightness far more than in hue."""
    hue, chroma = np.degrees(np.arctan2(lab[2], lab[1])), np.sqrt(lab[1] ** 2 + lab[2] ** 2)
    not_gray, not_vivid = smoothstep(4, 9, chroma), smoothstep(42, 32, chroma)
    return smoothstep(42, 28, np.abs(hue - SKIN_HUE)) * not_gray * not_vivid


class Energy:
    def __init__(self, batch: Batch, viewer: Viewer, prices: Prices):
        self._batch, self._viewer, self._prices = batch, viewer, prices
        self._basis = Basis(batch.colors)
        normal = Sight(batch.colors, NORMAL_VISION).lab
        self._before = Sight(batch.colors, viewer).lab
        apart, seen_apart = _length(self._steps(normal)), _length(self._steps(self._before))
        self._wanted = np.minimum(apart, CLEAR) + batch.overshoot * self._confusion(apart)
        self._had = np.minimum(seen_apart, self._wanted)
        self._allowed = np.maximum(np.maximum(apart, seen_apart), self._wanted) + INVENTED_ALLOWANCE
        # Grays cannot move, so a white page must not dilute the mean shift of what is drawn on it.
        colored = smoothstep(0, MOVABLE_CHROMA, _length(normal[1:]))
        self._movable = float(batch.presence @ colored) + LEAST_MOVABLE_SHARE
        self._skin = PALLOR_COST * skin_likeness(normal) * batch.presence
        self._seen_hue = self._before / _length(self._before[1:])
        self._seen_hue[0] = 0

    def __call__(self, weights: Array) -> tuple[float, Array]:
        """The energy, and its gradient over the weights. Each term below gives its own two likewise."""
        presence = self._batch.presence
        change = self._basis.changes(weights)
        sight = Sight(self._batch.colors + change, self._viewer)
        terms = [term(sight.lab) for term in (self._contrast, self._shift, self._pallor, self._fading)]
        energies, by_lab = zip(*terms, strict=True)
        energy = sum(energies) + UNSEEN_COST * (presence * change**2).sum()
        by_change = sight.pull_back(np.add.reduce(by_lab)) + 2 * UNSEEN_COST * presence * change
        return float(energy), self._basis.pull_back(by_change)

    def _steps(self, lab: Array) -> Array:
        return lab.take(self._batch.first, axis=1) - lab.take(self._batch.second, axis=1)

    def _spread_to_ends(self, by_steps: Array) -> Array:
        """The transpose of `_steps`."""
        first, second, count = self._batch.first, self._batch.second, len(self._batch.presence)
        rows = [np.bincount(first, row, count) - np.bincount(second, row, count) for row in by_steps.astype(float)]
        return np.array(rows, np.float32)

    def _confusion(self, apart: Array) -> Array:
        """Measured for a dichromat and scaled, so that it grows smoothly with severity."""
        severity = self._viewer.severity
        dichromat = self._before if severity == 1 else Sight(self._batch.colors, self._viewer.dichromat).lab
        excess = apart - CONFUSED_RATIO * _length(self._steps(dichromat)) - CONFUSED_MARGIN
        return severity * (2 - severity) * np.clip(excess, 0, MOST_CONFUSION)

    def _contrast(self, lab: Array) -> tuple[float, Array]:
        batch, prices = self._batch, self._prices
        steps = self._steps(lab)
        apart = _length(steps)
        lost = np.maximum(self._wanted - apart, 0)
        taken = np.maximum(self._had - apart, 0)
        invented = np.maximum(apart - self._allowed, 0)

        mean_invented = batch.importance @ invented
        invented_price = prices.invented + prices.invented_growth * mean_invented**2
        energy = batch.importance @ (lost + batch.urgency * lost**2 + prices.taken * taken)
        energy += (2 * prices.invented + invented_price) / 3 * mean_invented  # the price's integral
        by_apart = invented_price * np.sign(invented) - prices.taken * np.sign(taken) - np.sign(lost)
        by_apart -= 2 * batch.urgency * lost
        return energy, self._spread_to_ends(steps * (batch.importance * by_apart / apart))

    def _shift(self, lab: Array) -> tuple[float, Array]:
        presence, prices = self._batch.presence, self._prices
        drift = lab - self._before
        shift = _length(drift)
        total = presence @ (shift + shift**2 / LARGE_SHIFT)
        price = prices.shift + prices.shift_growth * total / self._movable
        by_lab = drift * (price * presence * (1 / shift + 2 / LARGE_SHIFT))
        return (prices.shift + price) / 2 * total, by_lab  # the price's integral

    def _pallor(self, lab: Array) -> tuple[float, Array]:
        """Skin may warm, but must not go gray."""
        pallor = np.maximum(np.einsum("cn,cn->n", self._before - lab, self._seen_hue), 0)
        return self._skin @ (pallor - np.log1p(pallor)), -self._seen_hue * (self._skin * pallor / (pallor + 1))

    def _fading(self, lab: Array) -> tuple[float, Array]:
        """Text and thin lines are read by their lightness, so it may only move so far."""
        drift = lab[0] - self._before[0]
        headroom = np.minimum((WHITE_LIGHTNESS - self._before[0]) / 4, FREE_LIGHTNESS)
        excess = drift - np.clip(drift, -FREE_LIGHTNESS, headroom)
        by_lab = np.zeros_like(lab)
        by_lab[0] = 2 * FADING_COST * self._batch.presence * excess
        return FADING_COST * self._batch.presence @ excess**2, by_lab
