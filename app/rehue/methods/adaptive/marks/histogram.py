"""Places a survey's codes in a histogram, by the five high bits of each channel."""

import numpy as np

from rehue.color.spaces import Array

SIDE = 32
BINS = SIDE**3 + 1
"""The last one is spare, and stands for all that lies beyond the cube's faces."""


def channels_of(codes: Array) -> Array:
    return np.ascontiguousarray(codes, "<u4").view(np.uint8).reshape(-1, 4)[:, :3]


def bins_of(codes: Array) -> Array:
    return codes >> 3 & 0x1F | codes >> 6 & 0x3E0 | codes >> 9 & 0x7C00


def bins_around(codes: Array, reach: int) -> Array:
    """For each code, its bin and those around it."""
    offsets = np.indices([2 * reach + 1] * 3).reshape(3, -1).T - reach
    places = (channels_of(codes) // (256 // SIDE))[:, None] + offsets
    return np.where(((places >= 0) & (places < SIDE)).all(axis=2), places @ (1, SIDE, SIDE**2), BINS - 1)
