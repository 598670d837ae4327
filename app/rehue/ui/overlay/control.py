"""The small window that controls the overlay."""

from collections.abc import Callable

from rehue.chords import Action
from rehue.color.names import Rgb8
from rehue.desktop.places import ALL, Place
from rehue.desktop.status import PAUSE_LABEL
from rehue.errors import Notify
from rehue.formats.limits import LONGEST_SIDE
from rehue.regions import Region, beside
from rehue.sources.screen import Screen
from rehue.ui import panel, saving, widgets
from rehue.ui.calibration import take_test
from rehue.ui.controls import Controls
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.overlay.picker import SMALLEST_SIDE, pick_point, pick_region
from rehue.ui.overlay.presenter import Presenter
from rehue.ui.overlay.reception import Reception
from rehue.ui.swap_list import SwapList
from rehue.ui.toolkit import imgui
from rehue.ui.window import Window

SIZE = panel.WIDTH + 20, 680
DRAG_SPEED = 2

Errand = Callable[[], None]
"""Something that opens a window of its own, and so must wait until this one is drawn."""


def pick_again(screen: Screen, controls: Controls) -> None:
    with controls.showing_errors():
        if region := pick_region(screen.desktop):
            screen.aim(region)


class ControlWindow:
    def __init__(self, presenter: Presenter, controls: Controls, keys: GlobalKeys, reception: Reception):
        self._presenter, self._controls, self._keys, self._reception = presenter, controls, keys, reception
        self._screen = screen = presenter.screen
        self.window = window = Window("Rehue", SIZE, vsync=False)  # vsync would hold up the overlay
        self.quitting = False
        self.saving = saving.Saving(presenter.stage, controls.tell)
        self._swap_list = SwapList(controls)
        self._errand: Errand | None = None
        self._shown: object = None
        self._shown_settings = controls.settings
        window.place(beside(screen.region, window.size, screen.desktop.monitors()))
        window.appear()

    @property
    def is_in_use(self) -> bool:
        return bool(self.saving.status) or self.window.inputs.lively

    def close(self, say: Notify) -> None:
        with self.window:
            self.saving.close(say)

    def update(self, *, changed: bool) -> Errand | None:
        """`changed` is said of the overlay's picture."""
        controls, self._errand = self._controls, None
        for key in self.window.inputs.take_keys():
            if key.name == "q":
                self.quitting = True
            elif not key.repeat:
                controls.press(key)
                self.saving.press(key.name)
        self.saving.update(changed=changed)
        if controls.settings != self._shown_settings:  # by a global key; the panel may need a few frames to unfold
            self._shown_settings = controls.settings
            self.window.inputs.stir()
        # No frame rate here: beneath the overlay, each new figure would itself be a change on the screen.
        status = self._reception.status
        message = controls.notice or (self._screen.notice if status.phase in ("on", "off") else status.words)
        colors = controls.highlight, controls.under_pointer
        state = message, self.saving.status, controls.enabled, controls.naming, colors
        if self.window.inputs.lively or state != self._shown:
            self._shown = state
            with self.window.frame(), widgets.pane("panel", Region(0, 0, *self.window.size)):
                self._draw(message)
        return self._errand

    def _draw(self, message: str) -> None:
        controls = self._controls
        if panel.essentials(self.window, controls, self.saving.status):
            self._errand = lambda: controls.adopt(take_test(controls.settings))
        if message:
            imgui.text(message)
        if imgui.collapsing_header("Region"):
            self._draw_region()
        if imgui.collapsing_header("What color is this?"):
            panel.colors(controls, self._key_hint("highlight", "highlights the color under the pointer"))
            if not controls.highlight and widgets.wide_button("Choose a color to highlight"):
                self._errand = lambda: controls.toggle_highlight(self._pick_color("highlight"))
        if self._swap_list.draw(self._key_hint("swap", "swaps the color under the pointer, again for its next look")):
            self._errand = lambda: controls.choose_to_swap(self._pick_color("swap"))
        panel.fine_tuning(controls)
        self.saving.draw()
        panel.key_list(self._keys.bound | saving.KEYS)
        imgui.spacing()
        if widgets.wide_button(PAUSE_LABEL):
            self._reception.pause()
        self.quitting |= widgets.wide_button("Quit Rehue")

    def _draw_region(self) -> None:
        region, desktop = self._screen.region, self._screen.desktop
        if widgets.wide_button("Pick it again"):
            self._errand = lambda: pick_again(self._screen, self._controls)
        if len(desktop.monitors()) > 1 and widgets.wide_button("All monitors"):
            self._aim(ALL)
        for number, monitor in enumerate(desktop.monitors(), 1):
            if widgets.wide_button(f"All of monitor {number} ({monitor.region.width} x {monitor.region.height})"):
                self._aim(number)
        widgets.hint("Drag a number to move or resize it.")
        imgui.text("Left and top")
        moved, corner = imgui.drag_int2("##corner", [region.x, region.y], DRAG_SPEED)
        imgui.text("Width and height")
        limits, clamped = (SMALLEST_SIDE, LONGEST_SIDE), imgui.SliderFlags_.always_clamp
        resized, size = imgui.drag_int2("##size", [*region.size], DRAG_SPEED, *limits, flags=clamped)
        if moved or resized:
            self._aim(Region(*corner, *size))

    def _aim(self, wanted: Place) -> None:
        with self._controls.showing_errors():
            self._screen.aim(wanted)

    def _key_hint(self, action: Action, does: str) -> str:
        return f"{key} {does}." if (key := self._keys.name_of(action)) else ""

    def _pick_color(self, purpose: str) -> Rgb8 | None:
        point = pick_point(self._screen.desktop, purpose)
        color = self._presenter.color_at(*point) if point else None
        if point and not color:
            self._controls.tell("That point lies outside the overlay's region.")
        return color
