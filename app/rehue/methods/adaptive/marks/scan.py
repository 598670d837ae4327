"""Finds a frame's marks, however few pixels they cover: first the `fills`, and then the `inks` on them."""

import math

import numpy as np

from rehue.color.spaces import distance
from rehue.frames import Frame
from rehue.methods.adaptive.marks.base import CELLS, MOST_MARKS, Marks, cells_of, flags_for
from rehue.methods.adaptive.marks.fills import find_fills
from rehue.methods.adaptive.marks.histogram import bins_of, channels_of
from rehue.methods.adaptive.marks.inks import Inks, find_inks

MOST_SAMPLES = 2_200_000
LEAST_GROUND_PATCHES = 150


class Census:
    """The fills are counted at once. The inks take twice as long, so they wait until `marks` is called."""

    def __init__(self, frame: Frame):
        self._survey = survey = frame.survey(2 * math.ceil(math.sqrt(math.prod(frame.size) / MOST_SAMPLES) / 2))
        self._corners = survey.codes[:-1:2, :-1:2].copy()  # one sample of each patch of 2 by 2
        self._bins = bins_of(self._corners)
        self._codes, self._patches = find_fills(survey, self._corners, self._bins)
        self.fill_colors = survey.decode(channels_of(self._codes))

    def marks(self) -> Marks:
        cells = np.zeros((len(self._codes), math.prod(CELLS)), bool)
        for own, code in zip(cells, self._codes, strict=True):
            own[cells_of(self._corners == code)] = True
        fills = Marks(self.fill_colors, self.fill_colors, self._patches / max(self._corners.size, 1), cells)
        grounds = self._codes[self._patches >= LEAST_GROUND_PATCHES]
        return _with_inks(fills, find_inks(self._survey, self._bins, grounds)) if len(grounds) else fills


def _with_inks(fills: Marks, inks: Inks) -> Marks:
    """Each fill claims the inks that come from it. Of the rest, the strongest claims its own, and so on."""
    marks, unclaimed = list(zip(*fills, strict=True)), distance(inks.colors, inks.grounds)
    for color, _, _, cells in marks:
        own = inks.come_from(color, may_be_smears=cells[inks.cells])
        unclaimed[own], cells[inks.cells[own]] = 0, True
    while unclaimed.any() and len(marks) < MOST_MARKS:
        leader = unclaimed.argmax()
        own = inks.come_from(inks.colors[leader]) & (unclaimed > 0)
        own[leader] = True
        if inks.smeared:  # the strongest is an outlier then, so a typical one claims too
            leader = np.flatnonzero(own)[np.argsort(unclaimed[own], kind="stable")[own.sum() * 3 // 4]]
            own |= inks.come_from(inks.colors[leader]) & (unclaimed > 0)
        look = np.median(inks.looks[own], axis=0) if inks.smeared else inks.looks[leader]
        marks.append((look, inks.grounds[leader], 0.0, flags_for(inks.cells[own])))
        unclaimed[own] = 0
    return Marks(*map(np.array, zip(*marks, strict=True)))
