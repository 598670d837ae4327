"""What a viewer sees of some sRGB colors, in a uniform space, and the gradient of that.

The space is CIELAB with CIEDE2000's own weights integrated along lightness and chroma, as DIN99 does it. A straight
line's length there is close to the colors' CIEDE2000, and needs no trigonometry.
"""

import numpy as np

from rehue.color import spaces
from rehue.color.difference import CHROMA_GROWTH, LIGHTNESS_GROWTH, vividness
from rehue.color.spaces import SRGB_GAMMA, SRGB_KNEE, SRGB_OFFSET, SRGB_TOE_SLOPE, Array
from rehue.color.vision import Viewer

XYZ_FROM_LINEAR = spaces.RELATIVE_XYZ_FROM_LINEAR.astype(np.float32)
LAB_FROM_ROOTS = spaces.LAB_FROM_ROOTS.astype(np.float32)
MIDDLE_GRAY = 50 + 16  # L*, before its offset


def length(vectors: Array) -> Array:
    """Never quite 0, where a length has no gradient."""
    return np.sqrt(np.einsum("c...,c...->...", vectors, vectors) + 0.01)


class Appearance:
    lab: Array
    """CIELAB, with L* left 16 too high, since only differences matter."""
    uniform: Array
    """Lightness from middle gray, red-green and yellow-blue."""

    def __init__(self, srgb: Array, viewer: Viewer):
        self._srgb = srgb
        linear, self._decoding_slope = _decoded(np.clip(srgb, 0, 1))

        self._front, self._back, divider = (each.astype(np.float32) for each in viewer.simulation)
        self._in_front = divider @ linear >= 0 if divider.any() else None
        self._seen = self._through(self._front, self._back, linear)

        roots, self._root_slope = _rooted(XYZ_FROM_LINEAR @ np.clip(self._seen, 0, 1))
        self.lab = LAB_FROM_ROOTS @ roots
        self.uniform = self._compressed(self.lab.copy())

    def pull_back(self, by_uniform: Array, by_lab: Array | float = 0.0) -> Array:
        """The gradient over the sRGB colors. It takes the stretch of a* for a constant."""
        more = by_uniform * self._slopes
        more[1:] += self._hue * (self._radial_slope * (self._hue * by_uniform[1:]).sum(axis=0))
        more[1] *= self._stretch
        by_roots = LAB_FROM_ROOTS.T @ (by_lab + more)
        by_seen = _unless_clipped(XYZ_FROM_LINEAR.T @ (by_roots * self._root_slope), self._seen)
        by_linear = self._through(self._front.T, self._back.T, by_seen)
        return _unless_clipped(by_linear * self._decoding_slope, self._srgb)

    def _through(self, front: Array, back: Array, values: Array) -> Array:
        return front @ values if self._in_front is None else np.where(self._in_front, front @ values, back @ values)

    def _compressed(self, lab: Array) -> Array:
        self._stretch = 1.5 - 0.5 * vividness(length(lab[1:]))
        lab[1] *= self._stretch
        light, chroma = lab[0] - MIDDLE_GRAY, length(lab[1:])
        light_scale, chroma_scale = 1 + LIGHTNESS_GROWTH * np.abs(light), 1 + CHROMA_GROWTH * chroma
        shrink = np.log(chroma_scale) / (CHROMA_GROWTH * chroma)
        self._slopes = np.array([1 / light_scale, shrink, shrink])
        self._hue, self._radial_slope = lab[1:] / chroma, 1 / chroma_scale - shrink
        lab[0] = np.copysign(np.log(light_scale) / LIGHTNESS_GROWTH, light)
        lab[1:] *= shrink
        return lab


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
