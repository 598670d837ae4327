"""Finds what Windows and macOS keep from capture: windows that ask for that, and video that they black out."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rehue.color.spaces import Array
from rehue.regions import Monitor, Region, bounds

HIDDEN_WINDOW = "A window hides from screen capture, so it keeps its usual colors."
PROTECTED_VIDEO = "A black area may be protected video, which keeps its usual colors."
BLOCK = 16  # pixels on a side
MIN_WIDTH, MIN_HEIGHT, MIN_AREA = 12, 2, 16 * 9  # in blocks: of each piece, and of the largest
MAX_PIECES = 8
COLOR_BITS = 0xFFFFFF


class Pane(NamedTuple):
    """Any program's top-level window."""

    region: Region
    hides: bool
    """From capture."""
    is_opaque: bool
    is_floating: bool
    """Like an overlay, and not like a program's own window."""


def hidden_parts(panes: Sequence[Pane], monitors: Callable[[], Sequence[Monitor]]) -> list[Region]:
    """What the user would see of the windows that hide. The panes come top first.

    A floating one that fills a monitor is taken for a recorder's clear sheet, or it would end all recoloring there.
    """
    parts, above = [], list[Region]()
    for region, hides, is_opaque, is_floating in panes:
        if hides and not (is_floating and any(region.overlap(each.region) == each.region for each in monitors())):
            parts += region.without(above)
        if is_opaque:
            above.append(region)
    return parts


class BlackAreas:
    """Large boxes of pure black in a picture that changes in place. A hole there loses nothing if it is no video."""

    def __init__(self, picture: Array):
        rows, columns = (side // BLOCK for side in picture.shape[:2])
        self._words = picture.view(np.uint32)[..., 0]
        self._is_black = np.zeros((rows, columns), bool)
        self._changed = [Region(0, 0, *picture.shape[1::-1])]
        self._found: list[Region] = []

    def note_change(self, box: Region) -> None:
        self._changed.append(box)
        if len(self._changed) > 4 * MAX_PIECES:
            self._changed = [bounds(self._changed)]

    def find(self) -> list[Region]:
        changed, self._changed = self._changed, []
        if sum(map(self._classify, changed)):  # not `any`, which would stop early
            pieces = sorted(_rectangles(self._is_black), key=lambda each: -each.area)
            pieces = [each for each in pieces if each.height >= MIN_HEIGHT][:MAX_PIECES]
            self._found = [each.scaled(BLOCK) for each in pieces if pieces[0].area >= MIN_AREA]
        return self._found

    def _classify(self, box: Region) -> bool:
        """Returns whether any block has become black, or ceased to be."""
        top, left = box.y // BLOCK, box.x // BLOCK
        known = self._is_black[top : -(-box.bottom // BLOCK), left : -(-box.right // BLOCK)]
        rows, columns = known.shape
        words = self._words[top * BLOCK :, left * BLOCK :][: rows * BLOCK, : columns * BLOCK]
        is_black = words[::BLOCK, ::BLOCK] & COLOR_BITS == 0
        for row in np.flatnonzero(is_black.any(axis=1)):  # most rows are ruled out by one pixel of each block
            strip = np.bitwise_or.reduce(words[row * BLOCK : (row + 1) * BLOCK], axis=0)
            is_black[row] = ~(strip & COLOR_BITS).reshape(columns, BLOCK).any(axis=1)
        differs = not np.array_equal(known, is_black)
        known[:] = is_black
        return differs


def _rectangles(flags: Array) -> list[Region]:
    """Each long run of true values, joined with like ones in the rows below."""
    rows, edges = np.nonzero(np.diff(flags, axis=1, prepend=False, append=False))
    runs = np.stack([rows[::2], edges[::2], edges[1::2]], axis=1)
    by_bottom: dict[tuple[int, int, int], Region] = {}
    for row, left, right in runs[runs[:, 2] - runs[:, 1] >= MIN_WIDTH].tolist():
        above = by_bottom.pop((row, left, right), Region(left, row, right - left, 0))
        by_bottom[row + 1, left, right] = above._replace(height=above.height + 1)
    return list(by_bottom.values())
