"""Carries out what the tray and other processes ask of the overlay, and tells them its state. Never a pixel."""

import time
from typing import cast

from rehue.desktop.mailbox import Mailbox, Message
from rehue.desktop.places import Place, place_from
from rehue.desktop.program import NO_TERMINAL, Started
from rehue.desktop.status import OFF, PAUSE_SECONDS, STARTING, Status
from rehue.desktop.tray import open_tray
from rehue.desktop.tray.base import Entry
from rehue.ui import remembered
from rehue.ui.controls import Controls
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.overlay.presenter import Presenter
from rehue.ui.remote import Request, State

TRAY_REQUESTS: dict[Entry, Request] = {
    "toggle": {"on": None},
    "pause": {"pause": PAUSE_SECONDS},
    "panel": {"panel": True},
    "quit": {"quit": True},
}
ERRANDS = "panel", "pick", "quit"


class Reception:
    def __init__(self, mailbox: Mailbox, presenter: Presenter, controls: Controls, keys: GlobalKeys):
        self._mailbox, self._presenter, self._controls, self._keys = mailbox, presenter, controls, keys
        self._screen = presenter.screen
        self._tray = open_tray()
        self._errands: set[str] = set()
        self._published: object = None
        self._place: Place | None = None
        self._on_screen = STARTING
        self._resumes_at: float | None = None

    @property
    def status(self) -> Status:
        """The user's switch, and what has come of it on the screen."""
        if self._controls.enabled:
            return STARTING if self._on_screen == OFF else self._on_screen
        return OFF if self._resumes_at is None else Status("paused", resumes_at=self._resumes_at)

    @property
    def notice(self) -> str:
        return self._controls.complaint or self._screen.notice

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
        """Returns those of `ERRANDS` that were asked for, which are the loop's to do."""
        self._errands = set()
        for entry in self._tray.take_choices():
            with self._controls.showing_errors():
                if entry == "home":
                    Started(NO_TERMINAL)
                else:
                    self._carry_out(TRAY_REQUESTS[entry])
        self._mailbox.serve(lambda request: self._carry_out(cast(Request, request)))
        return self._errands

    def close(self) -> None:
        self._tray.close()

    def _carry_out(self, request: Request) -> Message:
        controls = self._controls
        if (place := place_from(request.get("wanted"))) is not None and place != self._screen.place:
            self._screen.aim(place)
            self._on_screen = STARTING
        controls.take(**request.get("settings", {}))
        if "on" in request:
            controls.enabled = not controls.enabled if request["on"] is None else request["on"]
            self._resumes_at = None
        if "pause" in request:
            self.pause(request["pause"])
        if request.get("settings"):
            self._on_screen = STARTING
        self._errands |= {name for name in ERRANDS if request.get(name)}
        # Both come before the answer, since the sender may read the state or take a screenshot next.
        if not (controls.enabled or controls.naming or controls.highlight):
            self._presenter.hide()
        self._publish()
        return {"on": controls.enabled}

    def _publish(self) -> None:
        screen, settings, status = self._screen, self._controls.settings, self.status
        self._tray.show(status)
        if screen.place != self._place:
            self._place = screen.place
            remembered.note_place(screen.place)
        rest = screen.place, screen.region, len(screen.monitors), self._keys.name_of("toggle"), self.notice
        if (status, settings, rest) != self._published:
            self._published = status, settings, rest
            values = {name: value for name, value in vars(settings).items() if name != "swaps"}
            self._mailbox.publish(State(status, values, *rest)._asdict())
        if status.phase == "on":
            self._mailbox.confirm()
