"""What a color map costs this viewer, in dE: contrast still lost, contrast invented, and colors shifted."""

from typing import NamedTuple

import numpy as np

from rehue.color import spaces
from rehue.color.spaces import Array, smoothstep
from rehue.color.vision import Viewer
from rehue.methods.fitting.lattice import Basis

CLEAR = 30.0
"""Colors this far apart need no more help."""
CONFUSED_RATIO, CONFUSED_MARGIN, MOST_CONFUSION = 1.6, 8.0, 12.0
"""A pair is confused by as much as its distance exceeds RATIO times the viewer's, plus MARGIN."""
INVENTED_ALLOWANCE = 2.3
LARGE_SHIFT = 100.0
"""A shift this large costs double."""
PALLOR_COST = 0.2
UNSEEN_COST = 0.3
"""On the change in RGB itself, which keeps colors from wandering where only others would see it."""

NORMAL_VISION = Viewer("deutan", severity=0.0)
XYZ_FROM_LINEAR = spaces.RELATIVE_XYZ_FROM_LINEAR.astype(np.float32)
LAB_FROM_ROOTS = spaces.LAB_FROM_ROOTS.astype(np.float32)


class Prices(NamedTuple):
    """In units of lost contrast."""

    shift: float = 0.006
    shift_growth: float = 0.008
    """Added to the price for each dE of mean shift, so that drab pictures get help and vivid ones stay themselves."""
    invented: float = 0.005
    invented_growth: float = 3.0
    """Times the square of the mean: a little invented contrast is free, and much is dear."""
    taken: float = 0.0
    """Added for losing contrast that the viewer had."""
    overshoot: float = 2.5
    """dE wanted for each dE of confusion, beyond normal vision's. A figure must stand out from a plate's noise."""


class Batch(NamedTuple):
    """Colors, how much each one's shift matters, and pairs of them whose contrast matters."""

    colors: Array
    presence: Array
    first: Array
    second: Array
    importance: Array
    urgency: Array
    """Per pair: the weight of the squared loss, which puts the worst pairs first."""


class Sight:
    """The viewer's Lab for some sRGB colors, and the way back for a gradient. L* is offset by 16."""

    def __init__(self, srgb: Array, viewer: Viewer):
        clipped = np.clip(srgb, 0, 1)
        base = (clipped + 0.055) / 1.055
        curve = base**1.4
        dark = clipped <= 0.04045
        linear = np.where(dark, clipped / 12.92, curve * base)
        self._srgb, self._decoding = srgb, np.maximum(curve * (2.4 / 1.055), 1 / 12.92)

        self._front, self._back, divider = (each.astype(np.float32) for each in viewer.simulation)
        self._in_front = divider @ linear >= 0 if divider.any() else None
        self._seen = self._through(self._front, self._back, linear)

        xyz = XYZ_FROM_LINEAR @ np.clip(self._seen, 0, 1)
        above_knee = np.maximum(xyz, spaces.KNEE)
        roots = np.cbrt(above_knee)
        self._rooting = roots / (3 * above_knee)
        self.lab = LAB_FROM_ROOTS @ (roots + (xyz - above_knee) * spaces.TOE_SLOPE)

    def _through(self, front: Array, back: Array, values: Array) -> Array:
        return front @ values if self._in_front is None else np.where(self._in_front, front @ values, back @ values)

    def pull_back(self, by_lab: Array) -> Array:
        by_seen = _unless_clipped(XYZ_FROM_LINEAR.T @ (LAB_FROM_ROOTS.T @ by_lab * self._rooting), self._seen)
        return _unless_clipped(self._through(self._front.T, self._back.T, by_seen) * self._decoding, self._srgb)


def _unless_clipped(gradient: Array, values: Array) -> Array:
    """Beyond the gamut the true gradient is zero. The part that leads back in is kept, or colors would stick."""
    return gradient * ((np.clip(values, 0, 1) - values) * gradient <= 0)


def _length(vectors: Array) -> Array:
    return np.sqrt(np.einsum("cn,cn->n", vectors, vectors) + 0.01)


