"""The page "Settings": the global keys, starting, the advanced settings, and a way back to the defaults."""

from rehue.desktop.additions import install_all
from rehue.desktop.launcher import launcher
from rehue.ui.controls import sections
from rehue.ui.controls.state import Controls
from rehue.ui.home.key_editor import KeyEditor
from rehue.ui.home.link import OverlayLink
from rehue.ui.home.window import HomeWindow
from rehue.ui.toolkit import buttons, choosers, icons, imgui, labels, layout, theme
from rehue.ui.toolkit.theme import px

MIN_CARD_WIDTH, QUESTION_WIDTH = 340, 340


class Preferences:
    def __init__(self, window: HomeWindow, controls: Controls, link: OverlayLink):
        self._controls, self._link = controls, link
        self._login, self._launcher = launcher(at_login=True), launcher()
        self.keys = KeyEditor(window.inputs, controls.notices, link)
        self.wants_welcome = False

    def draw(self) -> None:
        labels.title("Settings")
        layout.space(layout.CARD_GAP)
        layout.cards(MIN_CARD_WIDTH, self.keys.draw, self._draw_advanced)
        layout.space(layout.CARD_GAP)
        layout.cards(MIN_CARD_WIDTH, self._draw_starting, self._draw_starting_over)

    def _draw_advanced(self) -> None:
        labels.heading("Advanced")
        sections.advanced(self._controls)

    def _draw_starting(self) -> None:
        notices = self._controls.notices
        labels.heading("On this computer")
        if choosers.switch("Start at login", starts := self._login.is_installed()) != starts:
            with notices.showing_errors():
                (self._login.uninstall if starts else self._login.install)()
        if buttons.button("Install or repair Rehue", icons.INSTALL, width=buttons.WIDE):
            with notices.showing_errors():
                notices.confirm("\n".join(install_all()))
        if not self._launcher.is_installed():
            labels.hint("Rehue is not among your applications yet.")

    def _draw_starting_over(self) -> None:
        labels.heading("Start over")
        self.wants_welcome = buttons.button("Ask the first questions again", icons.EYE, width=buttons.WIDE)
        if buttons.button("Reset to the defaults...", icons.RESET, width=buttons.WIDE):
            imgui.open_popup("reset")
        with layout.popup("reset", px(QUESTION_WIDTH), modal=True) as is_open:
            if is_open:
                self._draw_question()

    def _draw_question(self) -> None:
        labels.heading("Reset everything?")
        labels.text("Your color vision, swaps, keys and advanced settings go back to the defaults.")
        layout.space(theme.PADDING)
        keeps = buttons.button("Keep them", kind="main", width=(half := (layout.width_left() - px(theme.GAP)) // 2))
        imgui.same_line()
        if resets := buttons.button("Reset", width=half):
            with self._controls.notices.showing_errors():
                self._controls.store.reset()
                self._link.read_keys()
                self._controls.notices.confirm("Everything is back at its default.")
        if keeps or resets:
            imgui.close_current_popup()
