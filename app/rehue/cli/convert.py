import os
import time
import traceback
from pathlib import Path
from typing import Annotated

import typer

from rehue import log
from rehue.cli.output import debugging, say, to_stderr
from rehue.cli.shared import Overwrite, with_settings
from rehue.errors import RehueError, UsageError
from rehue.files import are_one_file, is_folder
from rehue.settings import Settings


@with_settings(without=("mirror",))
def run(
    settings: Settings,
    inputs: Annotated[list[str] | None, typer.Argument(metavar="IN", help="Videos, pictures or folders.")] = None,
    *,
    output: Annotated[
        str, typer.Argument(metavar="OUT", help="A folder, or for one file a name whose extension picks the format.")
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
    sources, target = [Path(name) for name in inputs or ()], Path(output)
    into_folder = _is_meant_as_folder(output, sources, overwrite=overwrite)
    request = Request(codec, crf, preset)
    request.check()
    with headless() as gpu, progress_display() as progress_for:
        converter = Converter(Pipeline(gpu, settings), request, overwrite, say, progress_for)
        if len(sources) > 1 or is_folder(sources[0]):
            tally = convert_into(converter, sources, target, _note_failure)
            summary, failed = str(tally), tally.failed
        else:
            target = name_in(target, sources[0]) if into_folder else target
            converter.convert(sources[0], target)
            summary, failed = f"Wrote {target} in {time.monotonic() - began:.1f} s.", 0
    say(summary)
    if failed:
        raise typer.Exit(1)


def _is_meant_as_folder(name: str, sources: list[Path], *, overwrite: bool) -> bool:
    """Refuses a last name that a shell's `*.png` is likely to have given."""
    target = Path(name)
    if not sources:
        raise UsageError(f"Give OUT too: a file name, or a folder, as in `rehue convert {target} out/`.")
    if name.endswith(("/", os.sep)) or is_folder(target):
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


def _note_failure(error: Exception) -> None:
    log.exception(error)
    if debugging():
        to_stderr("".join(traceback.format_exception(error)).rstrip())
