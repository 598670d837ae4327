"""Marks come and go as a page scrolls. Those that left are remembered for a while, so that nothing pulses."""

from typing import NamedTuple

import numpy as np

from rehue.color.difference import ciede2000
from rehue.color.spaces import Array, distance, lab_from_srgb
from rehue.color.vision import Viewer
from rehue.methods.adaptive.marks.base import Marks
from rehue.methods.adaptive.marks.pairs import SAFE_DE, closeness
from rehue.methods.adaptive.marks.placing import place

SAME_FILL, SAME_INK = 0.02, 0.08
"""How far, in sRGB, a mark's color may be from one scan to the next."""
MEMORY_SECONDS = 5.0
MAX_ABSENT = 3
"""If more colored marks than this are gone when a new one comes, this is another screen."""
CLOSER, RISKY_SHARE = 0.4, 0.7


def matches(known: Array, colors: Array, areas: Array | float = 1.0) -> Array:
    """For each known color and each found one, whether they are one mark."""
    return distance(known[:, None], colors) < np.where(areas, SAME_FILL, SAME_INK)


class Placement(NamedTuple):
    marks: Marks
    looks: Array
    absences: Array
    """For how many seconds each mark has been gone."""

    @classmethod
    def of(cls, marks: Marks, viewer: Viewer, style: str, present: Array | None = None) -> "Placement":
        count = len(marks.colors)
        return cls(marks, place(marks, viewer, style, present) if count else marks.colors, np.zeros(count))

    def updated(self, found: Marks, seconds: float, viewer: Viewer, style: str) -> "Placement":
        """`seconds` later. While the same marks stand as they did, `looks` stays the same object."""
        same = matches(self.marks.colors, found.colors, found.areas)
        seen, is_new = same.sum(axis=1) > 0, same.sum(axis=0) == 0
        if np.count_nonzero(is_new & found.colored) > np.count_nonzero(seen & self.marks.colored) + 1:
            return Placement.of(found, viewer, style)
        absences = np.where(seen, 0, self.absences + seconds)
        kept = absences < MEMORY_SECONDS
        if is_new.any() and np.count_nonzero(~seen & self.marks.colored) > MAX_ABSENT:
            kept = seen
        marks = Marks(*(each.copy() for each in self.marks))
        for known, latest in zip(marks[1:], found[1:], strict=True):  # all but the colors, which the looks are for
            known[seen] = latest[[row.argmax() for row in same[seen]]]
        if kept.all() and not is_new.any() and not self._are_closer(marks, viewer):
            return self._replace(absences=absences)
        marks = Marks(*map(np.concatenate, zip(marks.only(kept), found.only(is_new), strict=True)))
        placement = Placement.of(marks, viewer, style, self.looks[kept])
        return placement._replace(absences=np.r_[absences[kept], np.zeros(is_new.sum())])

    def _are_closer(self, marks: Marks, viewer: Viewer) -> bool:
        """Whether two that risk confusion have come near each other."""
        if not len(self.looks):
            return False
        normal, seen = lab_from_srgb(marks.colors), viewer.seen_lab(self.looks)
        risky = ciede2000(seen[:, None], seen) < RISKY_SHARE * np.minimum(ciede2000(normal[:, None], normal), SAFE_DE)
        return bool((risky & (closeness(marks.cells) - closeness(self.marks.cells) > CLOSER)).any())
