"""A region, a monitor or all monitors as a source."""

import time
from contextlib import suppress

from rehue.desktop.backoff import Backoff
from rehue.desktop.base import NO_BLIND_SPOTS, Desktop
from rehue.desktop.layout import Layout
from rehue.desktop.places import Place, locate, pinned
from rehue.errors import RehueError, UsageError
from rehue.frames import RgbFrame
from rehue.regions import Monitor, Region
from rehue.sources.base import Shot, Source
from rehue.sources.canvas import Canvas

LAYOUT_SECONDS = 0.3
"""How often the monitors are listed anew."""
RETRY_SECONDS = 0.1, 2.0
STILL_SECONDS = 3.0
BLANK_GRAY = 128
NO_MONITOR = "No monitor is on."


class Screen(Source):
    name = "Screen"
    monitors: list[Monitor]
    layout: Layout
    missing: str
    """What to tell the user while their place is gone."""

    def __init__(self, desktop: Desktop, place: Place, *, may_be_gone: bool = False):
        """Raises if the place is not on the screen, unless it `may_be_gone`."""
        self.desktop = desktop
        self.blanked: Region | None = None
        """Where our own window is, if the system cannot leave it out: it would mirror itself without end."""
        self.blind_spots = NO_BLIND_SPOTS
        """As of the last `poll`."""
        self._canvas = Canvas()
        self._pictured: Layout | None = None
        self._trouble: str | None = None
        self._retry = Backoff(*RETRY_SECONDS)
        self.aim(place, may_be_gone=may_be_gone)

    def aim(self, place: Place, *, may_be_gone: bool = False) -> None:
        if not (monitors := self.desktop.monitors()):
            raise RehueError(NO_MONITOR)
        with suppress(*[UsageError] * may_be_gone):
            place = pinned(place, monitors)
        region, self.missing = locate(place, monitors)
        self.place, self.monitors, self.layout = place, monitors, Layout.of(region, monitors)
        self._interference, self._measured_at = self.desktop.interference(), time.monotonic()

    def follow_monitors(self) -> None:
        """`poll` does this too."""
        if time.monotonic() - self._measured_at > LAYOUT_SECONDS:
            self._measured_at = time.monotonic()
            try:
                self.aim(self.place, may_be_gone=True)
            except RehueError:
                self.monitors = []

    @property
    def region(self) -> Region:
        return self.layout.region

    @property
    def is_pictured(self) -> bool:
        """The last shot shows the monitors as they lie now."""
        return self._pictured == self.layout

    @property
    def trouble(self) -> str | None:
        return self._trouble

    @property
    def notice(self) -> str:
        """How what is read differs from what the user chose."""
        return self.missing or self._interference or self.blind_spots.reason

    def poll(self) -> Shot | None:
        if not self._is_reading:
            return None
        try:
            return self._read()
        except RehueError as error:  # an unplugged monitor may come back, and a locked screen be unlocked
            self._trouble = str(error)
            self.forget_picture()
            self._retry.note_failure()
            return None

    def forget_picture(self) -> None:
        self._canvas, self._pictured = Canvas(), None

    def wait_for_change(self, seconds: float) -> bool:
        """False, at once, if only a `poll` can tell."""
        return self._is_reading and self.is_pictured and self.desktop.wait_for_change(seconds)

    def close(self) -> None:
        self.desktop.close()

    @property
    def _is_reading(self) -> bool:
        return not self.paused and self._retry.is_due

    def _read(self) -> Shot | None:
        self.follow_monitors()
        if not self.monitors:
            raise RehueError(NO_MONITOR)
        patches = self.desktop.patches(self.region) if self.is_pictured and not self.blanked else None
        shot = self._grab() if patches is None else self._canvas.patch(patches)
        self.blind_spots = self.desktop.blind_spots(self.region)
        return shot

    def _grab(self) -> Shot | None:
        if (pixels := self.desktop.grab(self.region)) is None:
            return None
        self._trouble, self._pictured = None, self.layout
        self._retry.reset()
        if self.blanked and (part := self.blanked.overlap(self.region)):
            pixels[part.slices_within(self.region, len(pixels) / self.region.height)] = BLANK_GRAY
        return self._canvas.take(pixels)


def still_of(desktop: Desktop, region: Region) -> RgbFrame:
    deadline = time.monotonic() + STILL_SECONDS
    while (pixels := desktop.grab(region)) is None:
        if time.monotonic() > deadline:
            raise RehueError("The system sent no picture of the screen. Check that Rehue may record it, and try again.")
        time.sleep(0.02)
    return RgbFrame(pixels, "BGR1")
