"""Joins the changes of single monitors into one picture, for systems that capture each monitor apart."""

import threading
import time
from abc import ABC, abstractmethod

import numpy as np

from rehue.color.spaces import Array
from rehue.desktop.base import NO_BLIND_SPOTS, REFRESH_SECONDS, BlindSpots, Desktop, Patch
from rehue.desktop.layout import Layout
from rehue.desktop.protected import HIDDEN_WINDOW, PROTECTED_VIDEO, BlackAreas, Pane, hidden_parts
from rehue.errors import RehueError
from rehue.regions import Monitor, Region

SCAN_SECONDS, FOLLOW_SECONDS = 0.15, 1 / 30
"""How often windows that hide from capture are looked for, and how often while one shows. They send no frames."""


class Feed(ABC):
    """One monitor's capture. It sets the event that it was opened with whenever `take` may have something."""

    must_be_polled = False
    may_black_out_video = False

    @abstractmethod
    def take(self, area: Region) -> list[Patch]:
        """What has changed in this part of the desktop, in its own pixels. A new area's first patch is all of it."""

    @abstractmethod
    def close(self) -> None: ...


class MosaicDesktop(Desktop):
    def __init__(self) -> None:
        self._feeds: dict[Monitor, Feed] = {}
        self._changed = threading.Event()
        self._layout: Layout | None = None
        self._picture = np.zeros((0, 0, 4), np.uint8)
        self._black = BlackAreas(self._picture)
        self._awaited: set[Monitor] = set()
        """Those that have yet to send their first picture."""
        self._grabbed_at: float | None = None
        self._hidden: list[Region] = []
        self._scanned_at = 0.0

    @abstractmethod
    def open_feed(self, monitor: Monitor, news: threading.Event) -> Feed: ...

    @abstractmethod
    def panes(self) -> list[Pane]:
        """The windows on the screen, top first, but for our covers. It may be empty if none hides from capture."""

    def grab(self, region: Region) -> Array | None:
        if (layout := Layout.of(region, self.monitors())) != self._layout:
            self._lay_out(layout)
        changed, now = bool(self._take()), time.monotonic()
        is_due = self._grabbed_at is None or now - self._grabbed_at > REFRESH_SECONDS
        if self._awaited or not (changed or is_due):
            return None
        self._grabbed_at = now
        return self._picture.copy()

    def patches(self, region: Region) -> list[Patch] | None:
        """A change of monitors shows in the region, or ends a feed, so they are not listed here."""
        return self._take() if self._layout and self._layout.region == region and self._grabbed_at else None

    def wait_for_change(self, seconds: float) -> bool:
        if not self._feeds or any(each.must_be_polled for each in self._feeds.values()):
            return False
        self._changed.wait(min(seconds, FOLLOW_SECONDS) if self._hidden else seconds)
        return True

    def blind_spots(self, region: Region) -> BlindSpots:
        if (now := time.monotonic()) - self._scanned_at >= (FOLLOW_SECONDS if self._hidden else SCAN_SECONDS):
            self._scanned_at = now
            self._hidden = [
                part for each in hidden_parts(self.panes(), self.monitors) if (part := each.overlap(region))
            ]
        black = [
            tile.area_of(part)
            for tile in (self._layout.tiles if self._layout and not self._awaited else ())
            if self._feeds[tile.monitor].may_black_out_video
            for box in self._black.find()
            if (part := box.overlap(tile.box))
        ]
        if not (self._hidden or black):
            return NO_BLIND_SPOTS
        return BlindSpots((*self._hidden, *black), HIDDEN_WINDOW if self._hidden else PROTECTED_VIDEO)

    def close(self) -> None:
        self._layout = self._grabbed_at = None
        while self._feeds:
            self._feeds.popitem()[1].close()

    def _lay_out(self, layout: Layout) -> None:
        """Feeds are slow to start, so those that still serve are kept, and their part of the picture too."""
        old_tiles = {each.monitor: each for each in self._layout.tiles} if self._layout else {}
        old_picture = self._picture
        self._picture, self._grabbed_at = np.zeros((*layout.size[::-1], 4), np.uint8), None
        self._layout, self._black = layout, BlackAreas(self._picture)
        monitors = {each.monitor for each in layout.tiles}
        for monitor in self._feeds.keys() - monitors:
            self._feeds.pop(monitor).close()
        self._awaited &= monitors
        for monitor, area, box in layout.tiles:
            if (old := old_tiles.get(monitor)) and old.area == area:
                _part(self._picture, box)[:] = _part(old_picture, old.box)
            else:
                self._awaited.add(monitor)
            if monitor not in self._feeds:
                self._feeds[monitor] = self.open_feed(monitor, self._changed)

    def _take(self) -> list[Patch]:
        assert self._layout
        self._changed.clear()
        patches = []
        try:
            for monitor, area, box in self._layout.tiles:
                if found := self._feeds[monitor].take(area):
                    self._awaited.discard(monitor)
                patches += [Patch(each.box.moved(box.x, box.y), each.pixels) for each in found]
        except RehueError:
            self.close()
            raise
        for box, pixels in patches:
            _part(self._picture, box)[:] = pixels
            self._black.note_change(box)
        return patches


def _part(picture: Array, box: Region) -> Array:
    return picture[box.y : box.bottom, box.x : box.right]
