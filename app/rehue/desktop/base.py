"""What Rehue needs of a window system. A window is named by its native handle."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

from rehue.desktop.keyboard import Keyboard
from rehue.regions import Monitor, Region

if TYPE_CHECKING:
    from rehue.color.spaces import Array  # the watchdog's process needs no NumPy

REFRESH_SECONDS = 1.0
"""Even an unchanged picture is grabbed this often: some changes send no event, and a caller may be new."""


class Pulse(Enum):
    """What the watchdog knows of the overlay. A system's `stall_handler` hears of a stall, and of its end."""

    SHOWN = b"1"
    HIDDEN = b"0"
    STALLED = b"?"


class Patch(NamedTuple):
    box: Region
    """In the pixels of a grab."""
    pixels: "Array"


class BlindSpots(NamedTuple):
    """Where a grab does not show what the user would see. The overlay must leave holes there."""

    regions: tuple[Region, ...]
    reason: str


NO_BLIND_SPOTS = BlindSpots((), "")


class Desktop(ABC):
    has_clear_holes: ClassVar[bool] = False
    """Windows have no outline here, so a hole is made of transparent pixels."""
    capture_delay: ClassVar[float] = 0.12
    """The seconds after which a grab is sure to show what was drawn."""
    _on_top: tuple[int, ...] = ()

    @abstractmethod
    def monitors(self) -> list[Monitor]:
        """The primary one first."""

    @abstractmethod
    def grab(self, region: Region) -> "Array | None":
        """BGRX pixels as `Layout` lays them out, which the caller may keep. None if it has them already.

        After a `RehueError` it may be called again, and then gives no picture from before the error.
        """

    @abstractmethod
    def leave_out(self, window: int) -> bool:
        """Keep one of our windows out of grabs. False if this system cannot."""

    @abstractmethod
    def float_above(self, window: int) -> None:
        """Call before showing a window: it will lie above all others, unmanaged and without focus."""

    @abstractmethod
    def pointer(self) -> tuple[int, int]: ...

    @abstractmethod
    def open_keyboard(self) -> Keyboard:
        """The caller closes it."""

    @abstractmethod
    def close(self) -> None: ...

    def patches(self, region: Region) -> list[Patch] | None:
        """All that has changed in a grab of the region since the last call, or None if only a grab can tell."""
        return None

    def wait_for_change(self, seconds: float) -> bool:
        """Until `patches` may have something, or at most this long. False, at once, if the system must be polled."""
        return False

    def blind_spots(self, region: Region) -> BlindSpots:
        """Call it after `grab` or `patches`."""
        return NO_BLIND_SPOTS

    def set_outline(self, window: int, parts: Sequence[Region] | None) -> None:  # noqa: B027
        """Show only these parts of a floating window, counted from its corner, or all of it."""

    def keep_on_top(self, window: int) -> None:
        """Raise this floating window again whenever a grab finds that a menu has come up over it."""
        self._on_top += (window,)

    def room_for(self, region: Region) -> Region:
        """Where to put a floating window that is to cover this region."""
        return region

    def spans_monitors(self) -> bool:
        """Whether one window can show on several monitors."""
        return True

    def caveats(self) -> list[str]:
        """What makes capture worse here than it should be, and what the user can do about it."""
        return [caveat] if (caveat := self.interference()) else []

    def interference(self) -> str:
        """The one caveat, if any, that the user may switch on and off at any time. It must be quick to tell."""
        return ""

    @contextmanager
    def when_held(self, hide: Callable[[], None]) -> Iterator[None]:
        """Meanwhile, call `hide` when a menu or a drag holds up our loop. It may be called many times."""
        yield

    @contextmanager
    def keyboard_for(self, window: int) -> Iterator[None]:
        """Send keys to a floating window meanwhile. On most systems, showing it does that."""
        yield

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
