"""EXIF's eight orientations."""

import numpy as np

from rehue.color.spaces import Array

# To set a picture upright: reverse x, reverse y, and then swap the two.
MIRRORING, FLIPPING, TRANSPOSING = (2, 3, 7, 8), (3, 4, 6, 7), (5, 6, 7, 8)


def upright(rgba: Array, orientation: int) -> Array:
    pixels = np.ascontiguousarray(rgba).view(f"u{4 * rgba.itemsize}")[..., 0]  # whole pixels move much faster
    pixels = pixels[:: -1 if orientation in FLIPPING else 1, :: -1 if orientation in MIRRORING else 1]
    pixels = np.ascontiguousarray(pixels.T if orientation in TRANSPOSING else pixels)
    return pixels.view(rgba.dtype).reshape(*pixels.shape, 4)


def upright_point(x: float, y: float, size: tuple[float, float], orientation: int) -> tuple[float, float]:
    """Where a point of the stored picture, which has this size, lies in the upright one."""
    x, y = size[0] - x if orientation in MIRRORING else x, size[1] - y if orientation in FLIPPING else y
    return (y, x) if orientation in TRANSPOSING else (x, y)
