"""What the pointer does on the picture: it names a color, highlights it or swaps it, and it zooms and pans."""

import time

from rehue.chords import Action
from rehue.color.names import Rgb8
from rehue.ui.controls.state import Controls
from rehue.ui.picture.stage import Stage
from rehue.ui.toolkit import imgui
from rehue.ui.toolkit.inputs import Inputs
from rehue.ui.toolkit.notices import Notice
from rehue.ui.viewer.zoom import Zoom

KEYS = {"Shift+arrows": "Move the pointer", "C": "Highlight its color", "W": "Swap its color, or undo"}
PROMPT = "Click the color to {}, or reach it with Shift+arrows and press {}. Esc cancels."
PROMPTS = {"highlight": PROMPT.format("highlight", "C"), "swap": PROMPT.format("swap", "W")}
NAME_SECONDS = 3.0
"""How long a color's name stays after the pointer has stopped."""


class Pointing:
    def __init__(self, inputs: Inputs, controls: Controls, stage: Stage):
        self._inputs, self._controls, self._stage = inputs, controls, stage
        self._choosing: Action | None = None
        self._holding = self._dragged = False

    @property
    def shows_name(self) -> bool:
        return self._controls.naming and time.monotonic() - self._inputs.pointer_moved_at < NAME_SECONDS

    @property
    def prompt(self) -> Notice | None:
        return Notice("info", PROMPTS[self._choosing]) if self._choosing else None

    def use(self, tool: Action) -> None:
        self._choosing = None if self._controls.use(tool) else tool

    def highlight(self, again: str = "C") -> None:
        self._choosing = None
        self._controls.notices.tell(self._controls.toggle_highlight(self._controls.under_pointer, again))

    def swap(self) -> None:
        self._choosing = None
        self._controls.notices.tell(self._controls.toggle_swap(self._controls.under_pointer, self._stage, "W"))

    def cancel(self) -> None:
        self._choosing = self._controls.highlight = None

    def follow_mouse(self, zoom: Zoom, *, hovering: bool) -> None:
        """A press that does not drag is a click."""
        io = imgui.get_io()
        if hovering and io.mouse_wheel:
            zoom.magnify(io.mouse_wheel, (io.mouse_pos.x, io.mouse_pos.y))
        if hovering and imgui.is_mouse_clicked(0):
            self._holding, self._dragged = True, False
        elif self._holding and zoom.factor > 1 and imgui.is_mouse_dragging(0):
            self._dragged = True
            zoom.drag(io.mouse_delta.x, io.mouse_delta.y)
            imgui.set_mouse_cursor(imgui.MouseCursor_.hand)
        elif self._holding and not imgui.is_mouse_down(0):
            self._holding = False
            if not self._dragged and self._controls.under_pointer:
                self._click(self._controls.under_pointer)

    def _click(self, color: Rgb8) -> None:
        if self._choosing == "swap":
            self._choosing = None
            self._controls.notices.tell(self._controls.add_swap(color, self._stage, "The panel lists your swaps."))
        else:
            self.highlight("Another click")
