"""What a window shows: anything that can hand over its newest frame without waiting."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from rehue.frames import RgbFrame
from rehue.media.pictures import read_picture


class Shot(NamedTuple):
    frame: RgbFrame
    jumped: bool = False
    """It does not follow from the last one."""


class Source(ABC):
    name: str
    pixel_aspect = 1.0
    paused = False

    @abstractmethod
    def poll(self) -> Shot | None:
        """The newest frame, if there is one that was not handed over yet."""

    @property
    def trouble(self) -> str | None:
        """Why no frames come, in words for the user."""
        return None

    def toggle_pause(self) -> None:
        self.paused = not self.paused

    def close(self) -> None:  # noqa: B027
        """Most sources hold nothing."""


class Still(Source):
    def __init__(self, path: Path, notify: Callable[[str], None]):
        self.name = path.name
        self._frame: RgbFrame | None = read_picture(path, notify).pages[0]

    def poll(self) -> Shot | None:
        frame, self._frame = self._frame, None
        return Shot(frame) if frame else None
