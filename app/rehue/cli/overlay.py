from typing import Annotated

import typer

from rehue.cli.output import say
from rehue.cli.shared import MonitorFlag, RegionFlag, screen_part, with_settings
from rehue.settings import Settings


@with_settings(without=("mirror",))
def run(
    settings: Settings,
    region: RegionFlag = None,
    monitor: MonitorFlag = None,
    no_panel: Annotated[bool, typer.Option("--no-panel", help="Open no control window.")] = False,
) -> None:
    """Recolor a part of the screen while you work.

    With neither --region nor --monitor, drag out a region. Ctrl+Alt+C turns it on and off; Ctrl+Alt+Q quits.
    """
    wanted = screen_part(region, monitor)
    from rehue.ui.overlay import overlay

    overlay(settings, wanted, with_panel=not no_panel, say=say)
