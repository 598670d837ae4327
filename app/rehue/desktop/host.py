"""What Rehue needs to know of the system that it runs on. Unlike a `Desktop`, it costs no connection or permission."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar

from rehue.desktop.base import Desktop, Pulse


class System(ABC):
    shares_by_portal: ClassVar[bool] = False
    """No program may read the screen unasked: the user picks what to share, in the desktop's own dialog."""
    camera_api: ClassVar[str]
    """The name of OpenCV's constant."""
    camera_advice: ClassVar[str]
    """How to let Rehue use a camera."""
    camera_notes: ClassVar[tuple[str, ...]] = ()
    """For `doctor`: what may puzzle the user here, and cannot be helped."""
    overlay_notes: ClassVar[tuple[str, ...]] = ()
    """Likewise."""
    hiding_needs: ClassVar[str]
    """What the overlay takes to stay out of its own capture."""

    @property
    def overlay_is_extension(self) -> bool:
        """The compositor draws the overlay, and starts its process."""
        return False

    @abstractmethod
    def open_desktop(self) -> Desktop: ...

    @abstractmethod
    def stall_handler(self, window: int) -> Callable[[Pulse], None]:
        """For the watchdog's process: what takes a stalled overlay out of the user's way, and brings it back."""

    def offer_libraries(self) -> None:  # noqa: B027
        """Call before imgui is imported."""

    def choose_platform(self, glfw: Any) -> None:  # noqa: B027
        """Call before glfw starts. It is passed in since only `ui` knows how to import it."""

    @abstractmethod
    def native_window(self, glfw: Any, handle: Any) -> int: ...

    def prepare_window(self, glfw: Any, handle: Any) -> None:  # noqa: B027
        """Call for each new window."""

    @abstractmethod
    def forbids_camera(self, number: int) -> bool:
        """It may ask the user, and wait for the answer."""

    def has_camera(self, number: int) -> bool | None:
        """None if only the list of cameras can tell."""
        return None
