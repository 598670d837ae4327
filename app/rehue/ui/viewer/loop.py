"""The viewer's loop: take input, poll the source, and draw if anything has changed."""

from collections.abc import Callable

from rehue.errors import Notify
from rehue.frames import Size
from rehue.regions import Region, beside
from rehue.sources.base import Source
from rehue.sources.player import Player
from rehue.sources.screen import Screen
from rehue.ui import badges, panel, remote, saving, theme, widgets
from rehue.ui.calibration import calibrate_in_place_of
from rehue.ui.controls import ERROR_SECONDS, Controls
from rehue.ui.inputs import ARROWS, Key
from rehue.ui.session import wait
from rehue.ui.stage import Stage
from rehue.ui.swap_list import SwapList
from rehue.ui.toolkit import imgui
from rehue.ui.viewer import pointing, transport
from rehue.ui.viewer.opening import open_file
from rehue.ui.viewer.source_menu import SourceMenu
from rehue.ui.viewer.split import Split
from rehue.ui.window import Window

WIDTH, HEIGHT = 1280 + panel.WIDTH, 720
LEAST_HEIGHT = 560  # for the panel
POLL_SECONDS = 0.004
ECHO_SECONDS = 1.0
"""How long a key's effect is named, while no panel shows it."""
LINE_SHARE = 0.8
"""Of the picture's width, for a notice."""
UNDER_OVERLAY = "Your screen is recolored already, so this window does not recolor a second time."
KEYS = {"Space": "Pause", "S": "Split view", "H": "Hide the panel", "F": "Full screen", **pointing.KEYS}


def size_for(source: Source) -> Size:
    return WIDTH, HEIGHT + transport.HEIGHT * isinstance(source, Player)


