"""A glfw window with an OpenGL context and an imgui context of its own."""

import ctypes
import os
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple, Self, cast

import moderngl

from rehue.errors import RehueError, cause_of
from rehue.frames import Size
from rehue.gpu.device import Gpu
from rehue.gpu.headless import DRIVER_ADVICE
from rehue.media.lettering import font_file
from rehue.media.screen.regions import Region
from rehue.ui import theme
from rehue.ui.toolkit import glfw, imgui

LIVELY_SECONDS = 0.3
"""imgui needs a few frames to react to an event, so drawing goes on this long after one."""
FLOATING = {glfw.DECORATED: False, glfw.FLOATING: True, glfw.RESIZABLE: False, glfw.SCALE_TO_MONITOR: False}
KEY_NAMES = {
    glfw.KEY_SPACE: "space", glfw.KEY_ESCAPE: "escape", glfw.KEY_ENTER: "enter", glfw.KEY_KP_ENTER: "enter",
    glfw.KEY_TAB: "tab", glfw.KEY_HOME: "home", glfw.KEY_LEFT: "left", glfw.KEY_RIGHT: "right", glfw.KEY_UP: "up",
    glfw.KEY_DOWN: "down",
    **{first + digit: str(digit) for first in (glfw.KEY_0, glfw.KEY_KP_0) for digit in range(10)},
}  # fmt: skip
TYPED = "[],."  # these lie on other keys in other layouts, so they are taken as text
NAVIGATION = "space", "enter", "left", "right", "up", "down", "escape"


class NoDisplayError(RehueError):
    pass


class Key(NamedTuple):
    name: str
    shift: bool = False
    repeat: bool = False


@cache
def start() -> None:
    glfw.ERROR_REPORTING = "ignore"  # some systems lack some features, such as window positions on Wayland
    if sys.platform == "linux":
        # Left to itself, glfw may pick Wayland for an X11 session, or its windowless platform for none.
        platform = (
            glfw.PLATFORM_WAYLAND
            if os.environ.get("WAYLAND_DISPLAY") and glfw.platform_supported(glfw.PLATFORM_WAYLAND)
            else glfw.PLATFORM_X11
        )
        glfw.init_hint(glfw.PLATFORM, platform)
    glfw.init_hint(glfw.COCOA_CHDIR_RESOURCES, False)
    if not glfw.init():
        raise NoDisplayError(
            f"There is no display to open a window on ({_last_error()}).\n"
            "Run this from a desktop session, or use `rehue convert`, which needs none."
        )


def wait(seconds: float) -> None:
    """Handle every window's events, waiting at most this long for one."""
    if seconds > 0:
        glfw.wait_events_timeout(seconds)
    else:
        glfw.poll_events()


def _last_error() -> str:
    return os.fsdecode(glfw.get_error()[1] or "unknown cause")


class _Loader:
    """Lets moderngl find OpenGL through glfw, which knows whether that is GLX, EGL, WGL or CGL."""

    def load_opengl_function(self, name: str) -> int:
        return cast(int, glfw.get_proc_address(name) or 0)

    def release(self) -> None:
        """The context belongs to the window."""


