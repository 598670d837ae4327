import gc
from collections.abc import Mapping
from typing import Annotated

import typer

from rehue.cli.output import say
from rehue.cli.shared import MonitorFlag, RegionFlag, screen_part, with_settings
from rehue.settings import Settings


@with_settings(without=("mirror",))
def run(
    settings: Settings,
    flags: Mapping[str, object],
    region: RegionFlag = None,
    monitor: MonitorFlag = None,
    no_panel: Annotated[bool, typer.Option("--no-panel", help="Open no control window.")] = False,
    last_place: Annotated[bool, typer.Option("--last-place", hidden=True)] = False,
) -> None:
    """Recolor the screen, or a part of it, while you work.

    With neither --region nor --monitor, drag out a region. By default, Ctrl+Alt+C turns it on and off, and
    Ctrl+Alt+Q quits. If an overlay runs already, it takes these flags and comes on.
    """
    from rehue.desktop import system
    from rehue.desktop.places import LAST, Wanted
    from rehue.ui import remote

    wanted: Wanted = LAST if last_place else screen_part(region, monitor)
    request = remote.Request(on=True, wanted=wanted, settings=flags, panel=not no_panel)
    if remote.hand_over(request, say):
        return
    if system().overlay_is_extension:
        from rehue.desktop.gnome.caller import Request, call_overlay

        call_overlay(Request(settings, wanted, not no_panel), say)
    else:
        gc.disable()  # collecting would add a tenth to this import
        from rehue.ui.overlay import overlay

        gc.freeze()
        gc.enable()
        overlay(settings, request, say)
