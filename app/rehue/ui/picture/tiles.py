"""Which colors each tile of the frame holds, so that a move of the color map redraws only the tiles that it changes.

The colors are noted as cells of the map's table. A pixel's result depends on its cell's eight nodes alone, so the other
tiles are already as a full redraw would leave them.
"""

import itertools
import math

import numpy as np

from rehue.color.spaces import Array
from rehue.frames import runs_in
from rehue.gpu.device import Target
from rehue.gpu.surfaces import Surface
from rehue.methods.table import SHAPE, TABLE_CONSTANTS
from rehue.regions import Region, merged

SIDE = 32
CELLS = math.prod(nodes - 1 for nodes in SHAPE)
GRAY_CELL = 0  # as in `ui/table_cells.frag`
STILL_SECONDS = 0.25
"""Noting a tile's colors costs about as much as redrawing it, so that waits until it has stood this long."""
MAX_NOTED_TILES = 2048
"""In one turn, so that a large screen does not stall."""


class TileColors:
    def __init__(self, surface: Surface, now: float):
        self._surface, self._whole = surface, Region(0, 0, *surface.size)
        columns, rows = (math.ceil(side / SIDE) for side in surface.size)
        self._cells = np.zeros((rows, columns, CELLS // 8), np.uint8)
        """A bit for each cell."""
        self._has_color = np.zeros((rows, columns), bool)
        self._changed_at = np.full((rows, columns), now, float)
        """Infinite once its colors are noted."""

    def note_change(self, box: Region, now: float) -> None:
        rows = slice(box.y // SIDE, math.ceil(box.bottom / SIDE))
        self._changed_at[rows, box.x // SIDE : math.ceil(box.right / SIDE)] = now

    def boxes_near(self, nodes: Array | bool, subpixel_order: int, now: float) -> list[Region]:
        """All that may have a color near these nodes of the table, or near any. The surface's context is current."""
        still = now - self._changed_at > STILL_SECONDS
        self._note_colors(still & (still.cumsum().reshape(still.shape) <= MAX_NOTED_TILES), subpixel_order)
        touched = np.isfinite(self._changed_at)
        touched[self._has_color] |= (self._cells[self._has_color] & np.packbits(_cells_around(nodes))).any(axis=1)
        unlike_above = np.flatnonzero((touched[1:] != touched[:-1]).any(axis=1)) + 1
        boxes = [
            Region.between((left, top), (right, bottom)).scaled(SIDE)
            for top, bottom in itertools.pairwise([0, *unlike_above.tolist(), len(touched)])
            for left, right in runs_in(touched[top])
        ]
        return [part for box in merged(boxes) if (part := box.overlap(self._whole))]

    def _note_colors(self, tiles: Array, subpixel_order: int) -> None:
        """A row of tiles at a time, which needs little memory."""
        if not tiles.any():
            return
        gpu, width = self._surface.gpu, self._whole.width
        strip = Target(gpu, (width, SIDE), 1, "uint16")
        shader = gpu.shader(
            "ui/table_cells.frag", TABLE_CONSTANTS, **({"fringes": "lib/fringes.glsl"} if subpixel_order else {})
        )
        for row in np.flatnonzero(tiles.any(axis=1)).tolist():
            for first, last in runs_in(tiles[row]):
                box = Region.between((first * SIDE, 0), (min(last * SIDE, width), SIDE))
                uniforms = {**self._surface.uniforms, "strip_top": row * SIDE, "subpixel_order": subpixel_order}
                shader.draw(strip.framebuffer, uniforms, [box])
                cells = np.frombuffer(strip.framebuffer.read(box, components=1, dtype="nu2"), np.uint16)
                self._note_cells(row, first, last, cells.reshape(SIDE, box.width))
        self._changed_at[tiles] = np.inf

    def _note_cells(self, row: int, first: int, last: int, cells: Array) -> None:
        present = np.zeros((last - first, CELLS), bool)
        present.reshape(-1)[cells + np.arange(cells.shape[1]) // SIDE * CELLS] = True
        present[:, GRAY_CELL] = False
        bits = np.packbits(present, axis=1)
        self._has_color[row, first:last] = has_color = bits.any(axis=1)
        self._cells[row, first:last][has_color] = bits[has_color]  # a gray tile's memory is never touched


def _cells_around(nodes: Array | bool) -> Array:
    cells = np.broadcast_to(nodes, SHAPE)
    for _ in SHAPE:
        cells = np.moveaxis(cells[:-1] | cells[1:], 0, -1)
    return cells
