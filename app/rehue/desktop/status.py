"""What the overlay is doing, in the words that the tray, the windows and `rehue toggle` share."""

import time
from typing import Literal, NamedTuple

Phase = Literal["starting", "on", "paused", "off", "blocked"]
"""It is "on" only while pixels are being recolored, and "blocked" while it is switched on but cannot do that."""

PAUSE_SECONDS = 600
PAUSE_LABEL = f"Pause for {PAUSE_SECONDS // 60} minutes"
SHARING_NOTICE = (
    "Screenshots and shared screens can show Rehue's colors to other people. Pause it first: it comes back by itself."
)


class Status(NamedTuple):
    phase: Phase
    reason: str = ""
    """Why it is blocked or paused, in whole sentences."""
    resumes_at: float | None = None
    """When a timed pause ends, by `time.time`, which also runs while the computer sleeps."""

    @property
    def is_switched_on(self) -> bool:
        """Where the user's switch stands. A pause for a reason of Rehue's own leaves it on."""
        return self.phase != "off" and self.resumes_at is None

    @property
    def headline(self) -> str:
        if self.resumes_at is not None:
            return f"Recoloring is paused until {time.strftime('%H:%M', time.localtime(self.resumes_at))}"
        return "Recoloring has stopped" if self.phase == "blocked" else f"Recoloring is {self.phase}"

    @property
    def words(self) -> str:
        return f"{self.headline}. {self.reason}".strip()


STARTING, ON, OFF = Status("starting"), Status("on"), Status("off")
