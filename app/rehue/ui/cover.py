"""The overlay's own window: above everything, deaf to the mouse, and never seen with an old picture."""

import time

import numpy as np

from rehue.media.screen.desktop import Desktop
from rehue.media.screen.regions import Region
from rehue.media.screen.watchdog import Watchdog
from rehue.ui.toolkit import glfw, imgui
from rehue.ui.window import FLOATING, Window, wait

HINTS = FLOATING | {glfw.MOUSE_PASSTHROUGH: True, glfw.FOCUS_ON_SHOW: False, glfw.FOCUSED: False}
MARKER_SIDE = 12
MARKERS = (0.2, 0.6, 0.4), (0.6, 0.2, 0.8)
MARKER_SECONDS = 0.12


class Cover(Window):
    def __init__(self, desktop: Desktop):
        super().__init__("Rehue overlay", (MARKER_SIDE, MARKER_SIDE), HINTS)
        self._desktop = desktop
        desktop.float_above(self.native)
        self.covered: Region | None = None
        self.watchdog = Watchdog(self.native)

    def __exit__(self, *_: object) -> None:
        self.watchdog.close()
        super().__exit__()

    def _brief_imgui(self) -> None:
        """imgui's glfw back end would switch mouse passthrough off, and there is no input to give it."""
        (width, height), (across, down) = self.size, glfw.get_framebuffer_size(self.handle)
        self._io.display_size = imgui.ImVec2(width, height)
        self._io.display_framebuffer_scale = imgui.ImVec2(across / width, down / height)

    def cover(self, region: Region | None) -> None:
        """None hides the window."""
        if region == self.covered:
            return
        if region:
            self.place(region)
        if bool(region) != bool(self.covered):
            self.set_visible(bool(region))
        self.covered = region
        self.watchdog.beat(shown=bool(region))
        self.stir()

    def is_hidden_from_capture(self, region: Region, monitors: list[Region]) -> bool:
        """Show two colors in a small patch, and see whether a grab follows them."""
        part = next(part for each in monitors if (part := each.overlap(region)))
        patch = part._replace(width=min(MARKER_SIDE, part.width), height=min(MARKER_SIDE, part.height))
        self.cover(patch)
        promised, seen = self._desktop.leave_out(self.native), 0
        for marker in MARKERS:
            deadline, last = time.monotonic() + MARKER_SECONDS, None
            while time.monotonic() < deadline:
                with self.frame(marker):
                    pass
                wait(0.02)
                last = last if (pixels := self._desktop.grab(patch)) is None else pixels
            seen += last is not None and bool(
                np.abs(np.median(last[..., 2::-1], axis=(0, 1)) / 255 - marker).max() < 0.08
            )
        self.cover(None)
        return promised and seen < len(MARKERS)
