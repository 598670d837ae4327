"""Finds a frame's marks, however few pixels they cover: first the `fills`, and then the `inks` on them."""

import math
from dataclasses import replace

import numpy as np

from rehue.color.spaces import Array, chroma_of, distance, lab_from_srgb
from rehue.frames import Frame, RgbFrame
from rehue.methods.adaptive.marks.base import CELLS, GRAYISH, GROUND_AREA, MAX_MARKS, PAGE, Marks, cells_of, flags_for
from rehue.methods.adaptive.marks.fills import are_steps, find_fills
from rehue.methods.adaptive.marks.histogram import bins_of, channels_of
from rehue.methods.adaptive.marks.inks import Inks, find_inks

MAX_SAMPLES = 2_200_000
MIN_GROUND_PATCHES = 150
CERTAIN_TILES, BAR_INKS = 12, 5
MAX_INKS_TRIED, SPARE_MARKS = 64, 8  # beyond MAX_MARKS, for certain inks, which rare ones must not crowd out
MIN_TILES = 3
"""With fewer of a fill's inks in a cell, they may be the faint edge of another color."""
LEVEL_CODES = 12
PAGE_LEAD = 1.5
"""A colored page is this many times as large as any other fill."""
PLAIN_CHROMA = 28
"""Plain words have the commonest ink of less chroma than this, if no other is twice as common."""


class Scan:
    """The fills are counted at once. The inks take twice as long, so they wait until `marks` is called."""

    def __init__(self, frame: Frame, *, fringed: bool):
        self._frame = frame if fringed and isinstance(frame, RgbFrame) else None
        self._stride = 2 * math.ceil(math.sqrt(math.prod(frame.size) / MAX_SAMPLES) / 2)
        self._survey = survey = (_columns(self._frame, 1, -1) if self._frame else frame).survey(self._stride)
        self._corners = survey.codes[:-1:2, :-1:2].copy()  # one sample of each patch of 2 by 2
        self._bins = bins_of(self._corners)
        self._codes, self._patches = find_fills(survey, self._corners, self._bins)
        self.fill_colors = survey.decode(channels_of(self._codes))

    def marks(self) -> Marks:
        cells = np.zeros((len(self._codes), math.prod(CELLS)), bool)
        for own, code in zip(cells, self._codes, strict=True):
            own[cells_of(self._corners == code, 2)] = True
        areas = self._patches / max(self._corners.size, 1)
        lead = np.where(np.ptp(self.fill_colors, axis=1) > GRAYISH, PAGE_LEAD, 1)
        is_page = areas > np.maximum(PAGE, lead * areas[1:].max(initial=0))
        fills = Marks(self.fill_colors, self.fill_colors, areas, cells, np.ones(len(areas)), is_page)
        grounds = self._codes[self._patches >= MIN_GROUND_PATCHES]
        if not len(grounds):
            return fills
        return _with_inks(fills, find_inks(self._survey, self._bins, grounds, self._fringes()))

    def _fringes(self) -> Array:
        """The samples that may show a fringe and not an ink: all but those within a level stroke."""
        if self._frame is None:
            return np.zeros(self._survey.codes.shape, bool)
        beside = [_columns(self._frame, *ends).survey(self._stride) for ends in ((0, -2), (2, None))]
        channels = np.array([each.codes for each in (self._survey, *beside)]).view(np.uint8)
        return (np.ptp(channels, axis=0) > LEVEL_CODES).view(np.uint32) > 0


def _columns(frame: RgbFrame, start: int, stop: int | None) -> RgbFrame:
    return replace(frame, pixels=frame.pixels[:, start:stop])


def _with_inks(fills: Marks, inks: Inks) -> Marks:
    """An ink belongs to the nearest fill that it comes from. Of the rest, the strongest claims its own, and so on."""
    claims = np.array(list(map(inks.come_from, fills.colors, fills.cells[:, inks.cells])))
    owners = np.where(claims, distance(fills.colors[:, None], inks.colors), np.inf).argmin(axis=0)
    owners[~claims.any(axis=0)] = -1
    marks = list(zip(*fills, strict=True))
    for number, (color, ground, area, cells, *rest) in enumerate(marks):
        if (own := owners == number).any():
            ground, cells = np.median(inks.grounds[own], axis=0), cells | flags_for(inks.cells[own], MIN_TILES)
        marks[number] = color, ground, area, cells, *rest
    strengths, unclaimed = distance(inks.colors, inks.grounds), owners < 0
    for _ in range(MAX_INKS_TRIED):
        if not unclaimed.any():
            break
        leader = (strengths * unclaimed).argmax()
        own = inks.come_from(inks.colors[leader]) & unclaimed
        own[leader] = True
        if inks.smeared:  # the strongest is an outlier then, so a typical one claims too
            leader = np.flatnonzero(own)[np.argsort(strengths[own], kind="stable")[own.sum() * 3 // 4]]
            own |= inks.come_from(inks.colors[leader]) & unclaimed
        unclaimed[own], certainty = False, min(own.sum() / CERTAIN_TILES, 1)
        if len(marks) < (MAX_MARKS + SPARE_MARKS if certainty == 1 else MAX_MARKS):
            owners[own] = len(marks)
            marks.append((inks.look_of(own), inks.grounds[leader], 0.0, flags_for(inks.cells[own]), certainty, False))
    found = Marks(*map(np.array, zip(*marks, strict=True)))
    kept, tiles = found.areas > 0, np.bincount(owners[owners >= 0], minlength=len(marks))
    # The edge of a thin color bar passes for many rare inks, which lie in a row or whose colors abound in its heat map.
    abound = np.array([inks.abundance[owners == each].max(initial=0) for each in range(len(marks))]) > tiles
    abound &= found.certainty < 1
    kept[~kept] = ~are_steps(found.colors[~kept], tiles[~kept]) & ~(abound & (abound.sum() >= BAR_INKS))[~kept]
    tiles *= kept & (found.areas < GROUND_AREA)
    pale = tiles * (chroma_of(lab_from_srgb(found.colors)) < PLAIN_CHROMA)
    return found._replace(plain=found.plain | (pale >= max(pale.max(), tiles.max() / 2, 1))).only(kept)
