import os
import time
import traceback
from pathlib import Path
from typing import Annotated

import typer

from rehue.cli.output import debugging, say
from rehue.cli.shared import Overwrite, with_settings
from rehue.errors import RehueError, UsageError
from rehue.files import are_one_file, is_folder
from rehue.settings import Settings


@with_settings(without=("mirror",))
def run(
    settings: Settings,
    names: Annotated[
        list[str],
        typer.Argument(
            metavar="IN... OUT",
            help="Videos, pictures or folders, and then a folder for them. For one file, OUT may be a file name, "
            "whose extension picks the format.",
        ),
    ],
    overwrite: Overwrite = False,
    codec: Annotated[str | None, typer.Option(metavar="NAME", help="An FFmpeg encoder; ffv1 is lossless RGB.")] = None,
    crf: Annotated[
        float | None, typer.Option(metavar="N", help="Quality; lower is better. H.264 takes 0 to 51, default 18.")
    ] = None,
    preset: Annotated[str | None, typer.Option(metavar="NAME", help="The encoder's speed, such as slow.")] = None,
) -> None:
    """Recolor videos, pictures or folders to disk."""
    from rehue.cli.progress import progress_display
    from rehue.formats.video.encoding import Request
    from rehue.gpu.headless import headless
    from rehue.jobs.convert import Converter
    from rehue.jobs.folders import convert_into, name_in
    from rehue.pipeline import Pipeline

    began = time.monotonic()
    *sources, target = map(Path, names)
    into_folder = _ends_with_a_folder(names, overwrite=overwrite)
    request = Request(codec, crf, preset)
    request.check()
    with headless() as gpu, progress_display() as progress_for:
        converter = Converter(Pipeline(gpu, settings), request, overwrite, say, progress_for)
        if len(sources) > 1 or is_folder(sources[0]):
            tally = convert_into(converter, sources, target, _show_traceback)
            summary, failed = str(tally), tally.failed
        else:
            target = name_in(target, sources[0]) if into_folder else target
            converter.convert(sources[0], target)
            summary, failed = f"Wrote {target} in {time.monotonic() - began:.1f} s.", 0
    say(summary)
    if failed:
        raise typer.Exit(1)


def _ends_with_a_folder(names: list[str], *, overwrite: bool) -> bool:
    """Refuses a last name that a shell's `*.png` is likely to have given."""
    *sources, target = map(Path, names)
    if not sources:
        raise UsageError(f"Give OUT too: a file name, or a folder, as in `rehue convert {target} out/`.")
    if names[-1].endswith(("/", os.sep)) or is_folder(target):
        return True
    if len(sources) > 1 and (target.suffix or os.path.lexists(target)):
        raise UsageError(
            f"Several inputs need a folder, but the last name is {target}. Add a folder and a slash, such as out/."
        )
    source = sources[0]
    if not overwrite and all(map(os.path.isfile, (source, target))) and not are_one_file(source, target):
        raise RehueError(
            f"{target} already exists. To convert both files, add a folder after them, such as out/.\n"
            f"--overwrite would replace {target} with a recolored copy of {source}."
        )
    return len(sources) > 1


def _show_traceback(error: Exception) -> None:
    if debugging():
        say("".join(traceback.format_exception(error)).rstrip())
