"""Tells a film on a part of the screen: a place that keeps changing, and has no page as text and charts do."""

import math
from collections.abc import Sequence

from rehue.frames import RgbFrame, commonest_share
from rehue.regions import Region, merged
from rehue.sources.base import Change

MIN_AREA = 64 * 64
PAGE_SHARE = 0.25
"""One exact color that covers this much of a change is a page."""
LEAD_IN_SECONDS, GAP_SECONDS = 1.0, 0.3
"""A film has gone on for the first, with no pause as long as the second."""


class Film:
    def __init__(self) -> None:
        self._boxes: list[Region] = []
        self._began_at = self._changed_at = -math.inf

    def is_playing(self, now: float) -> bool:
        return now - self._changed_at < GAP_SECONDS and self._changed_at - self._began_at > LEAD_IN_SECONDS

    def changes_beside(self, frame: RgbFrame, changes: Sequence[Change], now: float) -> Sequence[Change]:
        """Those that are no part of a film. The frame already holds them all."""
        large = (each.box for each in changes if each.box.area > MIN_AREA)
        if boxes := [box for box in large if commonest_share(frame, box) < PAGE_SHARE]:
            if now - self._changed_at > GAP_SECONDS:
                self._boxes, self._began_at = [], now
            self._boxes, self._changed_at = merged(self._boxes + boxes), now
        return [each for each in changes if each.box.without(self._boxes)] if self.is_playing(now) else changes
