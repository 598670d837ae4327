"""What to paste into a bug report. It must come about even where no window can."""

import os
import platform
import re
from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from importlib import metadata
from typing import TYPE_CHECKING

from rehue import __version__, log
from rehue.desktop import system
from rehue.errors import message_for

if TYPE_CHECKING:
    from rehue.gpu.device import Gpu

MAX_ERRORS = 5


def bug_report(gpu: "Gpu | None" = None) -> str:
    """A window passes its own `gpu`, since a second context would displace that."""
    parts: dict[str, Callable[[], Iterator[str]]] = {
        "Versions": _versions,
        "GPU": lambda: _graphics(gpu),
        "Monitors": _monitors,
        "Last errors": lambda: iter(log.last_errors(MAX_ERRORS)),
    }
    return log.redacted("\n\n".join(f"{title}:\n{_lines_of(part)}" for title, part in parts.items()))


def _lines_of(part: Callable[[], Iterator[str]]) -> str:
    try:
        return "\n".join(part()) or "None."
    except Exception as error:  # it may be the very fault to report
        return message_for(error)


def _versions() -> Iterator[str]:
    yield f"Rehue {__version__}, Python {platform.python_version()}, {platform.platform()}"
    yield f"Desktop: {type(system()).__name__} {os.environ.get('XDG_CURRENT_DESKTOP', '')}".strip()
    libraries = []
    for requirement in metadata.requires("rehue") or ():
        if 'extra == "dev"' not in requirement:
            with suppress(metadata.PackageNotFoundError):  # it is for another system
                name = re.split(r"[^\w.-]", requirement)[0]
                libraries.append(f"{name} {metadata.version(name)}")
    yield ", ".join(libraries)


def _graphics(own: "Gpu | None") -> Iterator[str]:
    from rehue.gpu.headless import headless

    with nullcontext(own) if own else headless() as gpu:
        yield f"{gpu.renderer}, OpenGL {gpu.context.info['GL_VERSION']}"


def _monitors() -> Iterator[str]:
    """As glfw lists them, which takes no permission to record the screen, and works on Wayland."""
    from rehue.regions import Region
    from rehue.ui.toolkit import glfw, session

    session.start()
    for monitor in glfw.get_monitors():
        mode, (scale, _) = glfw.get_video_mode(monitor), glfw.get_monitor_content_scale(monitor)
        yield f"{Region(*glfw.get_monitor_pos(monitor), *mode.size)}, scale {scale:.0%}, {mode.refresh_rate} Hz"
