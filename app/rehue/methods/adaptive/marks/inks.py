"""Words and thin lines fill no patch. So where a tile is mostly a fill, its strongest other color is an ink.

Antialiasing blends an ink with its ground. JPEG and 4:2:0 video also smear it: they keep its lightness and hue,
and spread its chroma over the ground beside it.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from rehue.color.spaces import Array, distance, dot
from rehue.color.ycbcr import luma_weights
from rehue.frames import Survey
from rehue.methods.adaptive.marks.base import cells_of
from rehue.methods.adaptive.marks.histogram import BINS, bins_around, bins_of, channels_of

TILE = 8  # samples a side
BUSY = 0.5
"""Where less than this share of the surroundings is ground, there is a picture and no page."""
FAINTEST_INK = 0.2
RINGING = 0.12
"""In a lossy frame, more than this share of the samples beside an ink are almost the ground."""
LUMA = luma_weights("bt601").astype(np.float32)
CORE = 6
"""A sample's weight in a smeared ink's look is its step in luma, to this power."""

# How an ink may differ from the color that it is taken for. Distances are in sRGB.
MAX_COVERED, BLEND_ERROR = 1.2, 0.03
MIN_CHROMA_LEFT, SMEAR_ERROR, SMEAR_ERROR_PER_CHROMA = 0.55, 0.05, 0.15


class Inks(NamedTuple):
    """For each tile that has ink on a page."""

    colors: Array
    looks: Array
    """What the eye gets: of a smeared ink, the mean of its strokes' cores."""
    grounds: Array
    cells: Array
    smeared: bool
    abundance: Array
    """How many tiles the frame could fill with samples of about that color."""

    def look_of(self, own: Array) -> Array:
        """Of the ink that these tiles share: a strong one, or if it is smeared, a typical one."""
        if self.smeared:
            return np.median(self.looks[own], axis=0)
        return self.looks[own][distance(self.colors[own], self.grounds[own]).argmax()]

    def come_from(self, color: Array, may_be_smears: Array | bool = True) -> Array:
        """Which of them are this color, as it is left by antialiasing and the codec."""
        full, part = color - self.grounds, self.colors - self.grounds
        covered = _share_of(full, part)
        blends = (covered > 0) & (distance(part, covered[:, None] * full) < BLEND_ERROR)
        return blends | may_be_smears & _are_smears(full, part) if self.smeared else blends


def _share_of(full: Array, part: Array, least: Array | float = 0) -> Array:
    return np.clip(dot(full, part) / (dot(full, full) + 1e-6), least, MAX_COVERED)


def _are_smears(full: Array, part: Array) -> Array:
    full_luma, part_luma = full @ LUMA[:, None], part @ LUMA[:, None]
    full_chroma, part_chroma = full - full_luma, part - part_luma
    covered = _share_of(full_luma, part_luma)
    colored = _share_of(full_chroma, part_chroma, MIN_CHROMA_LEFT * covered)
    smear = covered[:, None] * full_luma + colored[:, None] * full_chroma
    return distance(part, smear) < SMEAR_ERROR + SMEAR_ERROR_PER_CHROMA * np.linalg.norm(part_chroma, axis=1)


def find_inks(survey: Survey, bins: Array, ground_codes: Array, fringes: Array) -> Inks:
    codes, fringes = (_padded(each[: 2 * bins.shape[0], : 2 * bins.shape[1]], TILE) for each in (survey.codes, fringes))
    ground, on_page = _ground_of_each_tile(bins, ground_codes)
    chosen = on_page & (_per_tile(np.maximum, codes, TILE) > _per_tile(np.minimum, codes, TILE))
    tiles, fringes = (each.reshape(len(chosen), TILE, -1, TILE).swapaxes(1, 2)[chosen] for each in (codes, fringes))
    colors = np.ascontiguousarray(survey.decode(channels_of(tiles)).T).reshape(3, -1, TILE**2)
    under = survey.decode(channels_of(ground_codes))[ground[chosen]]

    steps = colors - under.T[..., None]
    strength = np.abs(steps).max(axis=0) + 2 * np.ptp(steps, axis=0)  # color counts for more than lightness
    strength *= ~fringes.reshape(strength.shape)
    numbers = np.arange(len(tiles))
    inks = looks = np.where(strength.any(axis=1), colors[:, numbers, strength.argmax(axis=1)], under.T).T
    if fringes.any():  # a level stroke has the ink's hue, but an upright one may cover a stripe more fully
        channel = np.abs(inks - under).argmax(axis=1)
        fullest = np.abs(steps[channel, numbers]).max(axis=1) / (np.abs(inks - under).max(axis=1) + 1e-6)
        looks = np.clip(under + fullest[:, None] * (inks - under), 0, 1)
    ringing = np.count_nonzero((strength > 0) & (strength < 2 * BLEND_ERROR))
    if smeared := bool(ringing > RINGING * strength.size):
        weights = np.tensordot(LUMA, steps, 1) ** CORE + 1e-12
        looks = np.einsum("cts,ts->tc", colors, weights / weights.sum(axis=1, keepdims=True))
    strong = distance(inks, under) > FAINTEST_INK
    codes = tiles.reshape(strength.shape)[numbers, strength.argmax(axis=1)][strong]
    abundance = np.bincount(bins.ravel(), minlength=BINS)[bins_of(codes)] / (TILE // 2) ** 2
    inks, looks, under = (np.asfortranarray(each[strong]) for each in (inks, looks, under))  # faster to claim
    return Inks(inks, looks, under, cells_of(chosen, TILE)[strong], smeared, abundance)


def _ground_of_each_tile(bins: Array, ground_codes: Array) -> tuple[Array, Array]:
    """Its index among `ground_codes`, and whether the tile has one and is clear of pictures."""
    ground_in_bin, numbers = np.full(BINS, -1, np.int8), np.arange(len(ground_codes))[::-1]
    ground_in_bin[bins_around(ground_codes[numbers], 2)] = numbers[:, None]
    ground_in_bin[bins_of(ground_codes[numbers])] = numbers
    side = TILE // 2  # `bins` has every other sample
    grounds = _padded(ground_in_bin.take(bins), side)
    ground = _per_tile(np.maximum, grounds, side)
    busy = _around(_per_tile(np.add, (grounds >= 0).view(np.uint8), side) / side**2).mean(axis=0) < BUSY
    beside_picture = _around(_around(busy).max(axis=0)).max(axis=0)
    return ground, (ground >= 0) & ~beside_picture


def _per_tile(fold: np.ufunc, grid: Array, side: int) -> Array:
    rows = fold.reduce(grid.reshape(-1, side, grid.shape[1]), axis=1)
    return fold.reduce([rows[:, column::side] for column in range(side)])


def _around(grid: Array) -> Array:
    """The grid, and its eight shifts by one."""
    padded, (rows, columns) = np.pad(grid, 1, "edge"), grid.shape
    return np.array([padded[y : y + rows, x : x + columns] for y, x in product(range(3), repeat=2)])


def _padded(grid: Array, side: int) -> Array:
    return np.pad(grid, [(0, -length % side) for length in grid.shape], "edge")
