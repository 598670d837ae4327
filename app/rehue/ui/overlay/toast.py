"""A line at the foot of the screen, for a moment. It takes neither clicks nor the focus."""

import time
from contextlib import ExitStack

from rehue.desktop.base import Desktop
from rehue.regions import Region
from rehue.ui.overlay.cover import HINTS
from rehue.ui.toolkit import imgui, labels, layout, pen, theme
from rehue.ui.toolkit.notices import reading_seconds
from rehue.ui.toolkit.theme import px
from rehue.ui.toolkit.window import Window

MAX_WIDTH, LOGO_WIDTH, PADDING, RISE = 720, 30, 14, 90


class Toast:
    def __init__(self, desktop: Desktop):
        self._desktop, self._open = desktop, ExitStack()
        self._window: Window | None = None
        self._words, self._until = "", 0.0
        self.region: Region | None = None

    def show(self, words: str) -> None:
        """Each has a new window, which is sure to lie above those that have opened since the last."""
        self.close()
        if words:
            self._window = window = self._open.enter_context(Window("Rehue notice", (1, 1), HINTS, vsync=False))
            self._words, self._until = words, time.monotonic() + reading_seconds(words)
            self._desktop.float_above(window.native)
            with window.frame(None):
                self.region = self._place()
            window.place(self.region)
            window.set_visible(True)
            self.update()

    def update(self) -> None:
        if self._window and time.monotonic() > self._until:
            self.close()
        elif self._window and self._window.inputs.lively:
            with theme.forced(theme.DARK), self._window.frame(theme.srgb(theme.DARK.card)):
                self._draw(Region(0, 0, *self._window.size))

    def close(self) -> None:
        if self._window:
            self._window.set_visible(False)
            # A round trip on glfw's connection to X11 and one on the capture's, or a picker could pick from the notice.
            _ = self._window.size, self._desktop.pointer()
        self._open.close()
        self._window = self.region = None

    def _place(self) -> Region:
        pointer, monitors = self._desktop.pointer(), [each.region for each in self._desktop.monitors()]
        monitor = max(monitors, key=lambda each: each.holds(*pointer))
        margins = px(LOGO_WIDTH) + 2 * px(PADDING)
        text = imgui.calc_text_size(self._words, wrap_width=min(px(MAX_WIDTH), monitor.width) - margins)
        area = monitor.centered(round(text.x) + margins + px(4), round(text.y) + 2 * px(PADDING))
        return area._replace(y=monitor.bottom - px(RISE) - area.height)

    def _draw(self, whole: Region) -> None:
        with layout.pane("toast", whole, layout.UNSCROLLED, padding=(0, 0)):
            pen.box(whole, None, theme.palette().outline, radius=0, line=2)
            pen.logo((px(PADDING + 10), whole.center[1]), 10)
            imgui.set_cursor_pos((px(PADDING) + px(LOGO_WIDTH), px(PADDING)))
            labels.text(self._words)
