"""Makes a glfw window with an OpenGL 3.3 context, or says why there is none."""

from collections.abc import Mapping
from typing import Any, cast

import moderngl

from rehue.desktop import system
from rehue.errors import RehueError, cause_of
from rehue.frames import Size
from rehue.gpu.device import Gpu
from rehue.gpu.headless import DRIVER_ADVICE
from rehue.ui.toolkit import glfw, session

USUAL_HINTS = {
    glfw.CONTEXT_VERSION_MAJOR: 3,
    glfw.CONTEXT_VERSION_MINOR: 3,
    glfw.OPENGL_PROFILE: glfw.OPENGL_CORE_PROFILE,
    glfw.OPENGL_FORWARD_COMPAT: True,
    glfw.ALPHA_BITS: 0,
    glfw.DEPTH_BITS: 0,
    glfw.STENCIL_BITS: 0,
    glfw.VISIBLE: False,
    glfw.SCALE_TO_MONITOR: True,
}
FLOATING = {glfw.DECORATED: False, glfw.FLOATING: True, glfw.RESIZABLE: False, glfw.SCALE_TO_MONITOR: False}
OLD_GLFW = "GLFW {}.{}.{} cannot make this window; it takes 3.4. Run `pip install --upgrade imgui-bundle`."


class _Loader:
    """Lets moderngl find OpenGL through glfw, which knows whether that is GLX, EGL, WGL or CGL."""

    def load_opengl_function(self, name: str) -> int:
        return cast(int, glfw.get_proc_address(name) or 0)

    def release(self) -> None:
        """The context belongs to the window."""


def create_window(title: str, size: Size, hints: Mapping[int, int], share: Any = None) -> Any:
    session.start()
    glfw.default_window_hints()
    glfw.get_error()  # forget any earlier one
    for hint, value in {**USUAL_HINTS, **hints}.items():
        glfw.window_hint(hint, value)
    if glfw.get_error()[0]:  # an overlay that took the mouse would lock the user out
        raise RehueError(OLD_GLFW.format(*glfw.get_version()))
    for hint in (glfw.X11_CLASS_NAME, glfw.X11_INSTANCE_NAME, glfw.WAYLAND_APP_ID):
        glfw.window_hint_string(hint, "rehue")
    if not (handle := glfw.create_window(*size, title, None, share)):
        raise RehueError(f"Cannot open an OpenGL 3.3 window ({session.last_error()}).\n{DRIVER_ADVICE}")
    system().prepare_window(glfw, handle)
    return handle


def current_gpu() -> Gpu:
    try:
        moderngl.init_context(_Loader())
    except moderngl.Error as error:
        raise RehueError(f"OpenGL 3.3 is not available ({cause_of(error)}).\n{DRIVER_ADVICE}") from error
    return Gpu(moderngl.get_context())
