"""Saves what a window shows: a snapshot, or a recording that is playable at any moment."""

import os
import time
from concurrent.futures import Future, ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from pathlib import Path

import platformdirs

from rehue.errors import RehueError, cause_of, quietly
from rehue.files import is_folder, replacing, unused_name
from rehue.formats.picture import Picture
from rehue.formats.picture.metadata import Metadata
from rehue.formats.picture.writer import write_picture
from rehue.formats.video.writer import RgbWriter
from rehue.frames import RgbFrame, Size
from rehue.jobs.threads import Job

RATE = 30
SHORTEST_GAP = 0.8 / RATE  # a little short, or jitter would drop every other frame
MAX_WAITING = 4
REPEAT_SECONDS = 0.25
"""An unchanged picture is written again this often, so that the file keeps growing."""


def _new_file(folder: Path, suffix: str) -> Path:
    return unused_name(folder if is_folder(folder) else Path.home(), time.strftime("rehue-%Y-%m-%d-%H%M%S"), suffix)


def _even(size: Size) -> Size:
    width, height = (max(2, side - side % 2) for side in size)
    return width, height


def save_snapshot(frame: RgbFrame) -> Path:
    target = _new_file(platformdirs.user_pictures_path(), ".png")
    with replacing(target, overwrite=False) as path:
        write_picture(Picture([frame], [Metadata()]), path, "PNG", quietly)
    return target


class Recording:
    def __init__(self, size: Size):
        self.path = _new_file(platformdirs.user_videos_path(), ".mkv")
        self._began = self._last = time.monotonic()
        try:
            self._writer = RgbWriter(self.path, ".mkv", _even(size), RATE, live=True)
        except RehueError as error:
            raise RehueError("A picture of {}x{} is too large to record.".format(*size)) from error
        self._worker = ThreadPoolExecutor(1, "rehue-record")
        self._jobs: list[Future[None]] = []
        self._error: Exception | None = None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def failed(self) -> bool:
        """`close` tells why."""
        return self._error is not None

    def wants_frame(self, *, changed: bool) -> bool:
        """Not while the encoder is behind: the window must not wait for it."""
        self._jobs = [job for job in self._jobs if not job.done()]
        gap = SHORTEST_GAP if changed else REPEAT_SECONDS
        return len(self._jobs) < MAX_WAITING and time.monotonic() - self._last > gap

    def add(self, frame: RgbFrame) -> None:
        self._last = time.monotonic()
        width, height = _even(frame.size)
        self._queue(partial(self._writer.write_pixels, frame.pixels[:height, :width], Fraction(self.seconds)))

    def close(self) -> None:
        self._queue(self._writer.close)
        self._worker.shutdown()
        if self._error is None:
            return
        cause = cause_of(self._error)
        if os.path.lexists(self.path):
            raise RehueError(f"The recording stopped: {cause}. What was recorded so far is in {self.path}.")
        raise RehueError(f"Cannot record to {self.path}: {cause}. Check the folder's permissions.")

    def _queue(self, job: Job) -> None:
        def run() -> None:
            try:
                job()
            except Exception as error:
                self._error = self._error or error

        self._jobs.append(self._worker.submit(run))
