"""The small window that controls the overlay. It makes the same requests as another process would."""

from rehue.errors import Notify
from rehue.formats.limits import LONGEST_SIDE
from rehue.regions import Region, beside
from rehue.ui.controls import sections, where
from rehue.ui.controls.state import KEYS, Controls
from rehue.ui.controls.swap_list import SwapList
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.overlay.picker import SMALLEST_SIDE
from rehue.ui.overlay.presenter import Presenter
from rehue.ui.overlay.reception import Reception
from rehue.ui.picture import saving
from rehue.ui.remote import Request
from rehue.ui.toolkit import buttons, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.notices import float_notice
from rehue.ui.toolkit.theme import px
from rehue.ui.toolkit.window import Window

SIZE = sections.PANEL_WIDTH + 40, 690
DRAG_SPEED = 2
FOOT_HEIGHT = 48


class ControlWindow:
    def __init__(self, presenter: Presenter, controls: Controls, keys: GlobalKeys, reception: Reception):
        self._controls, self._keys, self._reception = controls, keys, reception
        self._screen = screen = presenter.screen
        self.window = window = Window("Rehue", SIZE, vsync=False)  # vsync would hold up the overlay
        self.saving = saving.Saving(presenter.stage, controls.notices)
        self._swap_list = SwapList(controls)
        self._shown: object = None
        monitors = screen.desktop.monitors()
        lowest = min((each.region for each in monitors), key=lambda each: each.height)
        window.place(beside(screen.region, window.size_within(lowest), monitors))
        window.appear()

    @property
    def is_in_use(self) -> bool:
        return bool(self.saving.status) or self.window.inputs.lively

    def close(self, say: Notify) -> None:
        with self.window:
            self.saving.close(say)

    def update(self, *, changed: bool) -> None:
        """`changed` is said of the overlay's picture."""
        controls = self._controls
        for key in self.window.inputs.take_keys():
            if key.name == "q":
                self._ask({"quit": True})
            elif words := controls.press(key):
                controls.notices.tell(words)
            elif not key.repeat:
                self.saving.press(key.name)
        self.saving.update(changed=changed)
        # No frame rate here: beneath the overlay, each new figure would itself be a change on the screen.
        if (state := (self._reception.state, controls.notices.current, self.saving.status)) != self._shown:
            self._shown = state
            self.window.inputs.stir()
        if self.window.needs_frame:
            with self.window.frame(theme.srgb(theme.palette().card)):
                self._draw(Region(0, 0, *self.window.size))

    def _ask(self, request: Request | None) -> None:
        if request:
            with self._controls.notices.showing_errors():
                self._reception.carry_out(request)

    def _draw(self, whole: Region) -> None:
        body = whole._replace(height=whole.height - px(FOOT_HEIGHT))
        with layout.pane("panel", whole, layout.UNSCROLLED, padding=(0, 0)):
            with layout.part("body", 0, body.height, padding=layout.PADDING, scrolls=True):
                self._draw_body()
            pen.box(Region(0, body.bottom, whole.width, px(1)), theme.palette().rule, radius=0)
            layout.space(0)
            with layout.part("foot", 0, 0, padding=(theme.PADDING, theme.GAP)):
                self._draw_foot()
        float_notice(self._controls.notices.current, body)

    def _draw_body(self) -> None:
        state, controls = self._reception.state, self._controls
        key = state.keys.get("toggle")
        if sections.main_switch(state.status, f"{key} switches it" if key else "Hold O for the original"):
            self._ask({"on": not state.status.is_switched_on})
        sections.obstacle(state.status, self._screen.notice)
        wants_test, tool = sections.panel_body(controls, state.keys, self._swap_list)
        self._ask({"test": True} if wants_test else {"tool": tool} if tool else None)
        if buttons.fold("Part of the screen", icons.SCREEN):
            self._ask(where.menu(state.place, state.region, state.monitors))
            self._draw_numbers(state.region)
        sections.panel_folds(controls, self._keys.bound | saving.KEYS | KEYS)

    def _draw_numbers(self, region: Region) -> None:
        labels.hint("Drag a number to move or resize it.")
        labels.caption("Left and top")
        moved, corner = imgui.drag_int2("##corner", [region.x, region.y], DRAG_SPEED)
        labels.caption("Width and height")
        limits, clamped = (SMALLEST_SIDE, LONGEST_SIDE), imgui.SliderFlags_.always_clamp
        resized, size = imgui.drag_int2("##size", [*region.size], DRAG_SPEED, *limits, flags=clamped)
        if moved or resized:
            self._ask({"wanted": Region(*corner, *size)})

    def _draw_foot(self) -> None:
        width = layout.width_left() - 3 * px(theme.CONTROL_HEIGHT + 2) - px(theme.GAP)
        if self.saving.status:
            pen.note(self.saving.status, layout.reserve(width, px(theme.CONTROL_HEIGHT)), align=0)
        else:
            self._ask(where.pause_button(self._reception.status, width))
        with layout.spaced(2, 0):
            layout.to_right(3 * px(theme.CONTROL_HEIGHT + 2))
            self.saving.draw()
            imgui.same_line()
            if buttons.icon_button(icons.QUIT, "Quit Rehue", "Q"):
                self._ask({"quit": True})
