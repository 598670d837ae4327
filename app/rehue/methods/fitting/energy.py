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
"""A pair is confused by as much as its distance exceeds RATIO times a dichromat's, plus MARGIN."""
INVENTED_ALLOWANCE = 2.3
LARGE_SHIFT = 100.0
"""A shift this large costs double."""
WHITE_LIGHTNESS = 116.0  # as `Sight` counts
FREE_LIGHTNESS, FADING_COST = 10.0, 0.1
PALLOR_COST = 0.2
UNSEEN_COST = 4.5
"""On the change in RGB itself, or grass would turn orange wherever the viewer cannot tell."""

NORMAL_VISION = Viewer("deutan", severity=0.0)
XYZ_FROM_LINEAR = spaces.RELATIVE_XYZ_FROM_LINEAR.astype(np.float32)
LAB_FROM_ROOTS = spaces.LAB_FROM_ROOTS.astype(np.float32)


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
        # Measured for a dichromat and scaled, so that it grows smoothly with severity.
        dichromat = self._before if viewer.severity == 1 else Sight(batch.colors, viewer.dichromat).lab
        confusion = apart - CONFUSED_RATIO * _length(self._steps(dichromat)) - CONFUSED_MARGIN
        confusion = viewer.severity * (2 - viewer.severity) * np.clip(confusion, 0, MOST_CONFUSION)
        self._wanted = np.minimum(apart, CLEAR) + batch.overshoot * confusion
        self._had = np.minimum(seen_apart, self._wanted)
        self._allowed = np.maximum(np.maximum(apart, seen_apart), self._wanted) + INVENTED_ALLOWANCE
        # Grays cannot move, so a white page must not dilute the mean shift of what is drawn on it.
        self._movable = float(batch.presence @ smoothstep(0, 6, _length(normal[1:]))) + 0.02
        self._skin = PALLOR_COST * skin_likeness(normal) * batch.presence
        self._seen_hue = self._before / _length(self._before[1:])
        self._seen_hue[0] = 0

    def __call__(self, weights: Array) -> tuple[float, Array]:
        """The energy, and its gradient over the weights. Each term below gives its own two likewise."""
        presence = self._batch.presence
        change = self._basis.changes(weights)
        sight = Sight(self._batch.colors + change, self._viewer)
        energies, by_lab = zip(
            *(term(sight.lab) for term in (self._contrast, self._shift, self._pallor, self._fading)), strict=True
        )
        energy = sum(energies) + UNSEEN_COST * (presence * change**2).sum()
        by_change = sight.pull_back(np.add.reduce(by_lab)) + 2 * UNSEEN_COST * presence * change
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

    def _shift(self, lab: Array) -> tuple[float, Array]:
        presence, prices = self._batch.presence, self._prices
        drift = lab - self._before
        shift = _length(drift)
        total = presence @ (shift + shift**2 / LARGE_SHIFT)
        price = prices.shift + prices.shift_growth * total / self._movable
        by_lab = drift * (price * presence * (1 / shift + 2 / LARGE_SHIFT))
        return (prices.shift + price) / 2 * total, by_lab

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
