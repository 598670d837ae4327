"""Covers a part of the screen with its recolored self, and runs the small window that controls it."""

from collections.abc import Callable
from contextlib import ExitStack

from rehue.errors import RehueError
from rehue.media.screen import open_desktop
from rehue.media.screen.regions import Region, beside
from rehue.media.screen.source import Screen
from rehue.settings import Settings
from rehue.ui import panel, saving, viewer, widgets
from rehue.ui.calibration import calibrate
from rehue.ui.controls import Controls
from rehue.ui.cover import Cover
from rehue.ui.picker import pick
from rehue.ui.stage import Stage
from rehue.ui.toolkit import imgui
from rehue.ui.window import Window, start, wait

PANEL_SIZE = panel.WIDTH + 20, 680
POLL_SECONDS = 0.008
GLOBAL_KEYS = {"C": "On or off", "Q": "Quit", "N": "Color names", "H": "Highlight a color"}
CANNOT_HIDE = "This system cannot hide the overlay from screen capture, so the region is shown in a window beside it."


def overlay(settings: Settings, wanted: Region | int | None, *, with_panel: bool, say: Callable[[str], None]) -> None:
    desktop = open_desktop()
    start()
    if wanted is None and (wanted := pick(desktop)) is None:
        say("No region was chosen.")
        return
    screen, controls = Screen(desktop, wanted), Controls(settings)
    with ExitStack() as stack:
        cover = stack.enter_context(Cover(desktop))
        if cover.is_hidden_from_capture(screen.region, [each.region for each in desktop.monitors()]):
            stack.callback(screen.close)
            control = stack.enter_context(Window("Rehue", PANEL_SIZE, vsync=False)) if with_panel else None
            Overlay(cover, control, screen, controls, say).run()
            return
    say(CANNOT_HIDE)
    controls.tell(CANNOT_HIDE, 8)
    viewer.show(screen, controls, say)


