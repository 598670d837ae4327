import json
from pathlib import Path
from typing import Annotated

import typer

from rehue.cli.output import print_table, say
from rehue.cli.shared import AsJson, Overwrite, with_settings
from rehue.settings import Settings

COLUMNS = {"recovered": "+.2f", "shift": ".1f", "nl": ".1f", "cpr": ".3f", "v_hat": ".2f", "rms": ".4f"}
COLUMNS |= {"confused": ".3g", "new_confusions": ".3g"}
HEADINGS = "method", "recovered", "shift", "NL", "CPR", "V-hat", "RMS", "confused", "new"
LONGEST_STEM = 60  # a name holds 255 bytes, and a letter may take four


def cells_of(figures: dict[str, float]) -> list[str]:
    return [format(figures[key], spec) for key, spec in COLUMNS.items()]


@with_settings(without=("method", "as_seen", "mirror", "patterns", "swaps"))
def run(
    settings: Settings,
    source: Annotated[
        Path, typer.Argument(metavar="IN", readable=False, help="A picture, or a video for its middle frame.")
    ],
    target: Annotated[
        Path | None, typer.Argument(metavar="OUT.png", readable=False, help="Default: NAME-compare.png, here.")
    ] = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Draw and score every method, as the viewer sees it.

    recovered is the share of lost contrast that comes back; below 0 is harm. CPR is contrast kept, at best 1.
    Lower is better for the rest: shift and NL are how far colors moved, and V-hat and RMS are contrast errors.
    confused counts the pairs of main colors that look alike, and new those of them that the method made so.
    """
    from rehue.files import check_target, replacing, unused_name
    from rehue.formats.picture import format_for
    from rehue.formats.stills import one_frame_of
    from rehue.gpu.headless import headless
    from rehue.jobs.comparison import compare

    target = target or unused_name(Path(), f"{source.stem[:LONGEST_STEM]}-compare", ".png")
    picture_format = format_for(target)
    check_target(target, overwrite=overwrite, source=source)
    frame = one_frame_of(source, say)
    with headless() as gpu, replacing(target, overwrite=overwrite) as path:
        sheet, scores = compare(gpu, frame, settings)
        sheet.save(path, picture_format)
    figures = {name: each.reported() for name, each in scores.items()}
    if as_json:
        print(json.dumps({"type": settings.type, "severity": settings.severity, "methods": figures}, indent=2))
    else:
        print_table([HEADINGS, *([name, *cells_of(row)] for name, row in figures.items())])
    say(f"Wrote {target}.")
