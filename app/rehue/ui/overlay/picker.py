"""Lets the user drag out a region, or click a point, on a still picture of the whole desktop."""

import moderngl

from rehue.desktop.base import Desktop
from rehue.desktop.picking import OwnPicker
from rehue.frames import RgbFrame
from rehue.regions import Region, bounds
from rehue.sources.screen import still_of
from rehue.ui.toolkit import badges, imgui, session
from rehue.ui.toolkit.inputs import ARROWS, Key
from rehue.ui.toolkit.opengl import FLOATING
from rehue.ui.toolkit.window import Window

SMALLEST_SIDE = 16
PROMPT_TOP, LINE, GAP = 40, 2, 6
REGION_PROMPT = "Drag over the part of the screen to recolor. Enter takes this whole monitor; Esc cancels."
ALL_PROMPT = " A takes all monitors."
KEYS_PROMPT = "Or move with the arrow keys, and press Space at two opposite corners."
POINT_PROMPT = "Click the color to {}, or reach it with the arrow keys and press Enter. Esc cancels."


def pick_region(desktop: Desktop) -> Region | None:
    """None if the user canceled."""
    return _pick(desktop, REGION_PROMPT + ALL_PROMPT * (len(desktop.monitors()) > 1), point=False)


def pick_point(desktop: Desktop, purpose: str) -> tuple[int, int] | None:
    """None if the user canceled."""
    picked = _pick(desktop, POINT_PROMPT.format(purpose), point=True)
    return (picked.x, picked.y) if picked else None


def _pick(desktop: Desktop, prompt: str, *, point: bool) -> Region | None:
    if isinstance(desktop, OwnPicker):
        return desktop.pick(prompt, 0 if point else SMALLEST_SIDE)
    session.start()
    monitors = [each.region for each in desktop.monitors()]
    stills = {each: still_of(desktop, each) for each in ([bounds(monitors)] if desktop.spans_monitors() else monitors)}
    with Window("Rehue - Choose", next(iter(stills)).size, FLOATING) as window:
        desktop.float_above(window.native)
        picker = Picker(window, desktop, stills, prompt, point=point)
        with desktop.keyboard_for(window.native):
            return picker.run()


class Picker:
    """A point is a region without size."""

    def __init__(self, window: Window, desktop: Desktop, stills: dict[Region, RgbFrame], prompt: str, *, point: bool):
        """With a still for each monitor, the window goes to whichever has the pointer."""
        self._window, self._desktop, self._prompt, self._point = window, desktop, prompt, point
        self._monitors = [each.region for each in desktop.monitors()]
        self._pictures = {region: _texture_of(still, window) for region, still in stills.items()}
        self._corner: tuple[int, int] | None = None
        self._picked: Region | None = None
        self._whole = self._pointed(list(stills))
        self._show()

    def run(self) -> Region | None:
        window = self._window
        while not (window.closing or self._picked):
            session.wait(session.FRAME_SECONDS)
            if not self._corner and (pointed := self._pointed(list(self._pictures))) != self._whole:
                self._whole = pointed
                self._show()
            for key in window.inputs.take_keys():
                self._press(key)
            if window.inputs.lively:
                with window.frame(None):
                    self._draw(self._follow_mouse())
        return self._picked

    def _press(self, key: Key) -> None:
        if key.name in ARROWS:
            self._window.inputs.move_pointer(key)
        elif key.name == "escape":
            self._window.request_close()
        elif key.name == "enter" and self._point:
            self._picked = Region(*self._desktop.pointer(), 0, 0)
        elif key.name in ("enter", "space") and self._corner and not key.repeat:
            self._finish(Region.between(self._corner, self._window.inputs.pointer))
        elif key.name == "enter":
            self._picked = self._pointed(self._monitors)
        elif key.name == "a" and not self._point:
            self._picked = bounds(self._monitors)
        elif key.name == "space" and not (self._point or key.repeat):
            self._corner = self._window.inputs.pointer

    def _pointed(self, regions: list[Region]) -> Region:
        pointer = self._desktop.pointer()
        return next((each for each in regions if each.holds(*pointer)), regions[0])

    def _show(self) -> None:
        room = self._desktop.room_for(self._whole)
        self._window.place(room)
        self._window.set_visible(True)
        self._window.place(room)

    def _follow_mouse(self) -> Region:
        """Returns what is dragged out so far, within the window."""
        # imgui takes one event a frame: it knows where a button changed, but trails a pointer that keys move.
        now, then = self._window.inputs.pointer, imgui.get_io().mouse_pos
        here = (round(then.x), round(then.y)) if imgui.is_mouse_pos_valid() else now
        if imgui.is_mouse_clicked(imgui.MouseButton_.right):
            self._window.request_close()
        elif imgui.is_mouse_clicked(imgui.MouseButton_.left):
            self._corner = here
        if self._corner and imgui.is_mouse_released(imgui.MouseButton_.left):
            self._finish(Region.between(self._corner, here))
        return Region.between(self._corner or now, now)

    def _finish(self, dragged: Region) -> None:
        self._corner = None
        if self._point or min(dragged.size) >= SMALLEST_SIDE:
            self._picked = dragged.moved(self._whole.x, self._whole.y)

    def _draw(self, dragged: Region) -> None:
        window, monitor = self._window, self._pointed(self._monitors)
        picture = self._pictures[self._whole]
        uniforms = {"picture": picture, "original": picture, "viewport_size": self._whole.size}
        screen = window.gpu.context.screen
        screen.viewport = window.viewport_of(self._whole._replace(x=0, y=0))  # the window may be a row short
        window.gpu.shader("ui/present.frag").draw(screen, uniforms)
        if not self._point:
            _draw_selection(dragged, window)
        top = monitor.center[0] - self._whole.x, monitor.y - self._whole.y + PROMPT_TOP * window.scale
        badges.badge(self._prompt if self._point else f"{self._prompt}\n{KEYS_PROMPT}", top, (0.5, 0))


def _texture_of(still: RgbFrame, window: Window) -> moderngl.Texture:
    texture = window.gpu.texture(still.size, 4, "uint8")
    texture.write(still.pixels)
    texture.swizzle = still.order
    return texture


def _draw_selection(area: Region, window: Window) -> None:
    width, height = window.size
    outside = (
        (0, 0, width, area.y),
        (0, area.bottom, width, height),
        (0, area.y, area.x, area.bottom),
        (area.right, area.y, width, area.bottom),
    )
    for edges in outside:
        badges.fill(*edges, badges.SHADE)
    if area.width and area.height:
        badges.outline(area, LINE * window.scale)
        badges.badge(f"{area.width} x {area.height}", (area.x, area.y - GAP * window.scale), (0, 1))
