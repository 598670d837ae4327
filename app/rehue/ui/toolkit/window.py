"""A glfw window with an OpenGL context and an imgui context of its own."""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, Self

from rehue.desktop import system
from rehue.desktop.icon import icon
from rehue.frames import Size
from rehue.regions import TITLE_BAR, Region, bounds
from rehue.ui.toolkit import displayable, fonts, glfw, imgui, opengl, theme
from rehue.ui.toolkit.inputs import Inputs

ICON_SIDE = 48
SHORTEST_FRAME = 1e-5
"""imgui refuses a frame that took no time."""
CURSORS: dict[int, int] = {
    imgui.MouseCursor_.resize_ew: glfw.HRESIZE_CURSOR,
    imgui.MouseCursor_.hand: glfw.HAND_CURSOR,
    imgui.MouseCursor_.text_input: glfw.IBEAM_CURSOR,
}


@cache
def _cursor(wanted: int) -> Any:
    """None is the arrow."""
    return glfw.create_standard_cursor(CURSORS[wanted]) if wanted in CURSORS else None


class Window:
    """It starts hidden. Sizes are in the window system's units."""

    def __init__(
        self,
        title: str,
        size: Size,
        hints: Mapping[int, int] | None = None,
        *,
        vsync: bool = True,
        share: "Window | None" = None,
    ):
        """It can use the textures of the window in `share`."""
        self.handle: Any = opengl.create_window(title, size, hints or {}, share.handle if share else None)
        glfw.make_context_current(self.handle)
        glfw.swap_interval(vsync)
        self.gpu = opengl.current_gpu()
        self.scale = 0.0
        self._palette: theme.Palette | None = None
        self._sizes, self._in_frame = (size, size), False
        self._windowed: Region | None = None

        self._imgui = imgui.create_context()
        imgui.set_current_context(self._imgui)
        self._io = imgui.get_io()
        self._io.set_ini_filename("")
        fonts.load(self._io)
        self.inputs = Inputs(self.handle, self._io)
        self._drawn_at = time.monotonic()
        imgui.backends.opengl3_init("#version 330")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._activate()
        imgui.backends.opengl3_shutdown()
        imgui.destroy_context(self._imgui)
        glfw.destroy_window(self.handle)

    @property
    def native(self) -> int:
        return system().native_window(glfw, self.handle)

    @property
    def size(self) -> Size:
        return self._measure()[0]

    @property
    def region(self) -> Region:
        return Region(*glfw.get_window_pos(self.handle), *self.size)

    @property
    def closing(self) -> bool:
        return bool(glfw.window_should_close(self.handle))

    @property
    def needs_frame(self) -> bool:
        """For the user's input, or for the system's new theme."""
        if self._palette != theme.palette():
            self.inputs.stir()
        return self.inputs.lively

    @property
    def hovered(self) -> bool:
        """Asked of glfw, since a window cannot know its own place on Wayland."""
        return bool(glfw.get_window_attrib(self.handle, glfw.HOVERED))

    def region_on_desktop(self, desktop_width: int | None) -> Region | None:
        """In the units in which all monitors are this wide: Xwayland may have its own. None if it cannot be known."""
        if glfw.get_platform() == glfw.PLATFORM_WAYLAND or not (monitors := glfw.get_monitors()):
            return None
        width = bounds(
            [Region(*glfw.get_monitor_pos(each), *glfw.get_video_mode(each).size) for each in monitors]
        ).width
        return self.region.scaled(desktop_width / width if desktop_width and system().shares_by_portal else 1)

    def request_close(self) -> None:
        glfw.set_window_should_close(self.handle, True)

    def set_title(self, title: str) -> None:
        glfw.set_window_title(self.handle, displayable(title))

    def set_visible(self, visible: bool) -> None:
        (glfw.show_window if visible else glfw.hide_window)(self.handle)
        self.inputs.stir()

    def appear(self) -> None:
        """With Rehue's icon, where the system takes one from the window."""
        glfw.set_window_icon(self.handle, 1, icon(ICON_SIDE))  # type: ignore[arg-type]
        self.set_visible(True)

    def come_forward(self) -> None:
        glfw.restore_window(self.handle)
        glfw.focus_window(self.handle)

    def place(self, region: Region) -> None:
        glfw.set_window_size(self.handle, region.width, region.height)
        glfw.set_window_pos(self.handle, region.x, region.y)

    def fit_on_monitor(self) -> None:
        if monitor := glfw.get_primary_monitor():
            area = Region(*glfw.get_monitor_workarea(monitor))
            # Most of the frame lies above the window, and a little below it.
            self.place(area.centered(*self.size_within(area)).moved(0, self._title_height * 3 // 8))

    def size_within(self, area: Region) -> Size:
        """Its own, or less where that and its title bar would not fit."""
        return min(self.size[0], area.width), min(self.size[1], area.height - self._title_height)

    def toggle_full_screen(self) -> None:
        if self._windowed:
            glfw.set_window_monitor(self.handle, None, *self._windowed, glfw.DONT_CARE)  # type: ignore[arg-type]
            self._windowed = None
            return
        self._windowed = self.region
        center = self._windowed.center
        monitor = max(glfw.get_monitors(), key=lambda each: Region(*glfw.get_monitor_workarea(each)).holds(*center))
        mode = glfw.get_video_mode(monitor)
        glfw.set_window_monitor(self.handle, monitor, 0, 0, *mode.size, mode.refresh_rate)

    @contextmanager
    def current(self) -> Iterator[None]:
        """Within the block, OpenGL calls go to this window, even in the middle of another's frame."""
        previous = glfw.get_current_context()
        glfw.make_context_current(self.handle)
        try:
            yield
        finally:
            glfw.make_context_current(previous or self.handle)

    @contextmanager
    def frame(self, backdrop: tuple[float, float, float] | None) -> Iterator[None]:
        """Within the block, draw with OpenGL and describe widgets, which end up on top."""
        self._activate()
        size, pixels = self._measure()
        self._brief_imgui(size, pixels)
        imgui.backends.opengl3_new_frame()
        imgui.new_frame()
        screen = self.gpu.context.screen
        screen.viewport = screen.scissor = 0, 0, *pixels
        if backdrop:
            screen.clear(*backdrop, 1)
        self._in_frame = True
        try:
            yield
        finally:
            self._in_frame = False
        self.inputs.menu_open = imgui.is_popup_open("", imgui.PopupFlags_.any_popup)
        self.inputs.dragging = imgui.is_any_item_active()
        glfw.set_cursor(self.handle, _cursor(imgui.get_mouse_cursor()))
        screen.use()
        imgui.render()
        imgui.backends.opengl3_render_draw_data(imgui.get_draw_data())
        self._present()
        self.inputs.count_frame()

    def viewport_of(self, area: Region) -> tuple[int, int, int, int]:
        """An area of the window as OpenGL counts: in pixels, from the bottom."""
        size, (width, height) = self._measure()
        density = width / size[0]
        left, top, right, bottom = (round(each * density) for each in (area.x, area.y, area.right, area.bottom))
        return left, height - bottom, right - left, bottom - top

    @property
    def _title_height(self) -> int:
        return round(TITLE_BAR * self._content_scale(*self._measure()))

    def _content_scale(self, size: Size, pixels: Size) -> float:
        """Where a unit is several pixels, as on macOS, imgui scales by itself."""
        return glfw.get_window_content_scale(self.handle)[0] * size[0] / pixels[0] or 1.0

    def _present(self) -> None:
        glfw.swap_buffers(self.handle)

    def _measure(self) -> tuple[Size, Size]:
        """In units and in pixels. A window that is minimized, or dragged shut, keeps the sizes that it had."""
        if self._in_frame:  # X11 would answer only when it has done all else
            return self._sizes
        size, pixels = glfw.get_window_size(self.handle), glfw.get_framebuffer_size(self.handle)
        if min(*size, *pixels) > 0:
            self._sizes = size, pixels
        return self._sizes

    def _activate(self) -> None:
        glfw.make_context_current(self.handle)
        imgui.set_current_context(self._imgui)

    def _brief_imgui(self, size: Size, pixels: Size) -> None:
        width, height = size
        self._io.display_size = imgui.ImVec2(width, height)
        self._io.display_framebuffer_scale = imgui.ImVec2(pixels[0] / width, pixels[1] / height)
        last, self._drawn_at = self._drawn_at, time.monotonic()
        self._io.delta_time = max(self._drawn_at - last, SHORTEST_FRAME)
        if (looks := (self._content_scale(size, pixels), theme.palette())) != (self.scale, self._palette):
            self.scale, self._palette = looks
            theme.apply(*looks)
