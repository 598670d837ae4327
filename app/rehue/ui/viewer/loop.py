"""The viewer's loop: take input, poll the source, and draw if anything has changed."""

from collections.abc import Callable
from pathlib import Path

from rehue import log
from rehue.errors import Notify
from rehue.pipeline import warm_up
from rehue.regions import Region, beside
from rehue.sources.base import Source
from rehue.sources.player import Player
from rehue.sources.screen import Screen
from rehue.sources.still import Still
from rehue.ui.calibration import calibrate_in_place_of
from rehue.ui.controls.sections import PANEL_WIDTH
from rehue.ui.controls.state import KEYS as SHARED_KEYS
from rehue.ui.controls.state import Controls
from rehue.ui.picture import saving
from rehue.ui.picture.stage import Stage
from rehue.ui.sparing import Sparing
from rehue.ui.toolkit import badges, icons, imgui, pen, theme
from rehue.ui.toolkit.inputs import ARROWS, Key
from rehue.ui.toolkit.notices import Notice, float_notice
from rehue.ui.toolkit.session import wait
from rehue.ui.toolkit.theme import px
from rehue.ui.toolkit.window import Window
from rehue.ui.viewer import bar, pointing, transport
from rehue.ui.viewer.folder import Folder
from rehue.ui.viewer.opening import open_file
from rehue.ui.viewer.panel import Panel
from rehue.ui.viewer.split import Split
from rehue.ui.viewer.zoom import Zoom

SIZE = 1280 + PANEL_WIDTH, 720 + bar.HEIGHT
MIN_HEIGHT = 560  # for the panel
POLL_SECONDS, RESTING_SECONDS = 0.004, 0.05
LINE_SHARE = 0.8
"""Of the picture's width, for a source's trouble."""
UNDER_OVERLAY = Notice("info", "These are your screen's colors. Click this window for its own, and for the original.")
KEYS = {
    "Space": "Pause",
    "+  -": "Zoom, as the wheel does",
    "Arrows": "Move a zoomed picture",
    "Z": "Show the whole picture",
    "Page Up, Down": "Another picture",
    "S": "Split view",
    "A, D": "Move its divider",
    "H": "Hide the panel",
    "F": "Full screen",
    **pointing.KEYS,
    **saving.KEYS,
}


