"""What a census finds."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rehue.color.spaces import Array

MOST_MARKS = 32
PAGE = 0.25
"""The share of the frame from which a fill is a page."""
CELLS = 9, 16
"""The rows and columns of the grid on which a mark's whereabouts are noted."""


class Marks(NamedTuple):
    colors: Array
    grounds: Array
    """The color on which each one lies, or its own."""
    areas: Array
    """The share of the frame that each one fills."""
    cells: Array
    """For each one, the cells in which it appears."""


def cells_of(where: Array) -> Array:
    """The cell of each true entry of a grid."""
    return _cell_numbers(where.shape)[where]


def flags_for(cells: Array) -> Array:
    """A row of `Marks.cells`, from cells' numbers."""
    return np.bincount(cells, minlength=math.prod(CELLS)) > 0


@lru_cache(maxsize=4)
def _cell_numbers(shape: tuple[int, ...]) -> Array:
    rows, columns = (np.arange(side) * cells // side for side, cells in zip(shape, CELLS, strict=True))
    return np.add.outer(rows * CELLS[1], columns).astype(np.uint8)
