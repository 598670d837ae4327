"""`Viewer.seen_lab` with its derivative. A name `by_x` is a gradient with respect to x."""

import numpy as np

from rehue.color import spaces
from rehue.color.spaces import SRGB_GAMMA, SRGB_KNEE, SRGB_OFFSET, SRGB_TOE_SLOPE, Array
from rehue.color.vision import Viewer

WHITE_LIGHTNESS = 116.0
"""Only differences matter here, so L* is left 16 too high."""
XYZ_FROM_LINEAR = spaces.RELATIVE_XYZ_FROM_LINEAR.astype(np.float32)
LAB_FROM_ROOTS = spaces.LAB_FROM_ROOTS.astype(np.float32)
READABLE, FLARE = 4.5, 0.05  # WCAG 2 asks this ratio of words to their ground, with FLARE added to each luminance
NORMAL_VISION = Viewer("deutan", severity=0.0)


def luminance(lab: Array) -> Array:
    """As WCAG 2 compares it."""
    return np.maximum(lab[0] / WHITE_LIGHTNESS, 0) ** 3 + FLARE


def length(vectors: Array) -> Array:
    """Never quite 0, where a length has no gradient."""
    return np.sqrt(np.einsum("c...,c...->...", vectors, vectors) + 0.01)


class Sight:
    """The viewer's Lab for some sRGB colors, and the way back for a gradient."""

    def __init__(self, srgb: Array, viewer: Viewer):
        self._srgb = srgb
        linear, self._decoding_slope = _decoded(np.clip(srgb, 0, 1))

        self._front, self._back, divider = (each.astype(np.float32) for each in viewer.simulation)
        self._in_front = divider @ linear >= 0 if divider.any() else None
        self._seen = self._through(self._front, self._back, linear)

        roots, self._root_slope = _rooted(XYZ_FROM_LINEAR @ np.clip(self._seen, 0, 1))
        self.lab = LAB_FROM_ROOTS @ roots

    def pull_back(self, by_lab: Array) -> Array:
        by_seen = _unless_clipped(XYZ_FROM_LINEAR.T @ (LAB_FROM_ROOTS.T @ by_lab * self._root_slope), self._seen)
        by_linear = self._through(self._front.T, self._back.T, by_seen)
        return _unless_clipped(by_linear * self._decoding_slope, self._srgb)

    def _through(self, front: Array, back: Array, values: Array) -> Array:
        return front @ values if self._in_front is None else np.where(self._in_front, front @ values, back @ values)


def _decoded(srgb: Array) -> tuple[Array, Array]:
    """Linear light, and its slope."""
    base = (srgb + SRGB_OFFSET) / (1 + SRGB_OFFSET)
    curve = base ** (SRGB_GAMMA - 1)
    linear = np.where(srgb <= SRGB_KNEE, srgb / SRGB_TOE_SLOPE, curve * base)
    return linear, np.maximum(curve * (SRGB_GAMMA / (1 + SRGB_OFFSET)), 1 / SRGB_TOE_SLOPE)


def _rooted(xyz: Array) -> tuple[Array, Array]:
    """CIELAB's cube root, and its slope."""
    above_knee = np.maximum(xyz, spaces.LAB_KNEE)
    roots = np.cbrt(above_knee)
    return roots + (xyz - above_knee) * spaces.LAB_TOE_SLOPE, roots / (3 * above_knee)


def _unless_clipped(gradient: Array, values: Array) -> Array:
    """Beyond the gamut the true gradient is zero. The part that leads back in is kept, or colors would stick."""
    return gradient * ((np.clip(values, 0, 1) - values) * gradient <= 0)