class Overlay:
    def __init__(
        self, cover: Cover, control: Window | None, screen: Screen, controls: Controls, say: Callable[[str], None]
    ):
        self._cover, self._control, self._screen, self._controls, self._say = (cover, control, screen, controls, say)
        self._desktop = screen.desktop
        self._stage = Stage(cover, controls.settings)
        self._saving = saving.Saving(self._stage, controls)
        self._errand: Callable[[], None] | None = None
        """Something that opens a window of its own, and so must wait until the panel is drawn."""
        self._quitting = False
        self._pointer = 0, 0
        self._cover_shows: object = None
        self._panel_shows: object = None

    def run(self) -> None:
        self._bind_keys()
        if control := self._control:
            control.place(Region(*beside(self._screen.region, control.size, self._desktop.monitors()), *control.size))
            control.set_visible(True)
        try:
            changed = False
            while not (self._quitting or (control and control.closing)):
                wait(0 if changed else POLL_SECONDS)
                self._handle_keys()
                changed = self._update_cover()
                self._saving.update(changed=changed)
                if control:
                    self._update_panel(control)
                if errand := self._errand:
                    self._errand = None
                    self._cover.cover(None)
                    errand()
        finally:
            self._cover.cover(None)
            self._saving.close()
            if control and (failure := self._controls.remember()):
                self._say(failure)

    def _bind_keys(self) -> None:
        self._keys = {letter: action for letter, action in GLOBAL_KEYS.items() if self._desktop.bind_key(letter)}
        if taken := [f"Ctrl+Alt+{letter}" for letter in GLOBAL_KEYS if letter not in self._keys]:
            way_out = "Use the panel" if self._control else "Press Ctrl+C here to quit"
            message = f"Another program has taken {' and '.join(taken)}. {way_out}."
            self._say(message)
            self._controls.tell(message, 15)
        keys = "; ".join(f"Ctrl+Alt+{letter}: {action.lower()}" for letter, action in self._keys.items())
        self._say(f"The overlay covers {self._screen.region}. {keys}")

    def _handle_keys(self) -> None:
        controls = self._controls
        for letter in self._desktop.pressed_keys():
            controls.enabled ^= letter == "C"
            controls.naming ^= letter == "N"
            self._quitting |= letter == "Q"
            if letter == "H":
                controls.highlight = (
                    None if controls.highlight else self._stage.color_at(self._screen.region, *self._desktop.pointer())
                )
        for key in self._control.take_keys() if self._control else []:
            controls.press(key)
            self._quitting |= key.name == "q"
            if not key.repeat:
                self._saving.press(key.name)

    def _update_cover(self) -> bool:
        """Returns whether the picture changed."""
        cover, controls, screen = self._cover, self._controls, self._screen
        recolored = controls.enabled and not (self._control and "o" in self._control.held)
        wanted = recolored or controls.naming or controls.highlight
        changed = bool(wanted or self._saving.status) and self._stage.update(screen.poll(), controls.settings)
        cover.cover(screen.region if wanted and self._stage.frame and not screen.trouble else None)
        if region := cover.covered:
            pointer = self._desktop.pointer() if controls.naming or self._control else self._pointer
            if (changed or pointer != self._pointer) and not (self._control and self._control.region.holds(*pointer)):
                controls.under_pointer = self._stage.color_at(region, *pointer)
            self._pointer = pointer
            named = controls.naming and region.holds(*pointer) and controls.under_pointer
            shows = recolored, controls.highlight, named and (named, pointer)
            if changed or cover.lively or shows != self._cover_shows:
                self._cover_shows = shows
                with cover.frame(None):
                    self._stage.draw(
                        region._replace(x=0, y=0), original_share=not recolored, highlight=controls.highlight
                    )
                    if named:
                        widgets.pointer_badge(named, pointer[0] - region.x, pointer[1] - region.y)
        cover.watchdog.beat(shown=bool(region))
        return changed

    def _update_panel(self, control: Window) -> None:
        controls = self._controls
        # No frame rate here: beneath the overlay, each new figure would itself be a change on the screen.
        message = self._screen.trouble or controls.notice
        shows = (
            message,
            self._saving.status,
            controls.enabled,
            controls.naming,
            controls.highlight,
            controls.under_pointer,
        )
        if not control.lively and shows == self._panel_shows:
            return
        self._panel_shows = shows
        with control.frame(), widgets.pane("panel", Region(0, 0, *control.size)):
            if panel.essentials(control, controls, self._saving.status):
                self._errand = lambda: controls.adopt(calibrate(controls.settings))
            if message:
                imgui.text(message)
            if imgui.collapsing_header("Region"):
                self._draw_region()
            if imgui.collapsing_header("What color is this?"):
                panel.colors(controls, "Ctrl+Alt+H highlights the color under the pointer.")
                if not controls.highlight and widgets.wide_button("Choose a color to highlight"):
                    self._errand = self._pick_color
            panel.fine_tuning(controls)
            self._saving.draw()
            panel.key_list({f"Ctrl+Alt+{letter}": action for letter, action in self._keys.items()} | saving.KEYS)

    def _draw_region(self) -> None:
        region = self._screen.region
        if widgets.wide_button("Pick it again"):
            self._errand = lambda: self._aim(pick(self._desktop))
        for number, monitor in enumerate(self._desktop.monitors(), 1):
            if widgets.wide_button(f"All of monitor {number} ({monitor.region.width} x {monitor.region.height})"):
                self._aim(number)
        widgets.hint("Drag a number to move or resize it.")
        imgui.text("Left and top")
        moved, corner = imgui.drag_int2("##corner", [region.x, region.y], 2)
        imgui.text("Width and height")
        resized, size = imgui.drag_int2(
            "##size", [region.width, region.height], 2, 16, 32768, flags=imgui.SliderFlags_.always_clamp
        )
        if moved or resized:
            self._aim(Region(*corner, *size))

    def _aim(self, wanted: Region | int | None) -> None:
        try:
            if wanted is not None:
                self._screen.aim(wanted)
        except RehueError as error:
            self._controls.tell(str(error))

    def _pick_color(self) -> None:
        if point := pick(self._desktop, point=True):
            self._controls.highlight = self._stage.color_at(self._screen.region, point.x, point.y)
