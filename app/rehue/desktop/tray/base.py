"""What every tray icon shows and offers."""

from abc import ABC, abstractmethod
from collections import deque
from typing import Literal

from rehue.desktop.status import OFF, PAUSE_LABEL, STARTING, Status

Entry = Literal["status", "toggle", "pause", "panel", "home", "quit"]


class Tray(ABC):
    def __init__(self) -> None:
        self.status = STARTING
        self._chosen: deque[Entry] = deque()
        """Any thread may add to it."""

    @property
    def title(self) -> str:
        return f"Rehue: {self.status.words}"

    @property
    def menu(self) -> dict[Entry, str]:
        """The first row only tells, since many panels show no tooltip."""
        return {
            "status": self.status.headline,
            "toggle": f"Turn recoloring {'off' if self.status.is_switched_on else 'on'}",
            "pause": PAUSE_LABEL,
            "panel": "Open the panel",
            "home": "Open Rehue's window",
            "quit": "Quit",
        }

    def offers(self, entry: Entry) -> bool:
        return entry != "status" and not (entry == "pause" and self.status == OFF)

    def show(self, status: Status) -> None:
        if status != self.status:
            self.status = status
            self._redraw()

    def take_choices(self) -> list[Entry]:
        """What the user has chosen since the last call. It never waits."""
        return [entry for _ in range(len(self._chosen)) if self.offers(entry := self._chosen.popleft())]

    @abstractmethod
    def _redraw(self) -> None: ...

    @abstractmethod
    def close(self) -> None: ...
