"""The first start: one question, beside a preview of its answer."""

from rehue import settings_file
from rehue.regions import Region
from rehue.sources.demo import PREVIEW_RATE, Demo
from rehue.ui import badges, remembered, widgets
from rehue.ui.controls import Controls
from rehue.ui.home.window import HomeWindow
from rehue.ui.session import FRAME_SECONDS, wait
from rehue.ui.stage import Stage
from rehue.ui.toolkit import imgui

SIDE_WIDTH = 360
MIXED_UP = {
    "deutan": ("Green with red or brown", "Green-weak (deutan). The most common."),
    "protan": ("Red with green, and red looks dark", "Red-weak (protan)"),
    "tritan": ("Blue with green, yellow with pink", "Blue-weak (tritan). Rare."),
}


class Welcome:
    def __init__(self, window: HomeWindow, controls: Controls):
        self._window, self._controls = window, controls
        self._stage: Stage | None = None
        self._preview = Demo(PREVIEW_RATE)
        self._recolor: bool | None = None
        self._wants_test = False

    def run(self) -> bool:
        """Returns whether the screen is to be recolored now."""
        window, controls = self._window, self._controls
        for _ in range(2):  # the question need not wait for the preview's shaders; imgui's first frame only measures
            wait(FRAME_SECONDS)
            with window.frame():
                self._draw()
        self._stage = Stage(window, controls.settings)
        while self._recolor is None and not window.closing:
            if self._stage.update(self._preview.poll(), controls.settings) or window.inputs.lively:
                with window.frame():
                    self._draw()
            for key in window.next_keys(FRAME_SECONDS):
                self._press(key)
            if self._wants_test:
                self._wants_test = False
                if window.take_vision_test(controls):
                    self._recolor = True
        if self._recolor is not None:
            remembered.note(use="welcome")
            with controls.showing_errors():
                settings_file.save({"type": controls.settings.type})
        return bool(self._recolor)

    def _press(self, key: str) -> None:
        types = list(MIXED_UP)
        if key in ("up", "down"):
            step = 1 if key == "down" else -1
            self._controls.change(type=types[(types.index(self._controls.settings.type) + step) % len(types)])
        elif key == "space":
            self._preview.toggle_pause()
        elif key == "enter":
            self._recolor = True
        elif key == "q":
            self._window.request_close()

    def _draw(self) -> None:
        (width, height), scale = self._window.size, self._window.scale
        side, margin = round(SIDE_WIDTH * scale), round(badges.MARGIN * scale)
        if self._stage and self._stage.frame:
            area = self._stage.area_within(Region(side + margin, 0, max(1, width - side - 2 * margin), height))
            self._stage.draw(area)
            badges.badge("A preview of your choice. Space pauses it.", (area.center[0], area.bottom + margin), (0.5, 0))
        with widgets.pane("welcome", Region(0, 0, side, height)):
            self._draw_question()

    def _draw_question(self) -> None:
        widgets.heading(self._window, "Welcome to Rehue")
        imgui.text("It changes the colors on your screen so that you can tell them apart.")
        imgui.spacing()
        widgets.heading(self._window, "Which colors do you mix up?")
        for type, (colors, name) in MIXED_UP.items():
            if imgui.radio_button(colors, self._controls.settings.type == type):
                self._controls.change(type=type)
            imgui.indent(indent := imgui.get_frame_height_with_spacing())
            widgets.hint(name)
            imgui.unindent(indent)
        imgui.spacing()
        if widgets.main_button(self._window, "Recolor my screen"):
            self._recolor = True
        self._wants_test = widgets.wide_button("Not sure? Take a two-minute test first")
        if widgets.wide_button("Use the camera or a file instead"):
            self._recolor = False
        widgets.hint("Up and Down choose, Enter recolors, and Tab reaches every button.")
