"""The vision test's window: what to expect, the plates, then the result with a preview to fine-tune on."""

from dataclasses import replace

from rehue import settings_file
from rehue.color.staircases import GAPS, MAX_TRIALS, MIN_TRIALS, PAPER, Finding, VisionTest
from rehue.errors import RehueError
from rehue.frames import RgbFrame
from rehue.regions import Region
from rehue.settings import TYPES, Settings
from rehue.sources.base import Shot
from rehue.ui import remote
from rehue.ui.controls import sections
from rehue.ui.controls.state import Controls
from rehue.ui.picture.preview import Preview
from rehue.ui.picture.stage import Stage
from rehue.ui.toolkit import buttons, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.inputs import Key
from rehue.ui.toolkit.session import FRAME_SECONDS, wait
from rehue.ui.toolkit.theme import px
from rehue.ui.toolkit.window import Window

SIZE = 1080, 660
SIDE_WIDTH, MARGIN = 340, 40
ARROW_SIDE, ARROW_PLACES = 56, {"up": (1, 0), "left": (0, 1), "right": (2, 1), "down": (1, 2)}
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
    """It is dark in either theme, since a white pane beside the rings would dazzle."""
    with theme.forced(theme.DARK), Window("Rehue - Color vision test", SIZE) as window:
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
        self._preview = Preview(window)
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
                changed = self._preview.update(self._controls.settings.method_alone)
            else:
                changed, self._plate = self._stage.update(self._plate, PLAIN), None
            if changed or window.needs_frame:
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
        style = {"style": settings.style} if "style" in self._controls.store.changes_since(0) else {}
        try:
            settings_file.save({"type": settings.type, "severity": settings.severity, **style})
        except RehueError as error:
            self._controls.notices.complain(str(error))
        else:
            self._saved = settings
            self._window.request_close()

    def _draw(self) -> None:
        whole = Region(0, 0, *self._window.size)
        side = whole._replace(width=min(px(SIDE_WIDTH), whole.width // 2))
        room = pen.inset(whole, side.width)
        if self._finding:
            self._draw_previews(room)
        else:
            self._stage.draw(self._stage.area_within(room.grown(-px(MARGIN), -px(MARGIN))))
        with layout.pane("test", side, filled=True):
            if self._finding:
                self._draw_result(self._finding)
            elif self._started:
                self._draw_question()
            else:
                self._draw_introduction()
            layout.to_bottom(px(theme.CONTROL_HEIGHT))
            if buttons.button("Cancel (Esc)", width=buttons.WIDE):
                self._window.request_close()

    def _draw_introduction(self) -> None:
        labels.title("Test your color vision")
        for paragraph in INTRODUCTION:
            layout.space(14)
            labels.text(paragraph)
        layout.space(20)
        self._started = buttons.button("Start (Enter)", kind="main", width=buttons.WIDE, height=40)

    def _draw_question(self) -> None:
        labels.title("Where is the gap?")
        labels.text("Press the arrow key that points to it.")
        layout.space(20)
        left, side = imgui.get_cursor_pos_x() + layout.width_left() / 2 - 1.5 * px(ARROW_SIDE), px(ARROW_SIDE)
        top = imgui.get_cursor_pos_y()
        for gap, (across, down) in ARROW_PLACES.items():
            imgui.set_cursor_pos((left + across * side, top + down * side))
            if buttons.button("", icons.ARROWS[gap], width=side, height=ARROW_SIDE, name=gap):
                self._answer(gap)
        layout.space(20)
        if buttons.button("I can't see it (Space)", width=buttons.WIDE, height=40):
            self._answer(None)
        layout.space(24)
        labels.progress(self._test.answered / MAX_TRIALS)
        labels.hint(f"Ring {self._test.answered + 1}. There are {MIN_TRIALS} to {MAX_TRIALS}.")

    def _draw_result(self, finding: Finding) -> None:
        labels.title("Your result")
        if not finding.reliable:
            labels.notice("failure", "Too few rings were seen to tell. Check the screen's brightness, and try again.")
        elif finding.severity:
            severity = sections.severity_in_words(finding.severity).lower()
            labels.notice("success", f"{TYPES.labels[finding.type]}, {severity}.")
        else:
            labels.notice("success", "Your answers fit normal color vision. At severity 0, Rehue changes nothing.")
        labels.hint("This is no diagnosis. Adjust it until the preview is clear and still looks natural.")
        layout.space(16)
        sections.vision(self._controls)
        layout.space(16)
        if buttons.button("Save (Enter)", kind="main", width=buttons.WIDE, height=40):
            self._save()
        if buttons.button("Take the test again", width=buttons.WIDE):
            self._start_over()
        if notice := self._controls.notices.current:
            labels.notice(*notice, name="saving")

    def _draw_previews(self, room: Region) -> None:
        original = self._controls.shows_original(self._window.inputs.held)
        with layout.pane("previews", room.grown(-px(theme.PADDING), 0)):
            height = round(imgui.get_content_region_avail().y / 2) - px(40)
            for words in ("Before", "After"):
                labels.strong(words)
                self._preview.draw(layout.reserve(layout.width_left(), height), original=original or words == "Before")
