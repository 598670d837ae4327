"""The page "My screen": the main switch, a before and after, and the everyday choices."""

from rehue.desktop.status import PAUSE_LABEL
from rehue.ui.controls import sections, where
from rehue.ui.controls.state import Controls
from rehue.ui.controls.swap_list import SwapList
from rehue.ui.home.link import OverlayLink
from rehue.ui.home.window import HomeWindow
from rehue.ui.picture.preview import Preview
from rehue.ui.remote import State
from rehue.ui.toolkit import buttons, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.theme import px

PREVIEW_HEIGHT, WHERE_WIDTH, MIN_SWITCH_WIDTH, MIN_CARD_WIDTH = 200, 180, 330, 300


class ScreenPage:
    def __init__(self, window: HomeWindow, controls: Controls, link: OverlayLink):
        self._window, self._controls, self._link = window, controls, link
        self.preview, self._swap_list = Preview(window), SwapList(controls)
        self.wants_test = False

    def draw(self) -> None:
        with layout.card("switch"):
            self._draw_switch()
        layout.space(layout.CARD_GAP)
        self._draw_previews()
        layout.space(layout.CARD_GAP)
        layout.cards(MIN_CARD_WIDTH, self._draw_vision, self._draw_tools)

    def _draw_switch(self) -> None:
        link, state = self._link, self._link.state
        extras = buttons.width_for(PAUSE_LABEL, icons.PAUSE) + px(WHERE_WIDTH + 2 * theme.GAP) if state else 0
        beside = layout.width_left() - extras >= px(MIN_SWITCH_WIDTH)
        key = link.keys.get("toggle")
        detail = f"{key} switches it from any window" if state and key else "Press Enter, or click here"
        if sections.main_switch(link.status, detail, layout.width_left() - extras * beside):
            link.switch(on=not link.is_on)
        if state:
            if beside:
                imgui.same_line()
            with layout.part("where", padding=(0, 6 * beside)):
                self._draw_where(state)
        sections.obstacle(link.status, state.notice if state else "")

    def _draw_where(self, state: State) -> None:
        request = where.menu(state.place, state.region, state.monitors, px(WHERE_WIDTH))
        imgui.same_line()
        if request := where.pause_button(state.status) or request:
            self._link.send(request)

    def _draw_previews(self) -> None:
        """Where the overlay recolors this window, it does the preview's work, and no original can be shown."""
        is_recolored = self._window.sparing.is_recolored
        for words, width in zip(("Before", "After"), layout.columns(2, 0), strict=True):
            imgui.begin_group()
            labels.strong(words)
            layout.space(5)
            area = layout.reserve(width, px(PREVIEW_HEIGHT))
            if is_recolored and words == "Before":
                pen.box(area, theme.palette().card, theme.palette().rule)
                pen.note("Click this window to compare.", area)
            else:
                self.preview.draw(area, original=is_recolored or words == "Before")
            imgui.end_group()

    def _draw_vision(self) -> None:
        labels.heading("Your eyes")
        layout.space(10)
        sections.vision(self._controls)
        layout.space(14)
        self.wants_test = sections.vision_test(self._controls)

    def _draw_tools(self) -> None:
        labels.heading("Tools")
        if tool := sections.tools(self._controls, self._link.keys):
            self._link.send({"tool": tool}, starting=True)
        self._swap_list.draw()
        if not self._controls.settings.swaps:
            layout.space(10)
            labels.hint("No colors are swapped. A swap shows one color as another, everywhere.")
