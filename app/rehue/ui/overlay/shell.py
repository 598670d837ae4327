"""The overlay on GNOME's Wayland. The extension starts this module, and draws with the tables that it sends."""

import signal
import time
from contextlib import suppress
from functools import cache, lru_cache

import numpy as np

from rehue import __version__, log
from rehue.catalog import title_of
from rehue.color.names import Rgb8, describe
from rehue.desktop.gnome.caller import BEAT_SECONDS, CALLER_FD, SHELL_FD, Caller, inherited
from rehue.desktop.gnome.desktop import ShellDesktop
from rehue.desktop.status import Status
from rehue.errors import RehueError
from rehue.frames import RgbFrame
from rehue.gpu.steps import pattern_uniforms
from rehue.methods import method_named
from rehue.regions import Region
from rehue.settings import Settings
from rehue.sources.screen import Screen
from rehue.ui.controls.state import Controls
from rehue.ui.overlay import choose_screen, run
from rehue.ui.overlay.presenter import Look, Presenter
from rehue.ui.picture.eyedropper import RADIUS, color_meant
from rehue.ui.picture.stage import Stage
from rehue.ui.remote import only_overlay
from rehue.ui.toolkit.window import Window

NODES = 52  # 5 codes apart, so that every node is a whole code, and a color that should stay does
TABLE_SECONDS = 0.05
"""The shell gets a new table at most this often."""
HIDDEN_SIZE = 16, 16
SUSPENDED = Status("paused", "The command that started it is suspended.")


@cache
def node_colors() -> RgbFrame:
    """Laid out as `gnome/screen.glsl` reads them."""
    green, blue, red = np.mgrid[:NODES, :NODES, :NODES].astype(np.uint8) * np.uint8(255 // (NODES - 1))
    return RgbFrame.from_channels(np.stack([red, green, blue], axis=-1).reshape(NODES, NODES**2, 3))


def refusal_of(method: str, instead: str) -> str | None:
    if method_named(method).is_color_map:
        return None
    return f"{title_of(method)} cannot run on GNOME's Wayland, since it is no color table. Using {title_of(instead)}."


@lru_cache(maxsize=1)
def uniforms_for(
    settings: Settings, zoom: float, original: bool, highlight: Rgb8 | None, subpixel_order: int
) -> dict[str, float]:
    """Vectors go part by part: see `extension.shader`."""
    uniforms = {
        **pattern_uniforms(settings, zoom),
        **({} if settings.patterns else {"pattern_severity": 0}),
        "subpixel_order": subpixel_order if method_named(settings.method).ignores_fringes else 0,
        "recoloring": not original,
        "highlighting": bool(highlight),
        "chosen": tuple(each / 255 for each in highlight or (0, 0, 0)),
    }
    floats: dict[str, float] = {}
    for name, value in uniforms.items():
        parts = np.array(value, float)
        floats |= {f"{name}_{at}" if parts.ndim else name: float(part) for at, part in enumerate(parts.flat)}
    return floats


class TableStage(Stage):
    def table(self) -> bytes:
        with self._window.current():
            return self._pipeline.map_colors(node_colors()).pixels.tobytes()


class ShellPresenter(Presenter):
    stage: TableStage

    def __init__(self, desktop: ShellDesktop, screen: Screen, stage: TableStage, caller: Caller):
        super().__init__(screen, stage)
        self._desktop, self._caller = desktop, caller
        self._settings = Settings()
        self._sent: dict[str, object] = {}
        self._table_is_stale, self._table_at, self._beat_at = True, 0.0, 0.0

    def update(self, controls: Controls, *, watched: bool) -> bool:
        if refusal := refusal_of(controls.settings.method, self._settings.method):
            controls.change(method=self._settings.method)
            controls.notices.complain(refusal)
        self._settings = settings = controls.settings
        self._desktop.samples.wanted = watched or method_named(settings.method).analyzes or bool(self.screen.trouble)
        changed = super().update(controls, watched=watched)
        self._table_is_stale |= changed
        return changed

    def color_at(self, x: int, y: int) -> Rgb8 | None:
        """From the screen itself, since a busy one is sampled seldom."""
        around = Region(x - RADIUS, y - RADIUS, 2 * RADIUS + 1, 2 * RADIUS + 1).overlap(self.screen.region)
        if not (around and around.holds(x, y)) or (pixels := self._desktop.peek(around)) is None:
            return None
        rows, columns = Region(x, y, 1, 1).slices_within(around, len(pixels) / around.height)
        return color_meant(RgbFrame(pixels, "BGR1"), columns.start, rows.start)

    def show(self, look: Look, *, changed: bool) -> Status:
        if self._caller.is_stalled:
            self.hide()
            return SUSPENDED
        now, label = time.monotonic(), look.label
        if self._table_is_stale and now - self._table_at > TABLE_SECONDS:
            self._table_is_stale, self._table_at = False, now
            self._send_if_new("table", self.stage.table(), nodes=NODES)
        uniforms = uniforms_for(
            self._settings, self._desktop.zoom, look.original, look.highlight, self.stage.subpixel_order
        )
        self._send_if_new(
            "show", region=self.screen.region, parts=self.screen.region.without(look.spared), uniforms=uniforms
        )
        text, x, y = (describe(label.color), label.x, label.y) if label else ("", 0, 0)
        self._send_if_new("label", text=text, x=x, y=y)
        if now - self._beat_at > BEAT_SECONDS:
            self._beat_at = now
            self._desktop.send("beat")
        return self._desktop.status

    def hide(self) -> None:
        if self._sent.pop("show", None):
            self._desktop.send("hide")

    def announce(self, words: str) -> None:
        if words:
            self._desktop.send("announce", text=words)

    def _send_if_new(self, kind: str, data: bytes = b"", **fields: object) -> None:
        if self._sent.get(kind) != (data, fields):
            self._sent[kind] = data, fields
            self._desktop.send(kind, data, **fields)


def serve(caller: Caller, desktop: ShellDesktop) -> None:
    settings, wanted, with_panel = caller.request()
    if refusal := refusal_of(settings.method, Settings.method):
        settings = settings.changed(method=Settings.method)
        caller.say(refusal)
    with only_overlay({"on": True, "wanted": wanted, "panel": with_panel}, caller.say) as mailbox:
        if mailbox and (screen := choose_screen(desktop, wanted, mailbox, caller.say)):
            controls = Controls(settings)
            controls.notices.complain(refusal or "")
            with Window("Rehue overlay", HIDDEN_SIZE) as hidden:  # for its OpenGL context
                presenter = ShellPresenter(desktop, screen, TableStage(hidden, settings), caller)
                run(presenter, controls, mailbox, with_panel=with_panel, say=caller.say)


def main() -> None:
    log.start(__version__, "overlay, for GNOME Shell")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    caller = Caller(inherited(CALLER_FD))
    with suppress(KeyboardInterrupt):
        try:
            with ShellDesktop(inherited(SHELL_FD)) as desktop:
                serve(caller, desktop)
        except RehueError as error:
            caller.finish(error)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # the caller is about to go
    caller.finish()


if __name__ == "__main__":
    main()