class ViewerWindow:
    def __init__(self, window: Window, source: Source, controls: Controls):
        self._window, self._source, self._controls = window, source, controls
        self._stage = Stage(window, controls.settings)
        self._saving = saving.Saving(self._stage, controls.tell)
        self._transport, self._split = transport.Transport(), Split()
        self._pointing, self._swap_list = pointing.Pointing(window.inputs, controls), SwapList(controls)
        self._menu: SourceMenu | None = None
        self._panel_shown = True
        self._wants_calibration = self._sees_itself = False
        self._actions: dict[str, Callable[[], None]] = {
            "space": lambda: self._source.toggle_pause(),
            "s": self._split.toggle,
            "h": self._toggle_panel,
            "f": window.toggle_full_screen,
            "c": self._pointing.highlight,
            "w": self._pointing.swap,
            "escape": self._pointing.cancel,
            "q": window.request_close,
        }
        controls.naming = True

    def run(self) -> None:
        self._open_window()
        shown_words, changed = None, False
        while not self._window.closing:
            wait(0 if changed else POLL_SECONDS)
            self._take_input()
            self._brief_source()
            changed = self._stage.update(self._source.poll(), self._controls.settings)
            self._saving.update(changed=changed)
            words = self._controls.notice, self._source.trouble, self._status(), self._pointing.shows_name
            if changed or self._window.inputs.lively or words != shown_words:
                shown_words = words
                with self._window.frame(theme.PANE if self._panel_shown else theme.BACKDROP):
                    self._draw()

    def close(self, say: Notify) -> None:
        self._saving.close(say)
        self._controls.remember(say)
        self._source.close()

    def _open_window(self) -> None:
        window, source = self._window, self._source
        window.set_title(f"Rehue - {source.name}")
        window.fit_on_monitor()
        if isinstance(source, Screen):
            self._sees_itself = not source.desktop.leave_out(window.native)
            (width, height), region = window.size, source.region
            panel_width = round(panel.WIDTH * height / HEIGHT)
            size = min(width, region.width + panel_width), min(height, max(region.height, LEAST_HEIGHT))
            window.place(beside(region, size, source.desktop.monitors()))
        window.appear()
        if (covered := remote.recolored_region()) and covered.holds(*window.region.center):
            self._controls.enabled = False
            self._controls.tell(UNDER_OVERLAY, ERROR_SECONDS)

    def _take_input(self) -> None:
        for key in self._window.inputs.take_keys():
            self._press(key)
        if paths := self._window.inputs.take_dropped():
            with self._controls.showing_errors():
                self._switch_to(open_file(paths[0], self._controls.tell))
        if self._wants_calibration:
            self._calibrate()

    def _press(self, key: Key) -> None:
        if key.repeat and key.name not in ARROWS:
            return
        if key.shift and key.name in ARROWS:
            self._window.inputs.move_pointer(key)
        elif key.name in self._actions:
            self._actions[key.name]()
        elif change := self._controls.press(key):
            if not self._panel_shown:
                self._controls.tell(change, ECHO_SECONDS)
        else:
            self._saving.press(key.name)
            if isinstance(self._source, Player):
                transport.press(self._source, key.name)

    def _toggle_panel(self) -> None:
        self._panel_shown = not self._panel_shown

    def _switch_to(self, source: Source) -> None:
        self._source.close()
        self._source, self._controls.highlight = source, None
        self._stage.forget()
        self._window.set_title(f"Rehue - {source.name}")

    def _calibrate(self) -> None:
        self._wants_calibration = False
        if isinstance(self._source, Player) and not self._source.paused:
            self._source.toggle_pause()
        calibrate_in_place_of(self._window, self._controls)

    def _brief_source(self) -> None:
        self._source.mirror = self._controls.settings.mirror
        if isinstance(self._source, Screen) and self._sees_itself:
            self._source.blanked = self._window.region

    def _status(self) -> str:
        rate = self._stage.frame_rate
        return self._saving.status or ("Paused" if self._source.paused else f"{rate} fps" if rate > 1 else "")

    def _draw(self) -> None:
        room = Region(0, 0, *self._window.size)
        if self._panel_shown:
            room = self._draw_panes(room)
        if self._stage.frame:
            self._draw_picture(self._stage.area_within(room, self._source.pixel_aspect))
        line_width, foot = LINE_SHARE * room.width, (room.center[0], room.bottom - badges.MARGIN * self._window.scale)
        if trouble := self._source.trouble:
            badges.badge(trouble, room.center, (0.5, 0.5), line_width)
        recording = "" if self._panel_shown else self._saving.status
        if notice := self._pointing.prompt or self._controls.notice or recording:
            badges.badge(notice, foot, (0.5, 1), line_width)

    def _draw_panes(self, room: Region) -> Region:
        """Returns the room that they leave."""
        width, height = (round(side * self._window.scale) for side in (panel.WIDTH, transport.HEIGHT))
        # The window was cleared to its color: a software rasterizer takes milliseconds to fill it again.
        with widgets.pane("panel", room._replace(width=width), imgui.WindowFlags_.no_background):
            self._draw_panel()
        room = room._replace(x=width, width=max(1, room.width - width))
        if isinstance(self._source, Player):
            room = room._replace(height=max(1, room.height - height))
            self._transport.draw(self._source, room._replace(y=room.bottom, height=height))
        return room

    def _draw_panel(self) -> None:
        controls = self._controls
        self._wants_calibration = panel.essentials(self._window, controls, self._status())
        if imgui.collapsing_header("What color is this?"):
            panel.colors(controls, "Click a color in the picture to highlight all of it.")
        if self._swap_list.draw("Or point at it and press W, again for its next look."):
            self._pointing.choosing_swap = True
        if imgui.collapsing_header("Source and view"):
            self._menu = self._menu or SourceMenu()
            if chosen := self._menu.draw(self._source):
                self._switch_to(chosen)
            if self._source.camera_number is not None:
                panel.setting(controls, "mirror")
            self._split.draw_controls()
        else:
            self._menu = None  # the cameras are listed anew at each unfolding
        panel.fine_tuning(controls)
        self._saving.draw()
        panel.key_list(KEYS | saving.KEYS | (transport.KEYS if isinstance(self._source, Player) else {}))

    def _draw_picture(self, area: Region) -> None:
        controls, io = self._controls, imgui.get_io()
        x, y = io.mouse_pos.x, io.mouse_pos.y
        pointed = None if io.want_capture_mouse else self._stage.color_at(area, x, y)
        controls.under_pointer = pointed or controls.under_pointer
        original = controls.shows_original(self._window.inputs.held)
        divided = self._split.shown and not original
        if divided and self._split.draw_divider(area, self._window.scale, hovering=pointed is not None):
            pointed = None
        if pointed:
            self._pointing.draw(pointed, x, y)
        original_share = 1 if original else self._split.original_share
        self._stage.draw(area, original_share=original_share, highlight=controls.highlight)
