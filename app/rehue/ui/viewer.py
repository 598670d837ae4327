"""The window that shows a camera, a file, the screen or the demo, with the panel beside it."""

import time
from collections.abc import Callable
from pathlib import Path

from rehue.errors import RehueError
from rehue.media.camera import Camera
from rehue.media.camera_devices import Device, list_cameras
from rehue.media.demo import Demo
from rehue.media.screen.regions import Region, beside
from rehue.media.screen.source import Screen
from rehue.media.sources import Source
from rehue.media.video.player import Player
from rehue.settings import Settings
from rehue.ui import panel, saving, transport, widgets
from rehue.ui.calibration import calibrate
from rehue.ui.controls import Controls
from rehue.ui.opening import open_file, open_source
from rehue.ui.stage import Stage
from rehue.ui.toolkit import glfw, imgui
from rehue.ui.window import Key, Window, wait

SIZE = 1280 + panel.WIDTH, 720
POLL_SECONDS = 0.004
NAME_SECONDS = 3.0
"""How long a color's name stays after the pointer has stopped."""
KEYS = {
    "Space": "Pause",
    "S": "Split view",
    "H": "Hide the panel",
    "F": "Full screen",
    "Shift+arrows": "Move the pointer",
    "C": "Highlight its color",
}
ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


def view(name: str | None, settings: Settings, warn: Callable[[str], None], wanted: Region | int | None = None) -> None:
    controls = Controls(settings)
    show(open_source(name, wanted, controls.tell), controls, warn)


def show(source: Source, controls: Controls, warn: Callable[[str], None]) -> None:
    """Takes over the source, and closes it."""
    viewer = None
    try:
        with Window("Rehue", (SIZE[0], SIZE[1] + transport.HEIGHT * isinstance(source, Player))) as window:
            viewer = Viewer(window, source, controls)
            try:
                viewer.run()
            finally:
                viewer.saving.close()
                if failure := controls.remember():
                    warn(failure)
    finally:
        (viewer.source if viewer else source).close()


