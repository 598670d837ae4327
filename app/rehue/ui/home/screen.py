"""The home window's switch for the overlay."""

from rehue.desktop.places import ALL, NamedMonitor, place_from
from rehue.desktop.status import OFF, PAUSE_LABEL, PAUSE_SECONDS, SHARING_NOTICE, STARTING, Status
from rehue.errors import RehueError
from rehue.ui import remembered, remote, widgets
from rehue.ui.controls import Controls, differences
from rehue.ui.toolkit import displayable
from rehue.ui.window import Window

PICK = 0
"""In the menu of monitors, which count from 1."""


class ScreenSwitch:
    def __init__(self, window: Window, controls: Controls):
        self._window, self._controls = window, controls
        self.state: remote.State | None = None
        self._knows_of_sharing = remembered.has_seen("sharing")
        self._start: remote.OverlayStart | None = None
        self._starting, self._failure = False, ""
        self._told = controls.settings
        self.update()

    @property
    def is_on(self) -> bool:
        """Where the switch stands. `status` tells what has come of that."""
        return bool(self.state and self.state.status.is_switched_on)

    @property
    def status(self) -> Status:
        if self.state:
            return self.state.status
        return STARTING if self._starting else Status("blocked", self._failure) if self._failure else OFF

    def pause(self) -> None:
        self.send({"pause": PAUSE_SECONDS})

    def switch(self, *, on: bool) -> None:
        if on:
            remembered.note(use="screen")
        if self.state:
            self.send({"on": on})
        elif on and not self._starting:
            with self._controls.showing_errors():
                self._start = remote.OverlayStart(self._controls.beyond_file())
                self._starting, self._failure = True, ""

    def send(self, request: remote.Request) -> None:
        if self.state:
            remote.post(request)

    def update(self) -> None:
        """Keeps the overlay's settings and this window's the same."""
        controls = self._controls
        last, self.state = self.state, remote.overlay_state()
        if changes := differences(self._told, controls.settings):
            self.send({"settings": changes})
        elif self.state and self.state.settings != (last and last.settings):
            controls.take(**self.state.settings)
        if self.state or not self._starting:  # one that is starting hears of changes once it listens
            self._told = controls.settings
        try:
            self._starting = bool(self._start and self._start.is_under_way())
        except RehueError as error:
            self._start, self._starting, self._failure = None, False, str(error)

    def draw(self) -> None:
        if widgets.main_button(self._window, f"{'Stop recoloring' if self.is_on else 'Recolor my screen'}###switch"):
            self.switch(on=not self.is_on)
        state = self.state
        more = state and (state.notice or (state.key and f"{state.key} switches it."))
        widgets.two_lines(displayable(f"{self.status.words} {more or ''}"))

    def draw_region(self) -> None:
        if not (state := self.state):
            return
        numbers = range(1, state.monitors + 1) if state.monitors > 1 else ()
        options: dict[object, str] = {ALL: "All monitors" if numbers else "The whole screen"}
        options |= {number: f"Monitor {number}" for number in numbers} | {PICK: "A part that I drag out..."}
        current = state.place.number if isinstance(state.place, NamedMonitor) else state.place
        chosen = widgets.choose("Where", current, options, otherwise="{} x {}".format(*state.region.size))
        if chosen != current:
            self.send({"pick": True} if chosen == PICK else {"wanted": place_from(chosen)})
        if self.is_on and widgets.wide_button(PAUSE_LABEL):
            self.pause()
        if not self._knows_of_sharing:
            widgets.hint(SHARING_NOTICE)
            if widgets.wide_button("Got it"):
                self._knows_of_sharing = True
                remembered.note_seen("sharing")
        if widgets.wide_button("Name colors, add patterns, swap colors..."):
            self.send({"panel": True})
