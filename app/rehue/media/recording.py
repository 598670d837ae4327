"""Saves what a window shows: a snapshot, or a recording that is playable at any moment."""

import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from fractions import Fraction
from pathlib import Path

import av
import platformdirs

from rehue.errors import RehueError, cause_of
from rehue.files import replacing, unused_name
from rehue.frames import RgbFrame, Size
from rehue.media.picture_writer import write_picture
from rehue.media.pictures import Picture
from rehue.media.video.writer import RgbWriter

RATE = 30
MOST_WAITING = 4
REPEAT_SECONDS = 0.25
"""An unchanged picture is written again this often, so that the file keeps growing."""
# Matroska needs no ending to play, so a crash loses only the cluster that was being filled.
DURABLE = {"cluster_time_limit": "250", "flush_packets": "1"}


def _new_file(folder: Path, suffix: str) -> Path:
    return unused_name(folder if folder.is_dir() else Path.home(), time.strftime("rehue-%Y-%m-%d-%H%M%S"), suffix)


def save_snapshot(frame: RgbFrame) -> Path:
    target = _new_file(platformdirs.user_pictures_path(), ".png")
    with replacing(target, overwrite=False) as path:
        write_picture(Picture([frame]), path, "PNG", notify=lambda _: None)
    return target


class Recording:
    def __init__(self, size: Size):
        self.path = _new_file(platformdirs.user_videos_path(), ".mkv")
        self._began = self._last = time.monotonic()
        self._size = max(2, size[0] // 2 * 2), max(2, size[1] // 2 * 2)
        self._closing = ExitStack()
        self._writer = self._closing.enter_context(
            RgbWriter(self.path, ".mkv", self._size, RATE, live=True, muxer_options=DURABLE)
        )
        self._worker = ThreadPoolExecutor(1, "rehue-record")
        self._jobs: list[Future[None]] = []

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def wants_frame(self, *, changed: bool) -> bool:
        """Not while the encoder is behind: the window must not wait for it."""
        while self._jobs and self._jobs[0].done():
            if error := self._jobs.pop(0).exception():
                raise self._failure(error)
        return len(self._jobs) < MOST_WAITING and time.monotonic() - self._last > (
            0.8 / RATE if changed else REPEAT_SECONDS
        )

    def add(self, frame: RgbFrame) -> None:
        self._last = time.monotonic()
        width, height = (max(2, side // 2 * 2) for side in frame.size)
        pixels = frame.pixels[:height, :width]
        self._jobs.append(self._worker.submit(self._writer.write_pixels, pixels, Fraction(self.seconds)))

    def close(self) -> None:
        self._worker.shutdown()
        try:
            self._closing.close()
        except (OSError, av.FFmpegError) as error:
            raise self._failure(error) from error

    def _failure(self, error: BaseException) -> RehueError:
        return RehueError(f"The recording stopped: {cause_of(error)}. What was recorded so far is in {self.path}.")
