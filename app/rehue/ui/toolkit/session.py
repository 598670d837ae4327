"""The connection to the window system, which all windows share."""

import os
import sys
from functools import cache

from rehue.desktop import system
from rehue.errors import RehueError
from rehue.ui.toolkit import glfw, interrupts

FRAME_SECONDS, RESTING_SECONDS = 1 / 60, 0.2
"""How long a loop waits while something moves, and while nothing does."""
TURN_SECONDS = 0.0005
"""Each call to glfw lets another Python thread run for this long. The usual 5 ms would cost a window frames."""


class NoDisplayError(RehueError):
    pass


@cache
def start() -> None:
    interrupts.watch()
    sys.setswitchinterval(TURN_SECONDS)
    glfw.ERROR_REPORTING = "ignore"  # some systems lack some features, such as window positions on Wayland
    system().choose_platform(glfw)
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
    interrupts.raise_lost()


def last_error() -> str:
    return os.fsdecode(glfw.get_error()[1] or "unknown cause")
