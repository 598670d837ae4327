"""What a scan finds."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rehue.color.spaces import Array

MAX_MARKS = 32
PAGE = 0.25
"""The share of the frame from which a fill is a page."""
GROUND_AREA = 0.002
"""And from which words may be written on it."""
SCREEN_AREA = 0.15
"""A frame is a screen if its fills cover this share of it."""
GRAYISH = 0.1
"""The gap between a color's channels up to which it passes for a gray."""
MOVABLE_TINT = 0.03, 0.07
"""That gap up to which a mark stays as it is, and from which it moves freely."""
CELLS = 9, 16
"""The rows and columns of the grid on which a mark's whereabouts are noted."""
SMALLEST_CELL = 48
"""In samples. A small picture takes only some cells, since all of it is seen at a glance."""


class Marks(NamedTuple):
    colors: Array
    grounds: Array
    """The color on which each one lies, or its own."""
    areas: Array
    """The share of the frame that each one fills."""
    cells: Array
    """For each one, the cells in which it appears."""
    certainty: Array
    """1 for a fill. Less for an ink that is so rare that it may be the crossing of two others."""
    plain: Array
    """Whether it is the page or its plain words, which everything else is seen against."""

    @property
    def colored(self) -> Array:
        return np.ptp(self.colors, axis=1) > GRAYISH

    @property
    def movable(self) -> Array:
        return (np.ptp(self.colors, axis=1) > MOVABLE_TINT[0]) & ~self.plain

    @property
    def on_screen(self) -> bool:
        """Else they are a photograph's few flat spots."""
        return bool(self.areas.sum() > SCREEN_AREA)

    def only(self, chosen: Array) -> "Marks":
        return Marks(*(each[chosen] for each in self))


def cells_of(where: Array, side: int) -> Array:
    """The cell of each true entry of a grid, whose entries have this many samples a side."""
    return _cell_numbers(where.shape, side)[where]


def flags_for(cells: Array, least: int = 1) -> Array:
    """A row of `Marks.cells`, from cells' numbers: those that come at least so often."""
    return np.bincount(cells, minlength=math.prod(CELLS)) >= least


@lru_cache(maxsize=4)
def _cell_numbers(shape: tuple[int, ...], side: int) -> Array:
    rows, columns = (
        np.arange(count) * cells // max(count, cells * SMALLEST_CELL // side)
        for count, cells in zip(shape, CELLS, strict=True)
    )
    return np.add.outer(rows * CELLS[1], columns).astype(np.uint8)
