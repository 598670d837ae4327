"""The vision test's window: what to expect, the plates, then the result with a preview to fine-tune on."""

from dataclasses import replace

from rehue import settings_file
from rehue.color.staircases import FEWEST_TRIALS, GAPS, MOST_TRIALS, PAPER, Finding, VisionTest
from rehue.errors import RehueError
from rehue.frames import RgbFrame
from rehue.regions import Region
from rehue.settings import TYPES, Settings
from rehue.sources.base import Shot
from rehue.sources.demo import PREVIEW_RATE, Demo
from rehue.ui import panel, remote, widgets
from rehue.ui.controls import Controls
from rehue.ui.inputs import Key
from rehue.ui.session import FRAME_SECONDS, wait
from rehue.ui.stage import Stage
from rehue.ui.toolkit import imgui
from rehue.ui.window import Window

SIZE = 1120, 680
SIDE_WIDTH, MARGIN = 340, 40
PLAIN = Settings(method="none")
INTRODUCTION = (
    "You will see a ring with a gap, hidden among dots. "
    "Press the arrow key that points to the gap, or Space if you can't see it.",
    "Many rings are too faint for anyone to see. The test takes about two minutes.",
    "First turn off night light and your system's color filters, and take off any tinted glasses.",
    "This is no diagnosis. It only tunes Rehue to your eyes and this screen.",
)


def calibrate(settings: Settings) -> Settings | None:
    """Returns the settings if the user saved them. An overlay would recolor the rings, so it is off meanwhile."""
    with remote.true_colors():
        return take_test(settings)


def take_test(settings: Settings) -> Settings | None:
    with Window("Rehue - Color vision test", SIZE) as window:
        window.fit_on_monitor()
        return Calibration(window, settings).run()


def calibrate_in_place_of(window: Window, controls: Controls) -> bool:
    """Returns whether a result was saved."""
    window.set_visible(False)
    controls.adopt(saved := calibrate(controls.settings))
    window.set_visible(True)
    return saved is not None


class Calibration:
    def __init__(self, window: Window, settings: Settings):
        self._window, self._stage = window, Stage(window, PLAIN)
        self._controls = Controls(replace(settings, method="adaptive", as_seen=False))
        self._preview = Demo(PREVIEW_RATE)
        self._plate: Shot | None = None
        self._saved: Settings | None = None
        self._test, self._started = VisionTest(), False
        self._finding: Finding | None = None
        self._show_plate()

    def run(self) -> Settings | None:
        window = self._window
        window.appear()
        while not window.closing:
            wait(FRAME_SECONDS)
            for key in window.inputs.take_keys():
                if not key.repeat:
                    self._press(key)
            if self._finding:
                changed = self._stage.update(self._preview.poll(), self._controls.settings)
            else:
                changed, self._plate = self._stage.update(self._plate, PLAIN), None
            if changed or window.inputs.lively:
                with window.frame((PAPER,) * 3):
                    self._draw()
        return self._saved

    def _press(self, key: Key) -> None:
        if key.name in ("escape", "q"):
            self._window.request_close()
        elif self._finding and key.name == "enter":
            self._save()
        elif self._finding:
            self._controls.press(key)
        elif not self._started:
            self._started = key.name in ("enter", "space")
        elif key.name in GAPS or key.name == "space":
            self._answer(key.name if key.name in GAPS else None)

    def _start_over(self) -> None:
        self._test, self._started, self._finding = VisionTest(), False, None
        self._show_plate()

    def _answer(self, gap: str | None) -> None:
        self._test.answer(gap)
        self._show_plate()
        if self._test.finished:
            self._finding = self._test.finding()
            if self._finding.reliable:
                self._controls.change(type=self._finding.type, severity=self._finding.severity)

    def _show_plate(self) -> None:
        self._plate = Shot(RgbFrame(self._test.plate.pixels))

    def _save(self) -> None:
        settings = self._controls.settings
        try:
            settings_file.save({"type": settings.type, "severity": settings.severity})
        except RehueError as error:
            self._controls.complain(str(error))
        else:
            self._saved = settings
            self._window.request_close()

    def _draw(self) -> None:
        (width, height), scale = self._window.size, self._window.scale
        side, margin = round(SIDE_WIDTH * scale), round(MARGIN * scale)
        room = Region(side + margin, margin, max(1, width - side - 2 * margin), max(1, height - 2 * margin))
        original = bool(self._finding) and self._controls.shows_original(self._window.inputs.held)
        self._stage.draw(self._stage.area_within(room), original_share=original)
        with widgets.pane("test", Region(0, 0, side, height)):
            if self._finding:
                self._draw_result(self._finding)
            elif self._started:
                self._draw_question()
            else:
                self._draw_introduction()
            imgui.spacing()
            if widgets.wide_button("Cancel (Esc)"):
                self._window.request_close()

    def _draw_introduction(self) -> None:
        widgets.heading(self._window, "Test your color vision")
        for paragraph in INTRODUCTION:
            imgui.text(paragraph)
            imgui.spacing()
        self._started = widgets.wide_button("Start (Enter)")

    def _draw_question(self) -> None:
        widgets.heading(self._window, "Where is the gap?")
        widgets.hint(f"Ring {self._test.answered + 1}. There are {FEWEST_TRIALS} to {MOST_TRIALS}.")
        widgets.progress(self._test.answered / MOST_TRIALS)
        imgui.text("Press the arrow key that points to it.")
        for gap in ("left", "up", "down", "right"):
            if imgui.arrow_button(gap, getattr(imgui.Dir, gap)):
                self._answer(gap)
            imgui.same_line()
        imgui.new_line()
        if widgets.wide_button("I can't see it (Space)"):
            self._answer(None)

    def _draw_result(self, finding: Finding) -> None:
        widgets.heading(self._window, "Your result")
        if not finding.reliable:
            imgui.text("Too few rings were seen to tell. Check the screen's brightness, and try again.")
        elif finding.severity:
            imgui.text(f"{TYPES.labels[finding.type]}, severity {finding.severity:.0%}.")
        else:
            imgui.text("Your answers fit normal color vision. At severity 0, Rehue changes nothing.")
        widgets.hint(
            "This is no diagnosis. Adjust it until the preview is clear and still looks natural. "
            "Hold O for the original."
        )
        panel.setting(self._controls, "type")
        panel.setting(self._controls, "severity")
        imgui.spacing()
        if widgets.wide_button("Save (Enter)"):
            self._save()
        if widgets.wide_button("Take the test again"):
            self._start_over()
        if self._controls.notice:
            imgui.text(self._controls.notice)
