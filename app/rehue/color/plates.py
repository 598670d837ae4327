"""Dot plates: a figure that differs from its ground in color alone, among dots of random lightness."""

import numpy as np

from rehue.color.spaces import Array, srgb8_from_srgb, srgb_from_linear

SHADES = 9  # for antialiasing
ROW_PITCH = np.sqrt(3) / 2  # of a hexagonal grid


class Dots:
    """A disc of dots that do not touch, laid out once and colored many times."""

    def __init__(self, side: int, across: int):
        random = np.random.default_rng(0)
        pitch = side / across
        row, column = np.mgrid[0 : round(across / ROW_PITCH), 0:across].reshape(2, -1)
        radius = pitch * random.uniform(0.33, 0.48, len(row))
        jitter = (pitch / 2 - radius) * np.exp(2j * np.pi * random.random(len(row)))
        center = pitch * (column + row % 2 / 2 + 1j * row * ROW_PITCH) + jitter
        position = center / (side / 2) - (1 + 1j)
        inside = np.abs(position) < 1 - 1.5 / across
        self.positions: Array = position[inside]
        """Complex, within the unit circle; y points down."""

        self._shades = np.zeros((side, side), np.intp)
        """Per pixel: its dot and how much of the pixel that covers, as one index."""
        for index, (at, reach) in enumerate(zip(center[inside], radius[inside], strict=True)):
            self._stamp(index, at, reach)

    def _stamp(self, index: int, center: complex, radius: float) -> None:
        def span(middle: float) -> slice:
            return slice(max(0, int(middle - radius - 1)), min(len(self._shades), int(middle + radius + 2)))

        area = span(center.imag), span(center.real)
        y, x = np.ogrid[area]
        coverage = np.rint(np.clip(radius + 0.5 - np.abs(x + 1j * y - center), 0, 1) * (SHADES - 1))
        self._shades[area][coverage > 0] = index * SHADES + coverage[coverage > 0]

    def draw(self, linear: Array, paper: float) -> Array:
        """8-bit RGBA, from each dot's color in linear light and the sRGB gray between the dots."""
        shades = np.ones((len(linear), SHADES, 4))
        shades[..., :3] = paper + (srgb_from_linear(linear) - paper)[:, None] * np.linspace(0, 1, SHADES)[:, None]
        return srgb8_from_srgb(shades).reshape(-1, 4).take(self._shades, axis=0)
