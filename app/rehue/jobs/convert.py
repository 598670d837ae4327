"""Recolors one video or picture to disk."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from rehue.errors import Notify, RehueError
from rehue.files import check_target, replacing
from rehue.formats.identify import Input, identify
from rehue.formats.picture import FORMATS, format_for
from rehue.formats.picture.reader import read_picture
from rehue.formats.picture.writer import write_picture
from rehue.formats.video.containers import CONTAINERS
from rehue.formats.video.encoding import Request
from rehue.jobs import Progress
from rehue.jobs.animation import AnimationRecolorer
from rehue.jobs.transcode import transcode
from rehue.pipeline import Pipeline

NOTABLE_GROWTH = 3


class Canceled(BaseException):
    """A `Progress` raises it to stop the work. Like Ctrl-C it is no file's failure, and leaves no unfinished file."""


class SalvagedError(RehueError):
    """The input is damaged, and what could be read of it was written."""


@dataclass(frozen=True)
class Converter:
    pipeline: Pipeline
    request: Request
    overwrite: bool
    notify: Notify
    progress_for: Callable[[Path], Progress]
    """Called as each file begins. What it gives is called after each frame or page, on the caller's thread."""

    def convert(self, source: Input | Path, target: Path, *, salvage: Path | None = None) -> None:
        """What can be read of a damaged video goes to `salvage`, or else to the target, and an error says so."""
        source = source if isinstance(source, Input) else identify(source)

        def notify(notice: str) -> None:
            self.notify(f"{source.path.name}: {notice}")

        check_target(target, overwrite=self.overwrite, source=source.path)
        self.pipeline.reset()
        progress, damage = self.progress_for(source.path), None
        with replacing(target, overwrite=self.overwrite, dated_as=source.path) as path:
            if not source.is_video or (source.animation and target.suffix.lower() in FORMATS.keys() - CONTAINERS):
                self._convert_picture(source, path, format_for(target), notify, progress)
            else:
                damage = transcode(self.pipeline, source, target, path, self.request, notify, progress)
            if (growth := path.stat().st_size / source.path.stat().st_size) > NOTABLE_GROWTH:
                notify(f"The output is {growth:.1f} times as large as the input.{_to_shrink(source, target)}")
            if damage and salvage:
                path.replace(salvage)
                raise SalvagedError(f"{damage} are in {salvage}.")
        if damage:
            raise SalvagedError(f"{damage} are in {target}.")

    def _convert_picture(self, source: Input, path: Path, format: str, notify: Notify, progress: Progress) -> None:
        if self.request != Request():
            notify("--codec, --crf and --preset are for video, so they were ignored.")
        picture = read_picture(source, notify)
        times = [0.0, *accumulate(each / 1000 for each in picture.milliseconds[:-1])]
        animation = AnimationRecolorer(self.pipeline, zip(picture.pages, times, strict=True))
        for index, page in enumerate(picture.pages):
            if any(picture.milliseconds):
                picture.pages[index] = animation.recolor(page, times[index])
            else:
                self.pipeline.reset()
                picture.pages[index] = self.pipeline.recolor(page)
            progress(index + 1, len(picture.pages))
        write_picture(picture, path, format, notify)


def _to_shrink(source: Input, target: Path) -> str:
    format = FORMATS.get(target.suffix.lower())
    if format is None:
        return " With the default codec, a higher --crf, such as 28, makes it smaller."
    if format in ("JPEG", "WEBP"):
        return ""
    return f" As {'.mp4' if source.is_video else '.webp'} it is likely to be smaller."
