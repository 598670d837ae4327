"""The page "Camera and files": the camera, a file to look at, and files to convert."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from rehue import log
from rehue.desktop import system
from rehue.desktop.dialogs import Dialog, Wanted, open_dialog
from rehue.desktop.program import Started
from rehue.errors import RehueError
from rehue.files import is_folder
from rehue.settings import flags_for
from rehue.ui import remembered
from rehue.ui.controls.state import Controls
from rehue.ui.home.converting import Converting
from rehue.ui.toolkit import buttons, icons, imgui, labels, layout, theme
from rehue.ui.toolkit.window import Window

MIN_TILE_WIDTH = 330


class Use(NamedTuple):
    label: str
    detail: str
    icon: str


WATCHING = {
    "camera": Use("Watch the camera", "Check fruit, wires or clothes, live", icons.VIDEO),
    "open": Use("Open a picture or video", "Compare, zoom in and name colors", icons.PICTURE),
    "window": Use("Watch a window", "A recolored copy of another window", icons.WINDOW),
}
CONVERTING = {
    "convert": Use("Convert files", "Pictures and videos", icons.FILES),
    "folder": Use("Convert a folder", "With all that is in it", icons.FOLDER),
}
OPENING = "Opening a window..."
NO_DIALOG = "This system has no file dialog (install zenity for one). Drop files here, or type a path and press Enter."

Then = Callable[[list[Path]], None]


class Question(NamedTuple):
    dialog: Dialog | None
    """Without one, the path is typed."""
    then: Then


class Uses:
    def __init__(self, window: Window, controls: Controls):
        self._window, self._controls = window, controls
        # Where the screen is shared by portal, the overlay may be impossible, and a recolored copy stands in for it.
        self._watching = {name: use for name, use in WATCHING.items() if name != "window" or system().shares_by_portal}
        last = remembered.last_use()
        self.last = last if last in self._watching | CONVERTING else None
        self._converting = Converting(controls)
        self._question: Question | None = None
        self._viewers: list[Started] = []
        self._dropped: list[Path] = []
        self._typed = self._failure = ""
        self._seen: object = None

    @property
    def shown(self) -> object:
        """It changes when there is something new to draw."""
        return self._failure, self._question, self._converting.shown

    def begin(self, use: str) -> None:
        self.last, self._failure, self._dropped = use, "", []
        remembered.note(use=use)
        match use:
            case "camera":
                self._view("camera")
            case "window":
                self._view("screen")
            case "open":
                self._ask(WATCHING[use].label, "file", self._open)
            case _:
                self._ask(CONVERTING[use].label, "folder" if use == "folder" else "files", self._converting.start)

    def update(self) -> bool:
        """Returns whether files were dropped."""
        dropped = self._window.inputs.take_dropped()
        self._dropped = dropped or self._dropped
        for viewer in [each for each in self._viewers if each.exit_code is not None]:
            self._viewers.remove(viewer)
            if failure := viewer.failure:
                self._fail(failure)
                self._controls.notices.tell("")
        try:
            if self._question and self._question.dialog and (paths := self._question.dialog.poll()) is not None:
                self._answer(paths)
        except RehueError as error:
            self._answer([])
            self._fail(str(error))
        return bool(dropped)

    def close(self) -> None:
        self._answer([])
        self._converting.close()

    def draw(self) -> None:
        labels.title("Camera and files")
        layout.space(layout.CARD_GAP)
        with layout.card("watching"):
            labels.heading("Look at something")
            self._draw_tiles(self._watching)
        layout.space(layout.CARD_GAP)
        with layout.card("copies"):
            labels.heading("Make recolored copies")
            self._draw_tiles(CONVERTING)
            if buttons.button("Save copies elsewhere...", icons.FOLDER):
                self._ask("Save the copies in", "folder", self._converting.save_in)
            imgui.same_line()
            imgui.align_text_to_frame_padding()
            labels.text(f"They go {self._converting.place}.", theme.palette().muted)
        layout.space(layout.CARD_GAP)
        news = self._failure, self._dropped, self._question, bool(self._converting.shown)
        if news != self._seen and any(news):  # in a small window, it lies out of sight
            imgui.set_scroll_here_y(0.3)
        self._seen = news
        if self._question and not self._question.dialog:
            self._draw_path_entry()
        if self._failure:
            labels.notice("failure", self._failure)
        if self._dropped:
            self._draw_dropped(self._dropped)
        self._converting.draw()
        if not (self._dropped or self._converting.shown):
            labels.drop_zone("Or drop pictures, videos or a folder on this window")

    def _draw_tiles(self, uses: dict[str, Use]) -> None:
        for (name, use), width in zip(uses.items(), layout.columns(len(uses), MIN_TILE_WIDTH), strict=True):
            if buttons.tile(*use, width, "Enter" * (name == self.last)):
                self.begin(name)

    def _draw_path_entry(self) -> None:
        with labels.banner("info", NO_DIALOG, name="path"):
            entered, self._typed = imgui.input_text("##path", self._typed, imgui.InputTextFlags_.enter_returns_true)
        if entered:
            path = Path(os.path.expanduser(self._typed))  # noqa: PTH111 (Path's own raises on an unknown user)
            self._answer([path] if self._typed else [])

    def _draw_dropped(self, paths: list[Path]) -> None:
        actions: dict[str, Then | None] = {"Convert": self._converting.start, "Never mind": None}
        if len(paths) == 1 and not is_folder(paths[0]):
            actions = {"Open": self._open, **actions}
        with labels.banner("info", paths[0].name if len(paths) == 1 else f"{len(paths)} files", name="dropped"):
            for label, action in actions.items():
                if buttons.button(label, kind="main" if action else "plain"):
                    self._answer([])
                    self._dropped, self._failure = [], ""
                    if action:
                        action(paths)
                imgui.same_line()

    def _ask(self, title: str, wanted: Wanted, then: Then) -> None:
        self._answer([])
        self._question = Question(open_dialog(title, wanted), then)

    def _answer(self, paths: list[Path]) -> None:
        question, self._question = self._question, None
        if question and question.dialog:
            question.dialog.close()
        if question and paths:
            question.then(paths)

    def _fail(self, words: str) -> None:
        log.error(words)
        self._failure = words

    def _open(self, paths: list[Path]) -> None:
        self._view(str(paths[0].absolute()))

    def _view(self, source: str) -> None:
        with self._controls.notices.showing_errors():
            self._viewers.append(Started("view", source, *flags_for(self._controls.store.beyond_file())))
            self._controls.notices.tell(OPENING)
