"""How the overlay's picture reaches the screen. `covers.py` does it with windows, and `shell.py` with GNOME Shell."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from rehue.color.names import Rgb8
from rehue.desktop.status import Status
from rehue.regions import Region
from rehue.sources.screen import Screen
from rehue.ui.controls.state import Controls
from rehue.ui.picture.eyedropper import color_meant
from rehue.ui.picture.stage import Stage
from rehue.ui.toolkit import session

POLL_SECONDS = 0.008
RESTING_SECONDS = 0.05
"""While nothing happens, keys and the control window are looked after this often."""


class Label(NamedTuple):
    """A color to name, and the pointer's place on the desktop."""

    color: Rgb8
    x: int
    y: int


class Look(NamedTuple):
    """What the overlay is to show."""

    original: bool
    highlight: Rgb8 | None
    label: Label | None
    spared: tuple[Region, ...] = ()
    """The real screen shows in these parts of the desktop."""


class Presenter(ABC):
    def __init__(self, screen: Screen, stage: Stage):
        self.screen, self.stage = screen, stage
        self._read = self._changed = False

    def wait(self, *, eager: bool) -> None:
        """Until the next turn, and handle the windows' events. `eager` says that something else needs frequent ones."""
        read, self._read = self._read, False
        seconds = POLL_SECONDS if eager else RESTING_SECONDS
        seconds = min(seconds, self.stage.seconds_to_analysis) if read and self.stage.frame else seconds
        if read and self.screen.wait_for_change(seconds):
            seconds = 0
        elif read:
            seconds = 0 if self._changed else POLL_SECONDS
        session.wait(seconds)

    def update(self, controls: Controls, *, watched: bool) -> bool:
        """Returns whether there is a new result. `watched` says that the user may want a color or a picture of it."""
        self._read, self._changed = True, self.stage.update(self.screen.poll(), controls.settings)
        return self._changed

    def color_at(self, x: int, y: int) -> Rgb8 | None:
        """The original's color at this point of the desktop, after an `update` that was watched."""
        tile, frame = self.screen.layout.tile_at(x, y), self.stage.frame
        is_unseen = not self.screen.is_pictured or any(each.holds(x, y) for each in self.screen.blind_spots.regions)
        return color_meant(frame, *tile.pixel_at(x, y)) if tile and frame and not is_unseen else None

    @abstractmethod
    def show(self, look: Look, *, changed: bool) -> Status:
        """Returns whether the user sees it. Call it on every turn: if the calls stop, the screen returns to normal."""

    @abstractmethod
    def hide(self) -> None: ...

    @abstractmethod
    def announce(self, words: str) -> None:
        """Show them for a moment, whether or not the overlay is on. No words end that early, where that can be."""

    def close(self) -> None:  # noqa: B027
        """Of what the presenter itself has opened."""
