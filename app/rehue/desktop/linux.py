"""Linux, under either of its window systems."""

import errno
import os
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from rehue.desktop.base import Desktop, Pulse
from rehue.desktop.gnome import is_gnome
from rehue.desktop.host import System
from rehue.errors import RehueError


class X11(System):
    camera_api = "CAP_V4L2"
    camera_advice = "Have an administrator add you to the group video (`sudo usermod -aG video $USER`). Log in again."
    hiding_needs = "X11's Composite extension"

    @property
    def overlay_is_extension(self) -> bool:
        """On GNOME, once the extension is ready: only that can recolor the shell's own panel and menus."""
        if not is_gnome():
            return False
        from rehue.desktop.gnome import extension

        return extension.is_ready()

    def open_desktop(self) -> Desktop:
        from rehue.desktop.x11.desktop import X11Desktop

        return X11Desktop()

    def stall_handler(self, window: int) -> Callable[[Pulse], None]:
        from rehue.desktop.x11.stall import stall_handler

        return stall_handler(window)

    def choose_platform(self, glfw: Any) -> None:
        """Left to itself, glfw may pick Wayland for an X11 session, or its windowless platform for none."""
        glfw.init_hint(glfw.PLATFORM, glfw.PLATFORM_X11)

    def native_window(self, glfw: Any, handle: Any) -> int:
        return int(glfw.get_x11_window(handle))

    def forbids_camera(self, number: int) -> bool:
        return _open_error(number) in (errno.EACCES, errno.EPERM)

    def has_camera(self, number: int) -> bool:
        return _open_error(number) in (None, errno.EBUSY)


class Wayland(X11):
    """Its windows are Xwayland's, if that is there: GNOME gives no others a title bar."""

    shares_by_portal = True

    @property
    def overlay_is_extension(self) -> bool:
        """No window may float over others."""
        return True

    def open_desktop(self) -> Desktop:
        raise RehueError("Wayland lets no program read the screen unasked. Use `rehue view screen`.")

    def offer_libraries(self) -> None:
        """imgui_bundle's copy of glfw knows only X11. The glfw package has one for Wayland."""
        if not os.environ.get("DISPLAY") and (package := find_spec("glfw")):
            library = Path(package.origin or "").parent / "wayland" / "libglfw.so"
            if library.exists():
                os.environ.setdefault("PYGLFW_LIBRARY", str(library))

    def choose_platform(self, glfw: Any) -> None:
        native = os.environ.get("WAYLAND_DISPLAY") and glfw.platform_supported(glfw.PLATFORM_WAYLAND)
        glfw.init_hint(glfw.PLATFORM, glfw.PLATFORM_WAYLAND if native else glfw.PLATFORM_X11)


def _open_error(camera: int) -> int | None:
    try:
        os.close(os.open(f"/dev/video{camera}", os.O_RDWR))
    except OSError as error:
        return error.errno
    return None
