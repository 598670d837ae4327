"""One monitor's pixels: by Desktop Duplication while that works, and by GDI, which is slower, while it does not."""

import math
import sys
import threading
import time
import traceback
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import TYPE_CHECKING

assert sys.platform == "win32"

import mss
import numpy as np

from rehue.desktop.backoff import Backoff
from rehue.desktop.base import Patch
from rehue.desktop.mosaic import Feed
from rehue.errors import RehueError, cause_of
from rehue.regions import Monitor, Region

if TYPE_CHECKING:
    from rehue.desktop.windows.duplication import Duplication, Frame

GDI_SECONDS = 1 / 30
"""GDI cannot tell when the screen has changed, so it is read at this pace."""
WAIT_MILLISECONDS = 100
"""A wait for a frame cannot be interrupted, so closing may take this long."""
RETRY_SECONDS = 0.25, 60
"""An attempt at duplication holds up the picture, so where it never works they become rare."""
NO_ACCESS = (
    "Windows does not share the screen just now, as when it is locked or asks for permission. "
    "The picture resumes by itself."
)
NO_DUPLICATION = (
    "Desktop Duplication is not available ({cause}), so the slower GDI is used. On a laptop with two graphics "
    "cards, set Rehue or its python.exe to Power saving in Settings > System > Display > Graphics."
)
HDR = "HDR is on, and Windows captures it too bright. Turn it off (Win+Alt+B), or set SDR content brightness to 0."


class Capture(Feed):
    def __init__(self, monitor: Monitor, news: threading.Event):
        self._monitor, self._news = monitor, news
        self._duplication: Duplication | None = None
        self._waiter = ThreadPoolExecutor(1, "rehue-duplication")  # only a thread each can wait for several monitors
        self._next: Future[Frame | None] | None = None
        self._fault: str | None = None
        self._retry = Backoff(*RETRY_SECONDS)
        self._gdi: mss.MSS | None = None
        self._area: Region | None = None
        """What the caller already has a picture of."""
        self._read_at = -math.inf

    def take(self, area: Region) -> list[Patch]:
        patches = self._duplicate(area)
        self.must_be_polled = not self._duplication
        self.may_black_out_video = bool(self._duplication and self._duplication.blacks_out_video)
        # Duplication gives nothing until something is drawn, so GDI also gives each first picture.
        if area == self._area and (self._duplication or time.monotonic() - self._read_at < GDI_SECONDS):
            return patches
        self._area, self._read_at = area, time.monotonic()
        try:
            self._gdi = self._gdi or mss.MSS()
            shot = self._gdi.grab((area.x, area.y, area.right, area.bottom))
        except mss.ScreenShotError as error:
            raise RehueError(NO_ACCESS) from error
        return [Patch(area._replace(x=0, y=0), np.frombuffer(shot.raw, np.uint8).reshape(area.height, area.width, 4))]

    def caveats(self) -> list[str]:
        found = [NO_DUPLICATION.format(cause=self._fault)] if self._fault else []
        with suppress(Exception):  # without DXGI there is no HDR either
            from rehue.desktop.windows.duplication import is_hdr

            if is_hdr(self._monitor):
                found.append(HDR)
        return found

    def close(self) -> None:
        self._waiter.shutdown()  # a process may have only one duplication of a monitor
        self._duplication = self._next = None
        if self._gdi:
            with suppress(mss.ScreenShotError):
                self._gdi.close()

    def _duplicate(self, area: Region) -> list[Patch]:
        try:
            if not self._duplication and self._retry.is_due:
                from rehue.desktop.windows.duplication import Duplication  # even importing dxcam can fail

                self._duplication, self._area, self._fault = Duplication(self._monitor), None, None
            patches = self._read_frames(self._duplication, area) if self._duplication else []
        except Exception as error:  # comtypes has errors of its own
            self._duplication = self._next = self._area = None
            self._fault = str(getattr(error, "text", None) or cause_of(error)).rstrip(".")
            self._retry.note_failure()
            traceback.clear_frames(error.__traceback__)  # they would keep the duplication from being released
            return []
        if patches:
            self._retry.reset()
        return patches

    def _read_frames(self, duplication: "Duplication", area: Region) -> list[Patch]:
        if self._next and not self._next.done():
            return []
        patches = duplication.read(frame, area) if self._next and (frame := self._next.result()) else []
        self._next = None
        if frame := duplication.acquire(0):  # the one that was waited for may be old, as after a pause
            patches += duplication.read(frame, area)
        self._next = self._waiter.submit(duplication.acquire, WAIT_MILLISECONDS)
        self._next.add_done_callback(lambda _: self._news.set())
        return patches
