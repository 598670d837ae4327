import json
from pathlib import Path
from typing import Annotated

import typer

from rehue.cli.output import print_table, say
from rehue.cli.shared import AsJson, Overwrite, with_settings
from rehue.errors import UsageError
from rehue.settings import Settings

COLUMNS = {"recovered": "+.2f", "shift": ".1f", "nl": ".1f", "cpr": ".3f", "v_hat": ".2f", "rms": ".4f"}
HEADINGS = "method", "recovered", "shift", "NL", "CPR", "V-hat", "RMS"


@with_settings(without=("method", "as_seen", "mirror"))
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
    """
    from rehue.files import check_target, replacing, unused_name
    from rehue.gpu.headless import headless
    from rehue.media.pictures import FORMATS
    from rehue.media.sheets import compare, one_frame_of

    target = target or unused_name(Path(), f"{source.stem[:100]}-compare", ".png")
    if target.suffix.lower() not in FORMATS:
        raise UsageError(f"Cannot write the sheet as {target.name!r}. End its name with .png.")
    check_target(target, overwrite=overwrite, source=source)
    frame = one_frame_of(source, say)
    with headless() as gpu, replacing(target, overwrite=overwrite) as path:
        sheet, scores = compare(gpu, frame, settings)
        sheet.save(path, FORMATS[target.suffix.lower()])
    figures = {name: each.reported() for name, each in scores.items()}
    if as_json:
        print(json.dumps({"type": settings.type, "severity": settings.severity, "methods": figures}, indent=2))
    else:
        print_table(
            [
                HEADINGS,
                *([name, *(format(row[key], spec) for key, spec in COLUMNS.items())] for name, row in figures.items()),
            ]
        )
    say(f"Wrote {target}.")
