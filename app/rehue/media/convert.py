"""Recolors files and folders to disk."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from rehue.errors import RehueError, UsageError, cause_of
from rehue.files import check_target, replacing
from rehue.media import pictures
from rehue.media.picture_writer import write_picture
from rehue.media.pictures import Notify
from rehue.media.video import reader
from rehue.media.video.formats import CONTAINERS, Request
from rehue.media.video.transcode import Progress, transcode
from rehue.pipeline import Pipeline

# The files that a folder's conversion takes, and what is added to the name of one that Rehue cannot write.
ADDED_SUFFIXES = (
    dict.fromkeys(reader.EXTENSIONS, ".mp4") | dict.fromkeys([*pictures.FORMATS, *CONTAINERS], "") | {".avif": ".png"}
)


@dataclass
class Tally:
    converted: int = 0
    already_done: int = 0
    not_media: int = 0
    failed: list[Path] = field(default_factory=list)


@dataclass(frozen=True)
class Converter:
    pipeline: Pipeline
    request: Request
    overwrite: bool
    notify: Notify
    progress_for: Callable[[Path], Progress]

    def convert_file(self, source: Path, target: Path) -> None:
        def notify(notice: str) -> None:
            self.notify(f"{source.name}: {notice}")

        is_picture = pictures.is_picture(
            source, animated_gif=target.suffix.lower() in (".png", ".webp", ".tif", ".tiff")
        )
        check_target(target, overwrite=self.overwrite, source=source)
        self.pipeline.reset()
        if is_picture:
            self._convert_picture(source, target, notify)
        else:
            progress = self.progress_for(source)
            transcode(
                self.pipeline, source, target, self.request, overwrite=self.overwrite, notify=notify, progress=progress
            )

    def _convert_picture(self, source: Path, target: Path, notify: Notify) -> None:
        format = pictures.FORMATS.get(target.suffix.lower())
        if format is None:
            raise UsageError(
                f"Cannot write a picture as {target.name!r}. End its name with one of {', '.join(pictures.FORMATS)}."
            )
        with replacing(target, overwrite=self.overwrite) as path:
            picture, seconds = pictures.read_picture(source, notify), 0.0
            for index, milliseconds in enumerate(picture.milliseconds):
                picture.pages[index] = self.pipeline.recolor(picture.pages[index], seconds)
                seconds += milliseconds / 1000
                if not milliseconds:  # pages, not an animation
                    self.pipeline.reset()
            write_picture(picture, path, format, notify)

    def convert_folder(self, source: Path, target: Path) -> Tally:
        """Mirror the tree. An output that exists is finished, since outputs only ever appear whole."""
        if source.resolve().is_relative_to(target.resolve()):
            raise UsageError(f"Writing to {target} could overwrite files in the input folder. Choose a separate one.")
        if target.exists() and not target.is_dir():
            raise UsageError(f"{target} is a file. A folder is converted into a folder.")
        tally = Tally()
        for path in self._files_in(source, target, tally):
            suffix = path.suffix.lower()
            added = ADDED_SUFFIXES.get(suffix)
            if added is None:
                tally.not_media += 1
                continue
            output = target / path.relative_to(source).with_name(path.name + added)
            try:
                if output.is_file() and not self.overwrite:
                    tally.already_done += 1
                    continue
                output.parent.mkdir(parents=True, exist_ok=True)
                # A GIF stays a GIF, whatever codec was asked for the videos.
                (replace(self, request=Request()) if suffix == ".gif" else self).convert_file(path, output)
                tally.converted += 1
            except Exception as error:  # whatever one file does, the rest are converted
                self.notify(
                    str(error)
                    if isinstance(error, RehueError) and str(path) in str(error)
                    else f"{path}: {cause_of(error)}."
                )
                tally.failed.append(path)
        return tally

    def _files_in(self, folder: Path, output: Path, tally: Tally) -> list[Path]:
        def unreadable(error: OSError) -> None:
            self.notify(f"Cannot read {error.filename}: {cause_of(error)}.")
            tally.failed.append(Path(error.filename))

        found = []
        for parent, folders, names in os.walk(folder, onerror=unreadable):
            folders[:] = [name for name in folders if Path(parent, name).resolve() != output.resolve()]
            # macOS leaves a "._" file of attributes beside each file on a foreign disk.
            found += [Path(parent, name) for name in names if not name.startswith("._")]
        return sorted(found)
