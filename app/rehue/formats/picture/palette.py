"""Gives a picture a palette: its own colors if they fit, or else the ones that matter most."""

from typing import NamedTuple

import numpy as np

from rehue.color.spaces import Array

MAX_COLORS, MAX_CANDIDATES = 256, 8192
TRANSPARENT = 0
"""Transparent black, as a packed color."""


class Indexed(NamedTuple):
    indices: Array
    colors: Array
    """Packed and sorted, so the transparent ones come first."""
    exact: bool

    @property
    def rgba(self) -> Array:
        return _unpacked(self.colors)


def packed(rgba: Array) -> Array:
    """Each 8-bit pixel as one number, with alpha in its highest byte."""
    return np.ascontiguousarray(rgba).view("<u4")[..., 0]


def count_colors(pixels: Array) -> int:
    return len(np.unique_counts(pixels).values)


def indexed(pixels: Array, *, with_transparent: bool = False) -> Indexed:
    """Of packed pixels. `TRANSPARENT` stays as it is, and `with_transparent` adds it."""
    colors, counts = np.unique(pixels, return_counts=True)
    if with_transparent and colors[0] != TRANSPARENT:
        colors, counts = np.insert(colors, 0, TRANSPARENT), np.insert(counts, 0, 1)
    exact = len(colors) <= MAX_COLORS
    chosen, index_of = (colors, np.arange(len(colors))) if exact else _reduced(colors, counts)
    return Indexed(index_of.astype(np.uint8)[np.searchsorted(colors, pixels)], chosen, exact)


def _reduced(colors: Array, counts: Array) -> tuple[Array, Array]:
    """The palette, and each color's index in it.

    Each step adds the color with the largest error over all its pixels, so flat areas stay exact.
    Pillow's median cut takes no alpha, and gives means in place of the colors themselves.
    """
    by_count = np.argsort(-counts, kind="stable")
    for dropped_bits in range(8):  # near colors are pooled, under the commonest of them
        mask = np.uint32(0x01010101 * (0xFF >> dropped_bits << dropped_bits))
        _, firsts, pools = np.unique(colors[by_count] & mask, return_index=True, return_inverse=True)
        if len(firsts) <= MAX_CANDIDATES:
            break
    candidates, weights = colors[by_count[firsts]], np.bincount(pools, counts[by_count])
    points = _unpacked(candidates).T.astype(np.float32, order="C")
    errors, nearest = np.full(len(candidates), np.inf, np.float32), np.zeros(len(candidates), np.intp)
    pick = 0 if candidates[0] == TRANSPARENT else int(weights.argmax())
    for _ in range(MAX_COLORS):
        distances = np.square(points - points[:, pick, None]).sum(axis=0)
        nearest[distances < errors] = pick
        errors = np.minimum(errors, distances)
        pick = int((errors * weights).argmax())
    chosen, index_of = np.unique(candidates[nearest], return_inverse=True)
    return chosen, index_of[pools][np.argsort(by_count)]


def _unpacked(colors: Array) -> Array:
    return colors.astype("<u4").view(np.uint8).reshape(-1, 4)
