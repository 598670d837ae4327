"""An OpenGL context with no window."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import moderngl

from rehue.errors import RehueError, cause_of
from rehue.gpu.device import Gpu

# This is about drivers, not the desktop: the Python API needs it with no window system at all.
if sys.platform == "linux":
    DRIVER_ADVICE = (
        "Install Mesa and EGL: `sudo apt install libegl1 libgl1 libgl1-mesa-dri` on Debian or Ubuntu, "
        "`sudo dnf install mesa-libEGL mesa-libGL mesa-dri-drivers` on Fedora."
    )
    # The unversioned library names exist only where development packages are installed.
    _EGL = {"backend": "egl", "libgl": "libGL.so.1", "libegl": "libEGL.so.1"}
    # With no DISPLAY, glcontext would try :0, which may be someone else's.
    _GLX = [{"libgl": "libGL.so.1", "libx11": "libX11.so.6"}] if os.environ.get("DISPLAY") else []
    ATTEMPTS: list[dict[str, Any]] = [*({**_EGL, "device_index": index} for index in range(4)), *_GLX]
else:
    DRIVER_ADVICE = "Install or update the graphics driver."
    ATTEMPTS: list[dict[str, Any]] = [{}]

FORKED_WITHOUT_EXEC = 0x40  # Linux's PF_FORKNOEXEC
DRIVER_FILES = re.compile(rb"libgallium|_dri\.so|libEGL_|libGLX_")
_drivers_process: int | None = None


def driver_is_inherited() -> bool:
    """This process is a fork of one that had loaded an OpenGL driver. A driver's threads do not survive that."""
    if _drivers_process is not None:
        return _drivers_process != os.getpid()
    try:  # the program may have a context of its own
        flags = int(Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[6])
        return bool(flags & FORKED_WITHOUT_EXEC and DRIVER_FILES.search(Path("/proc/self/maps").read_bytes()))
    except OSError:
        return False


def _create_gpu() -> Gpu:
    global _drivers_process
    _drivers_process = _drivers_process or os.getpid()
    causes = []
    for options in ATTEMPTS:
        try:
            return Gpu(moderngl.create_context(require=330, standalone=True, **options))
        except Exception as error:  # glcontext raises nothing narrower
            causes.append(cause_of(error))
    raise RehueError(f"OpenGL 3.3 is not available ({causes[0]}).\n{DRIVER_ADVICE}")


@contextmanager
def headless() -> Iterator[Gpu]:
    """Within the block, the context is current on this thread."""
    gpu = _create_gpu()
    try:
        with gpu.context:  # leaving this lets go of an EGL context, which a later GLX one needs
            yield gpu
    finally:
        gpu.context.release()
