"""The overlay as other processes drive it. `overlay/reception.py` is the other end."""

import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from typing import Any, NamedTuple, TypedDict

from rehue.chords import Action
from rehue.desktop.mailbox import DEFERRED, POLL_SECONDS, TIMEOUT, Mailbox, Message
from rehue.desktop.places import ALL, Place, Wanted, place_from
from rehue.desktop.program import Started
from rehue.desktop.status import OFF, STARTING, Status
from rehue.errors import Notify, RehueError
from rehue.regions import Region
from rehue.settings import flags_for

ROLE = "overlay"
HANDED_OVER = "The overlay is running already, and has taken this request."
PUT_OFF = "Rehue is running already, and will do this once you have finished in its other window."
STALLED = Status("blocked", "The overlay does not answer.")


class Request(TypedDict, total=False):
    on: bool | None
    """None switches it over. Any value ends a pause."""
    pause: float
    """For this many seconds."""
    wanted: Wanted
    settings: Mapping[str, object]
    receipt: str
    """Comes back in the state, once the settings beside it are in force."""
    tool: Action
    """As its button does: a color is picked with a click."""
    spare: tuple[int, Region | None]
    """A process, and its window that is to keep its true colors."""
    rebind: bool
    """The settings file has other global keys."""
    test: bool
    panel: bool
    pick: bool
    quit: bool


class State(NamedTuple):
    status: Status
    settings: Mapping[str, object]
    place: Place
    """The user's choice, even while that is gone."""
    region: Region
    monitors: int
    notice: str
    keys: Mapping[Action, str]
    """The global keys in force."""
    naming: bool
    highlight: tuple[int, int, int] | None
    receipt: str | None
    desktop_width: int | None
    """Of all monitors. On Wayland, a window may count in other units."""


def overlay_state() -> State | None:
    """None if no overlay runs."""
    mailbox = Mailbox(ROLE)
    if not (published := mailbox.state()):
        return None
    if "status" not in published:  # an earlier release, which is still running after an update
        published |= {
            "status": ["on" if published.pop("on") else "off"],
            "place": published.pop("monitor") or published["region"],
        }
    status = Status(*published["status"])
    if status.phase == "on" and mailbox.is_unconfirmed:  # the watchdog has uncovered the screen by now
        status = STALLED
    place, region = place_from(published["place"]) or ALL, Region(*published["region"])
    plain: dict[str, Any] = {name: published.get(name) for name in State._fields} | {"keys": published.get("keys", {})}
    highlight = published.get("highlight") and tuple(published["highlight"])
    return State(**plain)._replace(status=status, place=place, region=region, highlight=highlight)


def settled_status(start: "OverlayStart | None" = None) -> Status:
    """Waits, though not for ever, until the overlay is past starting."""
    deadline = time.monotonic() + TIMEOUT
    while True:
        under_way, state = start and start.is_under_way(), overlay_state()
        status = state.status if state else STARTING if under_way or Mailbox(ROLE).is_held() else OFF
        if status != STARTING or time.monotonic() > deadline:
            return status
        time.sleep(POLL_SECONDS / 4)


def ask(request: Request) -> Message | None:
    """None if no overlay runs."""
    return Mailbox(ROLE).ask(dict(request))


def post(request: Request) -> None:
    """Without waiting for an answer."""
    Mailbox(ROLE).post(dict(request))


def hand_over(request: Request, say: Notify) -> bool:
    """False if no overlay runs."""
    if reply := ask(request):
        say(PUT_OFF if reply is DEFERRED else HANDED_OVER)
    return bool(reply)


@contextmanager
def true_colors() -> Iterator[None]:
    """The overlay is off meanwhile, even if a pause of its own runs out."""
    status = state.status if (state := overlay_state()) else OFF
    if status == OFF:
        yield
        return
    post({"on": False})
    try:
        yield
    finally:
        left = (status.resumes_at or 0) - time.time()
        post({"on": True, "pause": left} if left > 0 else {"on": True})


@contextmanager
def only_overlay(request: Request, say: Notify) -> Iterator[Mailbox | None]:
    """Yields None if another overlay runs, and has taken the request."""
    with closing(Mailbox(ROLE)) as mailbox:
        if not (claimed := mailbox.claim(dict(request))):
            say(HANDED_OVER)
        yield mailbox if claimed else None


class OverlayStart:
    """Starts the overlay where it last was."""

    def __init__(self, flags: Mapping[str, object]):
        flags = {name: value for name, value in flags.items() if name != "mirror"}
        self._process = Started("overlay", "--no-panel", "--last-place", *flags_for(flags))

    def is_under_way(self) -> bool:
        """Raises if the overlay has failed, however much later."""
        if failure := self._process.failure:
            raise RehueError(failure)
        return self._process.exit_code is None
