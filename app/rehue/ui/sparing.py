"""Keeps the overlay off a window that shows pictures, where "original" must be true and nothing be recolored twice."""

import os
import time

from rehue.regions import Region
from rehue.ui import remote
from rehue.ui.toolkit.window import Window

POLL_SECONDS = 0.15
LEASE_SECONDS, RENEWAL_SECONDS = 3.0, 1.0
"""The overlay forgets a request that is not renewed, since the window may have died."""


class Sparing:
    """Only a window with the focus is spared: behind others, it would have their colors spared in its place."""

    def __init__(self, window: Window):
        self._window = window
        self.is_recolored = False
        """The overlay lies on the window, and recolors it."""
        self._spared: Region | None = None
        self._polled_at = self._asked_at = 0.0

    def update(self) -> None:
        now = time.monotonic()
        if now - self._polled_at < POLL_SECONDS:
            return
        self._polled_at, beneath = now, self._region_beneath_overlay()
        wanted = beneath if self._window.inputs.focused else None
        self.is_recolored = bool(beneath and not wanted)
        if wanted != self._spared or (wanted and now - self._asked_at > RENEWAL_SECONDS):
            self._ask(wanted)

    def release(self) -> None:
        if self._spared:
            self._ask(None)

    def _region_beneath_overlay(self) -> Region | None:
        """The window's, in the overlay's units, if the overlay is switched on and covers any of it."""
        state = remote.overlay_state()
        if not (state and state.status.is_switched_on):
            return None
        region = self._window.region_on_desktop(state.desktop_width)
        return region if region and region.overlap(state.region) else None

    def _ask(self, region: Region | None) -> None:
        self._spared, self._asked_at = region, time.monotonic()
        remote.post({"spare": (os.getpid(), region)})
