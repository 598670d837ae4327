"""The home window's end of the overlay: starts it, and keeps the two processes' settings the same."""

import secrets
from contextlib import suppress

from rehue import chords, log, settings_file
from rehue.chords import Action
from rehue.desktop.status import OFF, STARTING, Status
from rehue.errors import RehueError
from rehue.ui import remembered, remote
from rehue.ui.controls.state import Controls


class OverlayLink:
    def __init__(self, controls: Controls):
        self._controls = controls
        self.state: remote.State | None = None
        self._start: remote.OverlayStart | None = None
        self._starting, self._failure = False, ""
        self._put_off: remote.Request = {}
        self._sent_revision = controls.store.revision
        self._receipt: str | None = None
        """Until the overlay shows it, what it says of its settings is out of date."""
        self._wishes = chords.DEFAULTS
        with suppress(RehueError):
            self.read_keys()
        self.update()

    @property
    def is_on(self) -> bool:
        """Where the switch stands. `status` tells what has come of that."""
        return self.state.status.is_switched_on if self.state else self._starting

    @property
    def status(self) -> Status:
        if self.state:
            return self.state.status
        return STARTING if self._starting else Status("off", self._failure) if self._failure else OFF

    @property
    def keys(self) -> dict[Action, str]:
        """The global keys in force or, with no overlay, those that it would try first."""
        if self.state:
            return dict(self.state.keys)
        return {action: str(tried[0]) for action, tried in self._wishes.items() if tried}

    def read_keys(self) -> None:
        """From the file, for the overlay too."""
        last, self._wishes = self._wishes, settings_file.load_keys()
        if self._wishes != last:
            self.send({"rebind": True})

    def switch(self, *, on: bool) -> None:
        if on:
            remembered.note(use="screen")
        self.send({"on": on}, starting=on)

    def send(self, request: remote.Request, *, starting: bool = False) -> None:
        """With `starting`, an overlay is started for it if none runs."""
        if self.state:
            remote.post(request)
            return
        if starting and not self._starting:
            with self._controls.notices.showing_errors():
                self._start = remote.OverlayStart(self._controls.store.beyond_file())
                self._starting, self._failure, self._put_off = True, "", {}
                self._sent_revision = self._controls.store.revision
        if self._starting:
            self._put_off |= request

    def update(self) -> None:
        controls, self.state = self._controls, remote.overlay_state()
        controls.naming, controls.highlight = (self.state.naming, self.state.highlight) if self.state else (False, None)
        if self.state:
            self._exchange_settings(self.state)
            if self._put_off:
                self.send(self._put_off)
                self._put_off = {}
        elif not self._starting:  # one that is starting hears of changes once it listens
            self._sent_revision, self._receipt = controls.store.revision, None
        try:
            self._starting &= bool(self._start and self._start.is_under_way()) and not self.state
        except RehueError as error:
            self._start, self._starting, self._failure = None, False, str(error)
            log.exception(error)  # one that crashed could not

    def _exchange_settings(self, state: remote.State) -> None:
        store = self._controls.store
        if news := store.changes_since(self._sent_revision):
            self._sent_revision, self._receipt = store.revision, secrets.token_hex(4)
            self.send({"settings": news, "receipt": self._receipt})
        elif self._receipt in (None, state.receipt):
            store.change("peer", **state.settings)