def skin_likeness(lab: Array) -> Array:
    """Near 1 for light and dark skin alike, which differ in lightness far more than in hue."""
    hue, chroma = np.degrees(np.arctan2(lab[2], lab[1])), np.sqrt(lab[1] ** 2 + lab[2] ** 2)
    return smoothstep(42, 28, np.abs(hue - 46)) * smoothstep(4, 9, chroma) * smoothstep(42, 32, chroma)


class Energy:
    def __init__(self, batch: Batch, viewer: Viewer, prices: Prices):
        self._batch, self._viewer, self._prices = batch, viewer, prices
        self._basis = Basis(batch.colors)
        normal = Sight(batch.colors, NORMAL_VISION).lab
        self._before = Sight(batch.colors, viewer).lab
        apart, seen_apart = _length(self._steps(normal)), _length(self._steps(self._before))
        confusion = np.clip(apart - CONFUSED_RATIO * seen_apart - CONFUSED_MARGIN, 0, MOST_CONFUSION)
        self._wanted = np.minimum(apart, CLEAR) + prices.overshoot * confusion
        self._had = np.minimum(seen_apart, self._wanted)
        self._allowed = np.maximum(np.maximum(apart, seen_apart), self._wanted) + INVENTED_ALLOWANCE
        self._skin = skin_likeness(normal) * batch.presence
        self._seen_hue = self._before[1:] / _length(self._before[1:])

    def __call__(self, weights: Array) -> tuple[float, Array]:
        """The energy, and its gradient over the weights. Each term below gives its own two likewise."""
        presence = self._batch.presence
        change = self._basis.changes(weights)
        sight = Sight(self._batch.colors + change, self._viewer)
        contrast, contrast_by_lab = self._contrast(sight.lab)
        naturalness, naturalness_by_lab = self._naturalness(sight.lab)
        energy = contrast + naturalness + UNSEEN_COST * (presence * change**2).sum()
        by_change = sight.pull_back(contrast_by_lab + naturalness_by_lab) + 2 * UNSEEN_COST * presence * change
        return float(energy), self._basis.pull_back(by_change)

    def _steps(self, lab: Array) -> Array:
        return lab.take(self._batch.first, axis=1) - lab.take(self._batch.second, axis=1)

    def _contrast(self, lab: Array) -> tuple[float, Array]:
        batch, prices = self._batch, self._prices
        steps = self._steps(lab)
        apart = _length(steps)
        lost, taken, invented = (
            np.maximum(gap, 0) for gap in (self._wanted - apart, self._had - apart, apart - self._allowed)
        )
        mean_invented = batch.importance @ invented
        invented_price = prices.invented + prices.invented_growth * mean_invented**2
        energy = batch.importance @ (lost + batch.urgency * lost**2 + prices.taken * taken)
        energy += (2 * prices.invented + invented_price) / 3 * mean_invented
        by_apart = (
            invented_price * np.sign(invented)
            - prices.taken * np.sign(taken)
            - np.sign(lost)
            - 2 * batch.urgency * lost
        )
        by_lab = [
            np.bincount(batch.first, by_step, lab.shape[1]) - np.bincount(batch.second, by_step, lab.shape[1])
            for by_step in (steps * (batch.importance * by_apart / apart)).astype(float)
        ]
        return energy, np.array(by_lab, np.float32)

    def _naturalness(self, lab: Array) -> tuple[float, Array]:
        presence, prices = self._batch.presence, self._prices
        drift = lab - self._before
        shift = _length(drift)
        mean = presence @ (shift + shift**2 / LARGE_SHIFT)
        by_lab = drift * ((prices.shift + prices.shift_growth * mean) * presence * (1 / shift + 2 / LARGE_SHIFT))
        # Skin may warm, but must not go gray.
        pallor = np.maximum(-np.einsum("cn,cn->n", drift[1:], self._seen_hue), 0)
        by_lab[1:] -= self._seen_hue * (PALLOR_COST * self._skin * pallor / (pallor + 1))
        skin = PALLOR_COST * self._skin @ (pallor - np.log1p(pallor))
        return (prices.shift + prices.shift_growth * mean / 2) * mean + skin, by_lab