class Viewer:
    def __init__(self, window: Window, source: Source, controls: Controls):
        self.window, self.source, self.controls = window, source, controls
        self.stage = Stage(window, controls.settings)
        self.saving = saving.Saving(self.stage, controls)
        self._transport = transport.Transport()
        self._panel_shown, self._split_shown, self._split = True, False, 0.5
        self._dragging = self._wants_calibration = self._quitting = False
        self._cameras: list[Device] | None = None
        self._sees_itself = False
        controls.naming = True

    def run(self) -> None:
        window, controls = self.window, self.controls
        self._open_window()
        words, changed = None, False
        while not (window.closing or self._quitting):
            wait(0 if changed else POLL_SECONDS)
            for key in window.take_keys():
                self._press(key)
            if window.dropped:
                self._open_dropped()
            if self._wants_calibration:
                self._calibrate()
            self._brief_source()
            changed = self.stage.update(self.source.poll(), controls.settings)
            self.saving.update(changed=changed)
            last_words, words = (words, (controls.notice, self.source.trouble, self._status(), self._names_pointer()))
            if changed or window.lively or words != last_words:
                with window.frame():
                    self._draw()

    def _open_window(self) -> None:
        window = self.window
        window.set_title(f"Rehue - {self.source.name}")
        window.fit_on_monitor()
        if isinstance(self.source, Screen):
            desktop, region = self.source.desktop, self.source.region
            self._sees_itself = not desktop.leave_out(window.native)
            size = (
                min(window.size[0], region.width + round(panel.WIDTH * window.size[1] / SIZE[1])),
                min(window.size[1], max(region.height, 560)),
            )
            window.place(Region(*beside(region, size, desktop.monitors()), *size))
        window.set_visible(True)

    def _brief_source(self) -> None:
        if isinstance(self.source, Camera):
            self.source.mirror = self.controls.settings.mirror
        elif isinstance(self.source, Screen) and self._sees_itself:
            self.source.blanked = self.window.region

    def _switch_to(self, source: Source) -> None:
        self.source.close()
        self.source, self.controls.highlight = source, None
        self.stage.forget()
        self.window.set_title(f"Rehue - {source.name}")

    def _open_dropped(self) -> None:
        path, self.window.dropped = Path(self.window.dropped[0]), []
        try:
            self._switch_to(open_file(path, self.controls.tell))
        except RehueError as error:
            self.controls.tell(str(error), 8)

    def _calibrate(self) -> None:
        self._wants_calibration = False
        if isinstance(self.source, Player) and not self.source.paused:
            self.source.toggle_pause()
        self.window.set_visible(False)
        self.controls.adopt(calibrate(self.controls.settings))
        self.window.set_visible(True)

    def _press(self, key: Key) -> None:
        controls = self.controls
        if key.shift and key.name in ARROWS:
            self._nudge_pointer(*ARROWS[key.name], far=key.repeat)
        elif key.repeat and key.name not in ARROWS:
            return
        elif (change := controls.press(key)) and not self._panel_shown:
            controls.tell(change, 1)
        elif key.name == "space":
            self.source.toggle_pause()
        elif key.name == "s":
            self._split_shown = not self._split_shown
        elif key.name == "h":
            self._panel_shown = not self._panel_shown
        elif key.name == "f":
            self.window.toggle_full_screen()
        elif key.name == "c":
            controls.highlight = None if controls.highlight else controls.under_pointer
        elif key.name == "escape":
            controls.highlight = None
        elif key.name == "q":
            self._quitting = True
        elif key.name in ("p", "r"):
            self.saving.press(key.name)
        elif isinstance(self.source, Player):
            transport.press(self.source, key.name)

    def _nudge_pointer(self, across: int, down: int, *, far: bool) -> None:
        window = self.window
        x, y = glfw.get_cursor_pos(window.handle)
        if not Region(0, 0, *window.size).holds(x, y):
            x, y = (side / 2 for side in window.size)
        x, y = x + across * (12 if far else 2), y + down * (12 if far else 2)
        glfw.set_cursor_pos(window.handle, x, y)
        window.activate()
        imgui.get_io().add_mouse_pos_event(x, y)  # glfw reports no move that it made itself
        window.pointer_moved_at = time.monotonic()

    def _status(self) -> str:
        rate = self.stage.frame_rate
        return self.saving.status or ("Paused" if self.source.paused else f"{rate} fps" if rate > 1 else "")

    def _names_pointer(self) -> bool:
        return self.controls.naming and time.monotonic() - self.window.pointer_moved_at < NAME_SECONDS

    def _draw(self) -> None:
        window = self.window
        room = Region(0, 0, *window.size)
        if self._panel_shown:
            width = round(panel.WIDTH * window.scale)
            with widgets.pane("panel", room._replace(width=width)):
                self._draw_panel()
            room = room._replace(x=width, width=max(1, room.width - width))
            if isinstance(self.source, Player):
                height = round(transport.HEIGHT * window.scale)
                room = room._replace(height=max(1, room.height - height))
                self._transport.draw(self.source, room._replace(y=room.bottom, height=height))
        if self.stage.frame:
            self._draw_picture(self.stage.area_within(room, self.source.pixel_aspect))
        middle, margin = room.x + room.width / 2, 16 * window.scale
        if trouble := self.source.trouble:
            widgets.badge(trouble, (middle, room.height / 2), (0.5, 0.5), 0.8 * room.width)
        if notice := self.controls.notice or ("" if self._panel_shown else self.saving.status):
            widgets.badge(notice, (middle, room.bottom - margin), (0.5, 1), 0.8 * room.width)

    def _draw_picture(self, area: Region) -> None:
        controls, io = self.controls, imgui.get_io()
        x, y = io.mouse_pos.x, io.mouse_pos.y
        pointed = None if io.want_capture_mouse else self.stage.color_at(area, x, y)
        controls.under_pointer = pointed or controls.under_pointer
        original = "o" in self.window.held or not controls.enabled
        on_divider = self._split_shown and not original and self._draw_divider(area, x, hovering=pointed is not None)
        if pointed and not on_divider:
            if imgui.is_mouse_clicked(0):
                controls.highlight = None if controls.highlight else pointed
                if controls.highlight:
                    controls.tell(f"Highlighting {widgets.describe(pointed)}. Click again, or press Esc, to show all.")
            if self._names_pointer():
                widgets.pointer_badge(pointed, x, y)
        self.stage.draw(
            area, original_share=1 if original else self._split * self._split_shown, highlight=controls.highlight
        )

    def _draw_divider(self, area: Region, pointer_x: float, *, hovering: bool) -> bool:
        """Returns whether the pointer is on it."""
        scale = self.window.scale
        near = hovering and abs(pointer_x - area.x - self._split * area.width) < 14 * scale
        self._dragging = imgui.is_mouse_down(0) and (self._dragging or (near and imgui.is_mouse_clicked(0)))
        if self._dragging:
            self._split = min(max((pointer_x - area.x) / area.width, 0), 1)
        if near or self._dragging:
            imgui.set_mouse_cursor(imgui.MouseCursor_.resize_ew)
        x = round(area.x + self._split * area.width)
        widgets.outline(Region(x, area.y, 0, area.height), 2 * scale)
        widgets.badge("<  >", (x, area.y + area.height / 2), (0.5, 0.5))
        widgets.badge("Original", (x - 10 * scale, area.y + 10 * scale), (1, 0))
        widgets.badge("Recolored", (x + 10 * scale, area.y + 10 * scale), (0, 0))
        return near or self._dragging

    def _draw_panel(self) -> None:
        controls = self.controls
        self._wants_calibration = panel.essentials(self.window, controls, self._status())
        if imgui.collapsing_header("What color is this?"):
            panel.colors(controls, "Click a color in the picture to highlight all of it.")
        if imgui.collapsing_header("Source and view"):
            self._draw_sources()
            self._split_shown = widgets.toggle("Split view", self._split_shown)
            if self._split_shown:
                self._split = widgets.percent("Original", self._split)
        else:
            self._cameras = None  # they are listed anew at each unfolding
        panel.fine_tuning(controls)
        self.saving.draw()
        panel.key_list(KEYS | saving.KEYS | (transport.KEYS if isinstance(self.source, Player) else {}))

    def _draw_sources(self) -> None:
        if self._cameras is None:
            self._cameras = list_cameras()
        options: dict[Device | str | None, str] = {each: each.name for each in self._cameras}
        current = (
            self.source.device if isinstance(self.source, Camera) else "demo" if isinstance(self.source, Demo) else None
        )
        chosen = widgets.choose(
            "Source", current, options | {"demo": "Demo"}, otherwise=self.source.name.encode(errors="replace").decode()
        )
        if chosen != current:
            self._switch_to(Camera(chosen.number) if isinstance(chosen, Device) else Demo())
        widgets.hint("Or drop a video or picture on this window.")
        if isinstance(self.source, Camera):
            panel.setting(self.controls, "mirror")
