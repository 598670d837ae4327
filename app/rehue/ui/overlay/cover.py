"""One of the overlay's windows: above everything, deaf to the mouse, and never seen with an old picture."""

import time
from collections.abc import Sequence

import numpy as np

from rehue.desktop.base import Desktop
from rehue.desktop.watchdog import Watchdog
from rehue.frames import Size
from rehue.regions import Region
from rehue.ui.overlay.sub_buffer import sub_buffer_copy
from rehue.ui.toolkit import glfw
from rehue.ui.toolkit.opengl import FLOATING
from rehue.ui.toolkit.session import FRAME_SECONDS, wait
from rehue.ui.toolkit.window import Window

HINTS = FLOATING | {glfw.MOUSE_PASSTHROUGH: True, glfw.FOCUS_ON_SHOW: False, glfw.FOCUSED: False}
TRANSPARENT = {glfw.TRANSPARENT_FRAMEBUFFER: True, glfw.ALPHA_BITS: 8}
MARKER_SIDE = 12
MARKERS = (0.2, 0.6, 0.4), (0.6, 0.2, 0.8)
MARKER_TOLERANCE = 0.08
CANNOT_HIDE = "This system cannot hide the overlay from screen capture, so the region is shown in a window beside it."


class Cover(Window):
    def __init__(self, desktop: Desktop, first: "Cover | None" = None):
        """Only the first one waits for its monitor, or each would hold up the others."""
        hints = HINTS | TRANSPARENT if desktop.has_clear_holes else HINTS
        super().__init__("Rehue overlay", (MARKER_SIDE, MARKER_SIDE), hints, vsync=not first, share=first)
        self._desktop = desktop
        desktop.float_above(self.native)
        desktop.keep_on_top(self.native)
        self.covered: Region | None = None
        self.watchdog = Watchdog(self.native)
        self._copy = sub_buffer_copy()
        self._boxes: list[Region] | None = None
        self._holes: list[Region] = []

    def __exit__(self, *_: object) -> None:
        self.watchdog.close()
        super().__exit__()

    def cover(self, region: Region | None, holes: Sequence[Region] = ()) -> None:
        """None hides the window. The real screen shows through the holes."""
        if region and (holes or self._holes):
            self._cut(region, [each.moved(-region.x, -region.y) for each in holes])
        if region == self.covered:
            return
        if region:
            self.place(self._desktop.room_for(region))
        if bool(region) != bool(self.covered):
            self.set_visible(bool(region))
        self.covered = region
        self.watchdog.beat(shown=bool(region))
        self.inputs.stir()

    @property
    def needs_redrawing(self) -> bool:
        """All of it, since it was placed, shown or exposed."""
        return self.inputs.lively

    def limit_frame(self, boxes: Sequence[Region], picture: Size) -> list[Region] | None:
        """Within a frame: present only these boxes of a picture that fills the window, if that can be done.

        Returns what the caller must draw, as OpenGL counts, or None for everything. Nothing else of the back buffer
        is shown, since a swap leaves it undefined.
        """
        if self._copy and not self.needs_redrawing and self.gpu.context.screen.viewport[2:] == picture:
            parts = (box.overlap(Region(0, 0, *picture)) for box in boxes)
            self._boxes = [part._replace(y=picture[1] - part.bottom) for part in parts if part]
        return self._boxes

    def is_hidden_from_capture(self, region: Region) -> bool:
        """Show two colors in a small patch, and see whether a grab follows them."""
        part = next((part for each in self._desktop.monitors() if (part := each.region.overlap(region))), region)
        patch = part._replace(width=min(MARKER_SIDE, part.width), height=min(MARKER_SIDE, part.height))
        self.cover(patch)
        hidden = self._desktop.leave_out(self.native) and not all(self._is_grabbed(each, patch) for each in MARKERS)
        self.cover(None)
        return hidden

    def _cut(self, region: Region, holes: list[Region]) -> None:
        if holes != self._holes or region != self.covered:
            self._holes = holes
            self._desktop.set_outline(self.native, region._replace(x=0, y=0).without(holes) if holes else None)
            self.inputs.stir()

    def _present(self) -> None:
        for hole in self._holes if self._desktop.has_clear_holes else ():
            self.gpu.context.screen.clear(0, 0, 0, 0, viewport=self.viewport_of(hole))
        boxes, self._boxes = self._boxes, None
        if boxes is None or not self._copy:
            super()._present()
            return
        for box in boxes:
            self._copy(*box)

    def _is_grabbed(self, marker: tuple[float, float, float], patch: Region) -> bool:
        deadline, seen = time.monotonic() + self._desktop.capture_delay, False
        while time.monotonic() < deadline:
            with self.frame(marker):
                pass
            wait(FRAME_SECONDS)
            if (bgrx := self._desktop.grab(patch)) is not None:
                seen = np.abs(np.median(bgrx[..., 2::-1], axis=(0, 1)) / 255 - marker).max() < MARKER_TOLERANCE
        return bool(seen)
