from typing import Annotated

import typer

from rehue.cli.output import say
from rehue.cli.shared import MonitorFlag, RegionFlag, screen_part, with_settings
from rehue.errors import UsageError
from rehue.settings import Settings


@with_settings()
def run(
    settings: Settings,
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="camera, camera:N, screen, demo, or a file.")],
    region: RegionFlag = None,
    monitor: MonitorFlag = None,
) -> None:
    """Watch a camera, the screen or a file in a window."""
    wanted = screen_part(region, monitor)
    if wanted is not None and source != "screen":
        raise UsageError("--region and --monitor go with `rehue view screen`.")
    from rehue.ui.viewer import view

    view(source, settings, say, wanted)
