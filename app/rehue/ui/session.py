"""The connection to the window system, which all windows share."""

import os
import sys
from functools import cache

from rehue.errors import RehueError
from rehue.ui.toolkit import glfw


class NoDisplayError(RehueError):
    pass


@cache
def start() -> None:
    glfw.ERROR_REPORTING = "ignore"  # some systems lack some features, such as window positions on Wayland
    if sys.platform == "linux":
        # Left to itself, glfw may pick Wayland for an X11 session, or its windowless platform for none.
        wayland = os.environ.get("WAYLAND_DISPLAY") and glfw.platform_supported(glfw.PLATFORM_WAYLAND)
        glfw.init_hint(glfw.PLATFORM, glfw.PLATFORM_WAYLAND if wayland else glfw.PLATFORM_X11)
    glfw.init_hint(glfw.COCOA_CHDIR_RESOURCES, False)
    if not glfw.init():
        raise NoDisplayError(
            f"There is no display to open a window on ({last_error()}).\n"
            "Run this from a desktop session, or use `rehue convert`, which needs none."
        )


def wait(seconds: float) -> None:
    """Handle every window's events, waiting at most this long for one."""
    if seconds > 0:
        glfw.wait_events_timeout(seconds)
    else:
        glfw.poll_events()


def last_error() -> str:
    return os.fsdecode(glfw.get_error()[1] or "unknown cause")
