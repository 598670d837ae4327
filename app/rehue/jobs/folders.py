"""Recolors files and trees of them into a folder. An output that exists is finished, since it only appears whole."""

import os
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from rehue.errors import RehueError, UsageError, cause_of, message_for
from rehue.files import cannot_write, is_folder, is_taken
from rehue.formats import listed
from rehue.formats.identify import Input, identify
from rehue.formats.picture import FORMATS, READ_SUFFIXES
from rehue.formats.unsupported import UnsupportedError
from rehue.formats.video.containers import CONTAINERS
from rehue.formats.video.encoding import Request
from rehue.formats.video.reader import EXTENSIONS
from rehue.jobs.convert import Converter

# A file with one of these is meant to be converted, so it fails if it cannot be. Any other goes by its content.
MEDIA_SUFFIXES = {*EXTENSIONS, *READ_SUFFIXES}
ADDED_SUFFIXES = {format: suffix for suffix, format in reversed(FORMATS.items())} | {"AVIF": ".png", "HEIF": ".jpg"}
SALVAGE_SUFFIX = ".rehue-partial"
SKIPPED_PREFIXES = {"._": "macOS's attributes of another file", ".rehue-": "an output that was never finished"}


@dataclass
class Tally:
    converted: int = 0
    already_done: list[Path] = field(default_factory=list)
    failed: int = 0
    passed_over: Counter[str] = field(default_factory=Counter)
    """By extension."""

    def __str__(self) -> str:
        kinds = ", ".join(
            f"{count} {suffix or 'with no extension'}" for suffix, count in self.passed_over.most_common(8)
        )
        others = f"; {self.passed_over.total()} passed over, which Rehue does not read ({kinds})" if kinds else ""
        done = len(self.already_done)
        return f"{self.converted} converted, {done} skipped as already done, {self.failed} failed{others}."


def convert_into(
    converter: Converter,
    sources: list[Path],
    target: Path,
    on_failure: Callable[[Exception], None] = lambda _: None,
    on_file: Callable[[Path], None] = lambda _: None,
) -> Tally:
    """One folder is mirrored as the target. Of several sources, each keeps its name there.

    `on_file` is called before each file that `count_media` counts.
    """
    if is_taken(target) and not target.is_dir():
        raise UsageError(f"{target} is a file. Give a folder for the outputs.")
    run, folder_of = _Run(converter, on_failure), dict[Path, Path]()
    for source in sources:
        if not is_folder(source):
            folder_of[source] = target
        elif len(sources) == 1 or source.resolve() != target.resolve():  # `*` matches an earlier run's outputs too
            mirror = target if len(sources) == 1 else target / Path(os.path.abspath(source)).name  # noqa: PTH100
            if source.resolve().is_relative_to(mirror.resolve()):
                raise UsageError(
                    f"Writing to {target} could overwrite files in the input folder. Choose a separate one."
                )
            folder_of |= {
                path: mirror / path.parent.relative_to(source) for path in _files_in(source, target, run.fail_listing)
            }
    run.convert(folder_of, on_file)
    if done := run.tally.already_done:
        converter.notify(f"Already in {target}, and redone only with --overwrite: {listed(map(str, done))}.")
    return run.tally


def _files_in(folder: Path, output: Path, on_error: Callable[[OSError], None] | None = None) -> list[Path]:
    """With its links to folders, which are not followed."""
    found = []
    for parent, folders, names in os.walk(folder, onerror=on_error):
        folders[:] = [name for name in folders if os.path.realpath(Path(parent, name)) != os.path.realpath(output)]
        found += [Path(parent, name) for name in names + [each for each in folders if Path(parent, each).is_symlink()]]
    return sorted(found)


def count_media(folder: Path, output: Path) -> int:
    return sum(_reason_to_pass_over(path) is None for path in _files_in(folder, output))


class _Run:
    def __init__(self, converter: Converter, on_failure: Callable[[Exception], None]):
        self._converter, self._on_failure = converter, on_failure
        self.tally = Tally()
        self._owners: dict[str, Path] = {}
        """The input that each path is, or is the output of."""

    def convert(self, folder_of: dict[Path, Path], on_file: Callable[[Path], None]) -> None:
        """Takes each file with the folder for its output."""
        self._owners = {_key_of(path): path for path in folder_of}
        for path, folder in folder_of.items():
            try:
                if reason := _reason_to_pass_over(path):
                    self._pass_over(path, reason)
                else:
                    on_file(path)
                    self._convert_one(path, folder)
            except Exception as error:  # whatever one file does, the rest are converted
                if isinstance(error, UnsupportedError) and path.suffix.lower() not in MEDIA_SUFFIXES:
                    self._pass_over(path, error.kind)
                else:
                    self._fail(path, error)

    def fail_listing(self, error: OSError) -> None:
        self._fail(Path(error.filename), RehueError(f"Cannot read {error.filename}: {cause_of(error)}."))

    def _convert_one(self, path: Path, folder: Path) -> None:
        converter = self._converter
        found = identify(path)
        output, renamed = folder / output_name(found), path.with_name(output_name(found))
        if _key_of(output) == _key_of(path):
            raise RehueError(f"{path} would be replaced by its own output. Choose another folder.")
        other = self._owners.get(_key_of(output)) or (renamed != path and self._owners.get(_key_of(renamed)))
        if other:
            raise RehueError(f"{path} and {other} would get the same output, {output}. Rename one.")
        self._owners[_key_of(output)] = path
        if output.is_file() and not converter.overwrite:
            self.tally.already_done.append(path)
            return
        _make_folder_for(output)
        if output.suffix.lower() in FORMATS:  # the encoder's flags are for the videos, and a GIF stays a GIF
            converter = replace(converter, request=Request())
        # Part of a video must not take the name that the next run counts as done.
        salvage = output.with_suffix(SALVAGE_SUFFIX + output.suffix)
        converter.convert(found, output, salvage=salvage)
        with suppress(OSError):
            salvage.unlink()
        self.tally.converted += 1

    def _pass_over(self, path: Path, reason: str) -> None:
        self._converter.notify(f"Passed over {path}: {reason}.")
        self.tally.passed_over[path.suffix.lower()] += 1

    def _fail(self, path: Path, error: Exception) -> None:
        self._on_failure(error)
        message = message_for(error)
        self._converter.notify(message if str(path) in message else f"{path}: {message}")
        self.tally.failed += 1


def _key_of(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def _reason_to_pass_over(path: Path) -> str | None:
    if prefix := next(filter(path.name.startswith, SKIPPED_PREFIXES), None):
        return SKIPPED_PREFIXES[prefix]
    if is_folder(path):
        return "a link to a folder, which is not followed"
    if path.suffix.lower() in MEDIA_SUFFIXES or not os.path.lexists(path):
        return None
    try:
        return None if identify(path).format else "no video or picture"
    except UnsupportedError as error:
        return error.kind
    except RehueError:
        return "empty, or not readable"


def output_name(found: Input) -> str:
    """The input's own, and one more extension where Rehue cannot write such a file under that."""
    suffix = found.path.suffix.lower()
    if found.is_video and not found.animation:
        added = "" if suffix in CONTAINERS and suffix not in FORMATS else ".mp4"
    else:
        fits = suffix == ".gif" if found.animation else suffix in FORMATS
        added = "" if fits else ADDED_SUFFIXES[found.format or ""]
    return found.path.name + added


def name_in(folder: Path, source: Path) -> Path:
    """For one file's output. The folder is made if need be."""
    _make_folder_for(output := folder / output_name(identify(source)))
    return output


def _make_folder_for(output: Path) -> None:
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(output, error) from error
