"""The first start: two questions on one page. Each answer to the second is a picture of what it would do."""

from dataclasses import replace
from typing import NamedTuple

from rehue import settings_file
from rehue.regions import Region
from rehue.settings import Settings
from rehue.ui import remembered
from rehue.ui.controls import sections
from rehue.ui.controls.state import Controls
from rehue.ui.home.window import HomeWindow
from rehue.ui.picture.preview import Preview
from rehue.ui.toolkit import buttons, choosers, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.theme import px

MARGIN, CARD_WIDTH, ANSWER_HEIGHT, FOOT_HEIGHT = 28, 215, 60, 72
TROUBLE_HEIGHT = 308


class Answer(NamedTuple):
    label: str
    detail: str


UNSURE = "unsure"
MIXED_UP = {
    UNSURE: Answer("I'm not sure", "Start with the most common"),
    "deutan": Answer("Green and red", "Or green and brown"),
    "protan": Answer("Red looks dark", "And I mix it up with green"),
    "tritan": Answer("Blue and green", "Or yellow and pink. Rare."),
}
TROUBLE = {
    0.4: Answer("A little", "Close shades, small marks"),
    0.6: Answer("Some", "But I can name most colors"),
    1.0: Answer("A lot", "Some colors look the same"),
}
COMMONEST = Settings(type="deutan", severity=0.6)


class Welcome:
    def __init__(self, window: HomeWindow, controls: Controls):
        """What flags or an earlier answer have set is chosen already."""
        self._window, self._controls = window, controls
        settings = controls.settings
        is_new = not remembered.last_use()
        self._mixed_up = UNSURE if is_new and settings.type == COMMONEST.type else settings.type
        self._severity = COMMONEST.severity if is_new and settings.severity == Settings.severity else settings.severity
        self._previews = {severity: Preview(window) for severity in TROUBLE}
        self._recolor: bool | None = None
        self._wants_test = False

    def run(self) -> bool:
        """Returns whether the screen is to be recolored now."""
        window, tested, drawn = self._window, False, 0
        while self._recolor is None and not window.closing:
            # The questions need not wait for the shaders. imgui's first frames only measure.
            if (drawn > 2 and self._update_previews()) or window.needs_frame:
                drawn += 1
                with window.frame(theme.srgb(theme.palette().page)):
                    self._draw()
            for key in window.next_keys(busy=not all(each.settled for each in self._previews.values())):
                self._press(key)
            if self._wants_test:
                self._wants_test = False
                if tested := window.take_vision_test(self._controls):
                    self._recolor = True
        if self._recolor is not None:
            remembered.note(use="welcome")
            if not tested:
                self._save()
        return bool(self._recolor)

    @property
    def _trouble(self) -> float:
        """The answer that is nearest to the severity, which stays exact until another is chosen."""
        return min(TROUBLE, key=lambda each: abs(each - self._severity))

    def _settings_for(self, severity: float) -> Settings:
        type = COMMONEST.type if self._mixed_up == UNSURE else self._mixed_up
        return replace(self._controls.settings, type=type, severity=severity)

    def _update_previews(self) -> bool:
        return sum(each.update(self._settings_for(severity)) for severity, each in self._previews.items()) > 0

    def _save(self) -> None:
        controls, chosen = self._controls, self._settings_for(self._severity)
        values = {"type": chosen.type, "severity": chosen.severity}
        controls.store.change("file", **values)
        controls.offer_calibration = self._mixed_up == UNSURE
        with controls.notices.showing_errors():
            settings_file.save(values)

    def _press(self, key: str) -> None:
        if key in ("up", "down"):
            answers = list(MIXED_UP)
            self._mixed_up = answers[(answers.index(self._mixed_up) + (1 if key == "down" else -1)) % len(answers)]
        elif key in ("left", "right"):
            severities = list(TROUBLE)
            index = severities.index(self._trouble) + (1 if key == "right" else -1)
            self._severity = severities[min(max(index, 0), len(severities) - 1)]
        elif key == "enter":
            self._recolor = True
        elif key == "q":
            self._window.request_close()

    def _draw(self) -> None:
        with layout.pane("welcome", Region(0, 0, *self._window.size), padding=(0, 0)):
            with layout.part("questions", height=-px(FOOT_HEIGHT + theme.GAP), padding=(MARGIN, 18), scrolls=True):
                labels.title("Welcome to Rehue")
                layout.space(2)
                labels.text(
                    "It changes the colors on your screen so that you can tell them apart.", theme.palette().muted
                )
                layout.space(24)
                self._draw_mixed_up()
                layout.space(24)
                self._draw_trouble()
            with layout.part("foot", height=0, padding=(MARGIN, 6)):
                self._draw_foot()

    def _draw_mixed_up(self) -> None:
        _question("Which colors do you mix up?", "Up and Down choose")
        for (mixed_up, answer), width in zip(MIXED_UP.items(), layout.columns(4, CARD_WIDTH), strict=True):
            if choosers.option_card(*answer, (width, px(ANSWER_HEIGHT)), chosen=mixed_up == self._mixed_up)[0]:
                self._mixed_up = mixed_up

    def _draw_trouble(self) -> None:
        _question("How much trouble do they give you?", "Left and Right choose")
        layout.space(2)
        labels.hint("Or take the first picture in which you can tell every line and light from the others.")
        for severity, width in zip((None, *TROUBLE), layout.columns(4, CARD_WIDTH), strict=True):
            size = width, px(TROUBLE_HEIGHT)
            if severity is None:
                area = layout.reserve(*size)
                buttons.two_lines(
                    "Without Rehue", "To compare with", pen.inset(area._replace(height=px(ANSWER_HEIGHT)), px(10))
                )
                preview, words = self._previews[self._trouble], "The original colors"
            else:
                pressed, area = choosers.option_card(*TROUBLE[severity], size, chosen=severity == self._trouble)
                self._severity = severity if pressed else self._severity
                preview, words = self._previews[severity], sections.effect_of_style(self._settings_for(severity))
            picture = Region.between(
                (area.x + px(10), area.y + px(ANSWER_HEIGHT)), (area.right - px(10), area.bottom - px(34))
            )
            preview.draw(picture, original=severity is None)
            pen.note(words, picture._replace(y=picture.bottom, height=px(32)))

    def _draw_foot(self) -> None:
        wide = layout.width_left() > px(720)
        test = "Not sure? Take the two-minute test" if wide else "Take the test"
        self._wants_test = buttons.button(test, icons.EYE, height=44, name="Test my color vision")
        width = px(220 if wide else 170)
        layout.to_right(buttons.width_for("Not now") + px(theme.GAP) + width)
        if buttons.button("Not now", kind="quiet", height=44):
            self._recolor = False
        imgui.same_line()
        if buttons.button(
            f"Recolor my screen{' (Enter)' * wide}", kind="main", width=width, height=44, name="Recolor my screen"
        ):
            self._recolor = True


def _question(words: str, keys: str) -> None:
    labels.heading(words)
    line = layout.last_area()
    if (rest := layout.width_left() - line.width) > px(170):
        pen.note(keys, line._replace(x=line.right, width=rest), align=1)