class ViewerWindow:
    def __init__(self, window: Window, source: Source, controls: Controls, picture: Path | None):
        self._window, self._source, self._controls = window, source, controls
        self._folder = Folder(picture) if picture else None
        self._stage, self._sparing = Stage(window, controls.settings), Sparing(window)
        self._saving = saving.Saving(self._stage, controls.notices)
        self._zoom, self._split = zoom, split = Zoom(), Split()
        self._pointing = pointing.Pointing(window.inputs, controls, self._stage)
        self._pressed: list[Key] = []
        """By the bar's buttons, which must not act in the middle of a frame."""
        self._panel = Panel(controls, self._pointing)
        self._bar = bar.Bar(zoom, split, self._saving, lambda name: self._pressed.append(Key(name)))
        self._panel_shown, self._sees_itself = True, False
        self._actions: dict[str, Callable[[], None]] = {
            "space": lambda: self._source.toggle_pause(),
            **dict.fromkeys("+=", lambda: zoom.magnify(1)),
            "-": lambda: zoom.magnify(-1),
            "z": zoom.fit,
            "page up": lambda: self._step(-1),
            "page down": lambda: self._step(1),
            "s": split.toggle,
            "a": lambda: split.move(-1),
            "d": lambda: split.move(1),
            "h": self._toggle_panel,
            "f": window.toggle_full_screen,
            "c": self._pointing.highlight,
            "w": self._pointing.swap,
            "escape": self._pointing.cancel,
            "q": window.request_close,
        }
        controls.naming = True

    def run(self) -> None:
        with self._window.current():
            warm_up(self._window.gpu)
        self._open_window()
        shown_words, changed = None, False
        while not self._window.closing:
            at_rest = isinstance(self._source, Still) and self._stage.settled and not self._window.inputs.lively
            pause = RESTING_SECONDS if at_rest and not self._saving.status else POLL_SECONDS
            wait(0 if changed else pause)
            self._take_input()
            self._configure_source()
            self._sparing.update()
            changed = self._stage.update(self._source.poll(), self._controls.settings)
            self._saving.update(changed=changed)
            words = self._notice(), self._source.trouble, self._status(), self._pointing.shows_name
            if words != shown_words:
                shown_words = words
                log.info(self._source.trouble or "")
                self._window.inputs.stir()
            if changed or self._window.needs_frame:
                # The panes have the backdrop's color: a software rasterizer takes milliseconds to fill them.
                with self._window.frame(theme.srgb(theme.palette().card if self._panel_shown else theme.DARK.backdrop)):
                    self._draw()

    def close(self, say: Notify) -> None:
        self._sparing.release()
        self._saving.close(say)
        self._controls.store.save(say)
        self._source.close()

    def _open_window(self) -> None:
        window, source = self._window, self._source
        window.set_title(f"Rehue - {source.name}")
        window.fit_on_monitor()
        if isinstance(source, Screen):
            self._sees_itself = not source.desktop.leave_out(window.native)
            (width, height), region = window.size, source.region
            panel_width = round(PANEL_WIDTH * height / SIZE[1])
            size = min(width, region.width + panel_width), min(height, max(region.height + bar.HEIGHT, MIN_HEIGHT))
            window.place(beside(region, size, source.desktop.monitors()))
        window.appear()

    def _take_input(self) -> None:
        pressed, self._pressed = self._pressed, []
        for key in pressed + self._window.inputs.take_keys():
            self._press(key)
        if paths := self._window.inputs.take_dropped():
            with self._controls.notices.showing_errors():
                source = open_file(paths[0], self._controls.notices.tell)
                self._switch_to(source, Folder(paths[0]) if isinstance(source, Still) else None)
        if self._panel.wants_test:
            self._calibrate()

    def _press(self, key: Key) -> None:
        if key.name in ARROWS:
            self._press_arrow(key)
        elif key.repeat:
            return
        elif key.name in self._actions:
            self._actions[key.name]()
        elif change := self._controls.press(key):
            self._controls.notices.tell(change)
        else:
            self._saving.press(key.name)
            if isinstance(self._source, Player):
                transport.press(self._source, key.name)

    def _press_arrow(self, key: Key) -> None:
        if key.shift:
            self._window.inputs.move_pointer(key)
        elif self._zoom.factor > 1:
            self._zoom.pan(*ARROWS[key.name])
        elif self._folder and key.name in ("left", "right") and not key.repeat:
            self._step(ARROWS[key.name][0])
        elif isinstance(self._source, Player):
            transport.press(self._source, key.name)

    def _toggle_panel(self) -> None:
        self._panel_shown = not self._panel_shown
        self._controls.notices.tell("" if self._panel_shown else "H shows the panel again.")

    def _step(self, steps: int) -> None:
        """A picture that cannot be read is named, and the next step passes it."""
        if self._folder and len(self._folder) > 1:
            notices = self._controls.notices
            notices.tell("")
            with notices.showing_errors():
                self._switch_to(open_file(self._folder.step(steps), notices.tell), self._folder)

    def _switch_to(self, source: Source, folder: Folder | None = None) -> None:
        self._source.close()
        self._source, self._folder, self._controls.highlight = source, folder, None
        self._stage.forget()
        self._zoom.fit()
        self._window.set_title(f"Rehue - {source.name}")

    def _calibrate(self) -> None:
        self._panel.wants_test = False
        if isinstance(self._source, Player) and not self._source.paused:
            self._source.toggle_pause()
        calibrate_in_place_of(self._window, self._controls)

    def _configure_source(self) -> None:
        self._source.mirror = self._controls.settings.mirror
        if isinstance(self._source, Screen) and self._sees_itself:
            self._source.blanked = self._window.region

    def _status(self) -> str:
        rate = self._stage.frame_rate
        return self._saving.status or ("Paused" if self._source.paused else f"{rate} fps" if rate > 1 else "")

    def _notice(self) -> Notice | None:
        recording = Notice("info", self._saving.status) if self._saving.status and not self._panel_shown else None
        lasting = UNDER_OVERLAY if self._sparing.is_recolored else recording
        return self._pointing.prompt or self._controls.notices.current or lasting

    def _draw(self) -> None:
        room = Region(0, 0, *self._window.size)
        if self._panel_shown:
            room = self._draw_panes(room)
        if self._stage.frame:
            fitted = self._stage.area_within(room, self._source.pixel_aspect)
            longest_side = max(self._window.viewport_of(fitted)[2:])
            self._zoom.place(fitted, room, self._window.gpu.largest_side / (longest_side + 1))
            self._draw_picture()
        if self._panel_shown:
            for margin in room.without([self._zoom.shown] if self._stage.frame else []):
                badges.fill(margin.x, margin.y, margin.right, margin.bottom, pen.packed(theme.palette().backdrop))
        if trouble := self._source.trouble:
            badges.badge(f"{icons.FAILURE}  {trouble}", room.center, (0.5, 0.5), LINE_SHARE * room.width)
        float_notice(self._notice(), room)

    def _draw_panes(self, whole: Region) -> Region:
        """Returns the room that they leave."""
        side = whole._replace(width=px(PANEL_WIDTH))
        keys = KEYS | (transport.KEYS if isinstance(self._source, Player) else {}) | SHARED_KEYS
        if chosen := self._panel.draw(side, self._source, keys):
            self._switch_to(chosen)
        room = Region(side.width, 0, max(1, whole.width - side.width), max(1, whole.height - px(bar.HEIGHT)))
        self._bar.draw(room._replace(y=room.bottom, height=px(bar.HEIGHT)), self._source, self._folder, self._status())
        return room

    def _draw_picture(self) -> None:
        """Where the overlay recolors this window, it is given the original."""
        controls, zoom, io = self._controls, self._zoom, imgui.get_io()
        x, y = io.mouse_pos.x, io.mouse_pos.y
        hovering = not io.want_capture_mouse and zoom.shown.holds(x, y)
        original = controls.shows_original(self._window.inputs.held) or self._sparing.is_recolored
        if self._split.shown and not original:
            hovering &= not self._split.draw_divider(zoom.shown, self._window.scale, hovering=hovering)
        elif original and not self._sparing.is_recolored:
            badges.badge("Original", (zoom.shown.center[0], zoom.shown.y + px(theme.GAP)), (0.5, 0))
        controls.under_pointer = self._stage.color_at(zoom.area, x, y) if hovering else None
        if controls.under_pointer and self._pointing.shows_name:
            badges.pointer_badge(controls.under_pointer, x, y)
        self._pointing.follow_mouse(zoom, hovering=hovering)
        share = 1 if original else self._split.original_share(zoom.area, zoom.shown)
        boxes = [Region(*self._window.viewport_of(zoom.shown))]
        self._stage.draw(zoom.area, original_share=share, highlight=controls.highlight, boxes=boxes)
