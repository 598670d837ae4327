"""What a color map costs this viewer, in dE: contrast still lost, contrast invented, and colors shifted."""

from typing import NamedTuple

import numpy as np

from rehue.color import spaces
from rehue.color.spaces import Array, smoothstep
from rehue.color.vision import Viewer
from rehue.methods.fitting.lattice import Basis

CLEAR = 30.0
"""Colors this far apart need no more help."""
CONFUSED_BONUS = 0.5
URGENCY = 0.02
INVENTED_ALLOWANCE, INVENTED_COST = 1.5, 0.6
SHIFT_COST = 0.06
SHIFT_SQUARED_COST = 0.0005
SKIN_COST = 0.1
UNSEEN_COST = 0.5
"""On the change in RGB itself, which keeps colors from wandering where only others would see it."""

XYZ_FROM_LINEAR = spaces.RELATIVE_XYZ_FROM_LINEAR.astype(np.float32)
LAB_FROM_ROOTS = spaces.LAB_FROM_ROOTS.astype(np.float32)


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
    return smoothstep(35, 20, np.abs(hue - 48)) * smoothstep(5, 12, chroma) * smoothstep(48, 36, chroma)


class Energy:
    def __init__(self, batch: Batch, viewer: Viewer):
        self._batch, self._viewer = batch, viewer
        self._basis = Basis(batch.colors)
        normal = Sight(batch.colors, NORMAL_VISION).lab
        self._before = Sight(batch.colors, viewer).lab
        apart, seen_apart = _length(self._steps(normal)), _length(self._steps(self._before))
        self._wanted = np.minimum(apart, CLEAR + CONFUSED_BONUS * np.maximum(apart - 2 * seen_apart, 0))
        self._allowed = np.maximum(apart, seen_apart) + INVENTED_ALLOWANCE
        self._skin = skin_likeness(normal) * batch.presence
        self._seen_hue = self._before[1:] / _length(self._before[1:])

    def _steps(self, lab: Array) -> Array:
        return lab.take(self._batch.first, axis=1) - lab.take(self._batch.second, axis=1)

    def __call__(self, weights: Array) -> tuple[float, Array]:
        """The energy, and its gradient over the weights."""
        batch = self._batch
        change = self._basis.changes(weights)
        sight = Sight(batch.colors + change, self._viewer)

        steps = self._steps(sight.lab)
        apart = _length(steps)
        lost, invented = np.maximum(self._wanted - apart, 0), np.maximum(apart - self._allowed, 0)
        energy = batch.importance @ (lost + batch.urgency * lost**2 + INVENTED_COST * invented)
        by_apart = INVENTED_COST * (invented > 0).astype(np.float32) - (lost > 0) - 2 * batch.urgency * lost
        count = change.shape[1]
        by_lab = np.array(
            [
                np.bincount(batch.first, by_step, count) - np.bincount(batch.second, by_step, count)
                for by_step in steps * (batch.importance * by_apart / apart)
            ],
            np.float32,
        )

        drift = sight.lab - self._before
        shift = _length(drift)
        energy += batch.presence @ (SHIFT_COST * shift + SHIFT_SQUARED_COST * shift**2)
        by_lab += drift * (batch.presence * (SHIFT_COST / shift + 2 * SHIFT_SQUARED_COST))

        # Skin may warm a little, but must not go gray.
        pallor = np.maximum(-np.einsum("cn,cn->n", drift[1:], self._seen_hue), 0)
        energy += SKIN_COST * self._skin @ pallor**2 / 10
        by_lab[1:] -= self._seen_hue * (SKIN_COST * self._skin * pallor / 5)

        energy += UNSEEN_COST * (batch.presence * change**2).sum()
        by_change = sight.pull_back(by_lab) + 2 * UNSEEN_COST * batch.presence * change
        return float(energy), self._basis.pull_back(by_change)


NORMAL_VISION = Viewer("deutan", severity=0.0)
