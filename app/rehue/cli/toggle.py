import re
from collections.abc import Mapping
from typing import Annotated

import typer

from rehue.cli.output import say
from rehue.cli.shared import with_settings
from rehue.errors import UsageError
from rehue.settings import Settings, Switch

UNIT_SECONDS = {"h": 3600, "m": 60, "s": 1}
DURATION = re.compile("".join(rf"(?:(\d{{1,6}}(?:\.\d+)?){unit})?" for unit in UNIT_SECONDS), re.ASCII | re.IGNORECASE)
MAX_HOURS = 24

Duration = Annotated[
    str | None, typer.Option("--for", metavar="TIME", help="With off: come back by itself, as after 30s, 10m or 1h.")
]


@with_settings(without=("mirror",))
def run(
    settings: Settings,
    flags: Mapping[str, object],
    state: Annotated[str | None, typer.Argument(metavar="[on|off]", help="Without it, switch over.")] = None,
    duration: Duration = None,
) -> None:
    """Switch the overlay on or off, or pause it.

    If none runs, start it where it last was. This returns once that is done, so it suits your desktop's own shortcuts.
    """
    on = None if state is None else Switch().parse(state)
    if state is not None and on is None:
        raise UsageError(f"Give on, off or nothing, not {state!r}.")
    if duration is not None and on:
        raise UsageError("--for goes with off, as in `rehue toggle off --for 10m`.")
    from rehue.desktop.mailbox import DEFERRED
    from rehue.ui import remote

    request = remote.Request(on=on) if duration is None else remote.Request(pause=seconds_in(duration))
    reply = remote.ask(request | {"settings": flags})
    if reply is DEFERRED:
        say(remote.PUT_OFF)
        return
    starts = not reply and duration is None and on is not False
    status = remote.settled_status(remote.OverlayStart(flags) if starts else None)
    now = remote.overlay_state()
    say(f"{status.words} {now.notice}".strip() if now and status.phase == "on" else status.words)


def seconds_in(duration: str) -> float:
    amounts = match.groups("0") if (match := DURATION.fullmatch(duration.strip())) else ()
    seconds = sum(float(amount) * unit for amount, unit in zip(amounts, UNIT_SECONDS.values(), strict=False))
    if not 0 < seconds <= MAX_HOURS * UNIT_SECONDS["h"]:
        raise UsageError(f"--for takes a time of up to {MAX_HOURS} hours, such as 30s, 10m or 1h30m, not {duration!r}.")
    return seconds
