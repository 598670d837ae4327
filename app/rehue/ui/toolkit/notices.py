"""The latest thing that a process has to tell its user, for as long as it takes to read."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from rehue import log
from rehue.errors import Notify, RehueError, quietly
from rehue.regions import Region
from rehue.ui.toolkit import displayable, imgui, labels, layout, pen
from rehue.ui.toolkit.labels import Tone
from rehue.ui.toolkit.theme import PADDING, px

MIN_SECONDS, FAILURE_SECONDS, CHARACTERS_A_SECOND = 2.5, 10.0, 20
MAX_WIDTH, FRAME_WIDTH = 560, 60
FLOATING = layout.FIXED | layout.Flags.no_background | layout.Flags.no_inputs | layout.Flags.tooltip


class Notice(NamedTuple):
    tone: Tone
    words: str


def reading_seconds(words: str) -> float:
    return max(MIN_SECONDS, len(words) / CHARACTERS_A_SECOND)


class Notices:
    def __init__(self, relay: Notify = quietly):
        """`relay` hears each one too."""
        self._relay = relay
        self._notice: Notice | None = None
        self._until = 0.0

    @property
    def current(self) -> Notice | None:
        return self._notice if time.monotonic() < self._until else None

    @property
    def complaint(self) -> str:
        return notice.words if (notice := self.current) and notice.tone == "failure" else ""

    def tell(self, words: str, tone: Tone = "info") -> None:
        """No words end the notice. What is told this way stays out of the log: it may name a color on the screen."""
        self._notice = Notice(tone, displayable(words)) if words else None
        self._relay(words)
        self._until = time.monotonic() + max(reading_seconds(words), FAILURE_SECONDS * (tone == "failure"))

    def confirm(self, words: str) -> None:
        log.info(words)
        self.tell(words, "success")

    def complain(self, words: str) -> None:
        log.error(words)
        self.tell(words, "failure")

    @contextmanager
    def showing_errors(self) -> Iterator[None]:
        try:
            yield
        except RehueError as error:
            self.complain(str(error))


def float_notice(notice: Notice | None, room: Region) -> None:
    """At the foot of the room, above all else. Clicks go through it."""
    if not notice:
        return
    width = min(pen.width_of(notice.words) + px(FRAME_WIDTH), px(MAX_WIDTH), room.width - px(PADDING))
    imgui.set_next_window_pos((room.center[0], room.bottom - px(PADDING)), pivot=(0.5, 1))
    imgui.set_next_window_size((width, 0))
    with layout.padded(2, 2):
        imgui.begin("notice", flags=FLOATING)
    labels.notice(*notice)
    imgui.end()
