"""Carries out what the tray and other processes ask of the overlay, and tells them its state. Never a pixel."""

import time
from typing import cast

from rehue import log
from rehue.desktop.mailbox import Mailbox, Message
from rehue.desktop.places import Place, place_from
from rehue.desktop.program import NO_TERMINAL, Started
from rehue.desktop.status import OFF, PAUSE_SECONDS, STARTING, Status
from rehue.desktop.tray import open_tray
from rehue.desktop.tray.base import Entry
from rehue.regions import Region, bounds
from rehue.ui import remembered
from rehue.ui.controls.state import Controls
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.overlay.presenter import Presenter
from rehue.ui.remote import Request, State
from rehue.ui.sparing import LEASE_SECONDS

TRAY_REQUESTS: dict[Entry, Request] = {
    "toggle": {"on": None},
    "pause": {"pause": PAUSE_SECONDS},
    "panel": {"panel": True},
    "quit": {"quit": True},
}
ERRANDS = "panel", "pick", "test", "quit"


class Reception:
    def __init__(self, mailbox: Mailbox, presenter: Presenter, controls: Controls, keys: GlobalKeys):
        self._mailbox, self._presenter, self._controls, self._keys = mailbox, presenter, controls, keys
        self._screen = presenter.screen
        self._tray = open_tray()
        self._errands: set[str] = set()
        self._published: object = None
        self._place: Place | None = None
        self._on_screen = self._logged = STARTING
        self._resumes_at: float | None = None
        self._receipt: str | None = None
        self._leases: dict[int, tuple[Region, float]] = {}

    @property
    def status(self) -> Status:
        """The user's switch, and what has come of it on the screen."""
        if self._controls.enabled:
            return STARTING if self._on_screen == OFF else self._on_screen
        return OFF if self._resumes_at is None else Status("paused", resumes_at=self._resumes_at)

    @property
    def state(self) -> State:
        screen, controls = self._screen, self._controls
        return State(
            self.status,
            vars(controls.settings),
            screen.place,
            screen.region,
            len(screen.monitors),
            controls.notices.complaint or screen.notice,
            self._keys.names,
            controls.naming,
            controls.highlight,
            self._receipt,
            self.desktop_width,
        )

    @property
    def desktop_width(self) -> int:
        return bounds([each.region for each in self._screen.monitors]).width

    @property
    def spared(self) -> tuple[Region, ...]:
        """Other processes' windows that show true colors."""
        self._leases = {sender: each for sender, each in self._leases.items() if each[1] > time.monotonic()}
        return tuple(region for region, _ in self._leases.values())

    def pause(self, seconds: float = PAUSE_SECONDS) -> None:
        """What is off stays off."""
        if self.status != OFF:
            self._controls.enabled, self._controls.highlight = False, None
            self._resumes_at = time.time() + seconds

    def report(self, on_screen: Status) -> None:
        """Call it whenever the screen has been drawn or uncovered."""
        self._on_screen = on_screen
        if self._resumes_at is not None and (self._controls.enabled or time.time() >= self._resumes_at):
            self._controls.enabled, self._resumes_at = True, None
        self._publish()

    def update(self) -> set[str]:
        """Returns those of `ERRANDS` that were asked for, and the tools that must pick a color: the loop does them."""
        for entry in self._tray.take_choices():
            with self._controls.notices.showing_errors():
                if entry == "home":
                    Started(NO_TERMINAL)
                else:
                    self.carry_out(TRAY_REQUESTS[entry])
        self._mailbox.serve(lambda request: self.carry_out(cast(Request, request)))
        errands, self._errands = self._errands, set()
        return errands

    def close(self) -> None:
        self._tray.close()

    def carry_out(self, request: Request) -> Message:
        controls = self._controls
        if (place := place_from(request.get("wanted"))) is not None and place != self._screen.place:
            self._screen.aim(place)
            self._on_screen = STARTING
        self._receipt = request.get("receipt", self._receipt)
        controls.store.change("peer", **request.get("settings", {}))
        if "on" in request:
            controls.enabled = not controls.enabled if request["on"] is None else request["on"]
            self._resumes_at = None
        if "pause" in request:
            self.pause(request["pause"])
        if request.get("settings") and "receipt" not in request:  # a window's slider must not make the status flicker
            self._on_screen = STARTING
        if "tool" in request and not controls.use(request["tool"]):
            self._errands.add(request["tool"])
        if "spare" in request:
            self._spare(*request["spare"])
        if request.get("rebind"):
            self._keys.reload()
        self._errands |= {name for name in ERRANDS if request.get(name)}
        # Both come before the answer, since the sender may read the state or take a screenshot next.
        if not (controls.enabled or controls.naming or controls.highlight):
            self._presenter.hide()
        self._publish()
        return {"on": controls.enabled}

    def _spare(self, sender: int, region: Region | None) -> None:
        self._leases.pop(sender, None)
        if region:
            self._leases[sender] = Region(*region), time.monotonic() + LEASE_SECONDS

    def _publish(self) -> None:
        state = self.state
        self._tray.show(state.status)
        if state.status not in (self._logged, STARTING):  # it starts anew with each step of a region's drag
            self._logged = state.status
            (log.error if state.status.phase == "blocked" else log.info)(state.status.words)
        if state.place != self._place:
            self._place = state.place
            remembered.note_place(state.place)
        if state != self._published:
            self._published = state
            self._mailbox.publish(state._asdict())
        if state.status.phase == "on":
            self._mailbox.confirm()