class Window:
    """It starts hidden. Sizes are in the window system's units."""

    def __init__(self, title: str, size: Size, hints: Mapping[int, int] | None = None, *, vsync: bool = True):
        start()
        glfw.default_window_hints()
        usual = {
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
        for hint, value in {**usual, **(hints or {})}.items():
            glfw.window_hint(hint, value)
        for hint in (glfw.X11_CLASS_NAME, glfw.X11_INSTANCE_NAME, glfw.WAYLAND_APP_ID):
            glfw.window_hint_string(hint, "rehue")
        self.handle = glfw.create_window(*size, title, None, None)
        if not self.handle:
            raise RehueError(f"Cannot open an OpenGL 3.3 window ({_last_error()}).\n{DRIVER_ADVICE}")
        glfw.make_context_current(self.handle)
        glfw.swap_interval(vsync)
        try:
            moderngl.init_context(_Loader())
        except moderngl.Error as error:
            raise RehueError(f"OpenGL 3.3 is not available ({cause_of(error)}).\n{DRIVER_ADVICE}") from error
        self.gpu = Gpu(moderngl.get_context())

        self.keys: list[Key] = []
        self.held: set[str] = set()
        self.dropped: list[str] = []
        self.pointer_moved_at = 0.0
        self.scale = 0.0
        self._stirred_at = time.monotonic()
        self._windowed: Region | None = None
        self._listen()
        self._start_imgui()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.activate()
        imgui.backends.opengl3_shutdown()
        imgui.backends.glfw_shutdown()
        imgui.destroy_context(self._imgui)
        glfw.destroy_window(self.handle)

    @property
    def native(self) -> int:
        get = {"win32": "get_win32_window", "darwin": "get_cocoa_window"}.get(sys.platform, "get_x11_window")
        return int(getattr(glfw, get)(self.handle))

    @property
    def size(self) -> Size:
        return glfw.get_window_size(self.handle)

    @property
    def region(self) -> Region:
        return Region(*glfw.get_window_pos(self.handle), *self.size)

    @property
    def closing(self) -> bool:
        return bool(glfw.window_should_close(self.handle))

    @property
    def lively(self) -> bool:
        return time.monotonic() - self._stirred_at < LIVELY_SECONDS

    @property
    def navigating(self) -> bool:
        """Since Tab was pressed, the arrow keys, Space and Enter work the panel."""
        return bool(self._io.config_flags & imgui.ConfigFlags_.nav_enable_keyboard)

    @navigating.setter
    def navigating(self, on: bool) -> None:
        flag = int(imgui.ConfigFlags_.nav_enable_keyboard)
        self._io.config_flags = self._io.config_flags & ~flag | flag * on

    def stir(self, *_: object) -> None:
        self._stirred_at = time.monotonic()

    def take_keys(self) -> list[Key]:
        keys, self.keys = self.keys, []
        return keys

    def set_title(self, title: str) -> None:
        glfw.set_window_title(self.handle, title.encode(errors="replace").decode())

    def set_visible(self, visible: bool) -> None:
        (glfw.show_window if visible else glfw.hide_window)(self.handle)
        self.stir()

    def place(self, region: Region) -> None:
        glfw.set_window_size(self.handle, region.width, region.height)
        glfw.set_window_pos(self.handle, region.x, region.y)

    def fit_on_monitor(self) -> None:
        if monitor := glfw.get_primary_monitor():
            area, size = Region(*glfw.get_monitor_workarea(monitor)), self.size
            width, height = min(size[0], area.width), min(size[1], area.height - 40)
            self.place(Region(area.x + (area.width - width) // 2, area.y + (area.height - height) // 2, width, height))

    def toggle_full_screen(self) -> None:
        if self._windowed:
            glfw.set_window_monitor(self.handle, None, *self._windowed, glfw.DONT_CARE)  # type: ignore[arg-type]
            self._windowed = None
            return
        self._windowed = own = self.region
        center = own.x + own.width / 2, own.y + own.height / 2
        monitor = max(glfw.get_monitors(), key=lambda each: Region(*glfw.get_monitor_workarea(each)).holds(*center))
        mode = glfw.get_video_mode(monitor)
        glfw.set_window_monitor(self.handle, monitor, 0, 0, *mode.size, mode.refresh_rate)

    def activate(self) -> None:
        glfw.make_context_current(self.handle)
        imgui.set_current_context(self._imgui)

    @contextmanager
    def frame(self, backdrop: tuple[float, float, float] | None = theme.BACKDROP) -> Iterator[None]:
        """Within the block, draw with OpenGL and describe widgets, which end up on top."""
        self.activate()
        pixels = glfw.get_framebuffer_size(self.handle)
        # Where a unit is several pixels, as on macOS, imgui scales by itself.
        scale = glfw.get_window_content_scale(self.handle)[0] * max(self.size[0], 1) / max(pixels[0], 1)
        if scale != self.scale:
            self.scale = scale
            theme.apply(scale)
        imgui.backends.opengl3_new_frame()
        self._brief_imgui()
        imgui.new_frame()
        screen = self.gpu.context.screen
        screen.viewport = screen.scissor = 0, 0, *pixels
        if backdrop:
            screen.clear(*backdrop, 1)
        yield
        screen.use()
        imgui.render()
        imgui.backends.opengl3_render_draw_data(imgui.get_draw_data())
        glfw.swap_buffers(self.handle)

    def viewport_of(self, area: Region) -> tuple[int, int, int, int]:
        """An area of the window as OpenGL counts: in pixels, from the bottom."""
        width, height = glfw.get_framebuffer_size(self.handle)
        density = width / max(self.size[0], 1)
        left, top, right, bottom = (round(each * density) for each in (area.x, area.y, area.right, area.bottom))
        return left, height - bottom, right - left, bottom - top

    def _brief_imgui(self) -> None:
        imgui.backends.glfw_new_frame()

    def _start_imgui(self) -> None:
        self._imgui = imgui.create_context()
        imgui.set_current_context(self._imgui)
        self._io = imgui.get_io()
        self._io.set_ini_filename("")
        self._io.fonts.add_font_from_file_ttf(str(font_file()), theme.FONT_SIZE)
        self.bold = self._io.fonts.add_font_from_file_ttf(str(font_file("Bold")), theme.FONT_SIZE)
        # imgui calls the callbacks that it finds installed, and then its own.
        imgui.backends.glfw_init_for_opengl(ctypes.cast(self.handle, ctypes.c_void_p).value or 0, True)
        imgui.backends.opengl3_init("#version 330")

    def _listen(self) -> None:
        for register in (
            glfw.set_scroll_callback,
            glfw.set_window_refresh_callback,
            glfw.set_framebuffer_size_callback,
            glfw.set_cursor_enter_callback,
            glfw.set_window_focus_callback,
        ):
            register(self.handle, self.stir)
        glfw.set_key_callback(self.handle, self._on_key)
        glfw.set_char_callback(self.handle, self._on_text)
        glfw.set_cursor_pos_callback(self.handle, self._on_pointer)
        glfw.set_mouse_button_callback(self.handle, self._on_button)
        glfw.set_drop_callback(self.handle, lambda _, paths: self.dropped.extend(paths))  # type: ignore

    def _on_key(self, _: Any, key: int, scancode: int, action: int, modifiers: int) -> None:
        self.stir()
        name = KEY_NAMES.get(key) or glfw.get_key_name(key, scancode) or ""
        if not name.isascii():  # a layout without Latin letters
            name = chr(key).lower() if glfw.KEY_A <= key <= glfw.KEY_Z else ""
        if action == glfw.RELEASE:
            self.held.discard(name)
        elif name == "tab":
            self.navigating = True
        elif self.navigating and name in NAVIGATION:
            self.navigating = name != "escape"
        elif (
            name not in TYPED
            and not modifiers & (glfw.MOD_CONTROL | glfw.MOD_ALT | glfw.MOD_SUPER)
            and not self._io.want_text_input
        ):
            self.held.add(name)
            self.keys.append(Key(name, bool(modifiers & glfw.MOD_SHIFT), action == glfw.REPEAT))

    def _on_text(self, _: Any, code: int) -> None:
        if chr(code) in TYPED and not self._io.want_text_input:
            self.keys.append(Key(chr(code)))

    def _on_pointer(self, *_: object) -> None:
        self.stir()
        self.pointer_moved_at = time.monotonic()

    def _on_button(self, *_: object) -> None:
        self.stir()
        self.navigating = False
