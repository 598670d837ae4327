"""The demo scene, as it moves with the clock."""

import time

from rehue.drawing.demo import demo_frame
from rehue.sources.base import Shot, Source

RATE = 60


class Demo(Source):
    name = "Demo"

    def __init__(self) -> None:
        self._seconds, self._polled_at = 0.0, time.monotonic()
        self._shown = -1

    def poll(self) -> Shot | None:
        now = time.monotonic()
        self._seconds += 0 if self.paused else min(now - self._polled_at, 0.25)
        self._polled_at = now
        if self._shown == (index := int(self._seconds * RATE)):
            return None
        self._shown = index
        return Shot(demo_frame(index / RATE))
