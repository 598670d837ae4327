"""Lets the user drag out a region, or click a point, on a still picture of the whole desktop."""

import time

from rehue.errors import RehueError
from rehue.frames import RgbFrame
from rehue.media.screen.desktop import Desktop
from rehue.media.screen.regions import Region, bounds
from rehue.ui import widgets
from rehue.ui.toolkit import imgui
from rehue.ui.window import FLOATING, Window, wait

SMALLEST_SIDE = 16
GRAB_SECONDS = 3.0
REGION_PROMPT = "Drag over the part of the screen to recolor. Enter takes this whole monitor; Esc cancels."
POINT_PROMPT = "Click the color to highlight. Esc cancels."


def pick(desktop: Desktop, *, point: bool = False) -> Region | None:
    """None if the user canceled. A point is a region without size."""
    monitors = [each.region for each in desktop.monitors()]
    whole = bounds(monitors)
    frame = _still_of(desktop, whole)
    with Window("Rehue - Choose", (whole.width, whole.height), FLOATING) as window:
        picture = window.gpu.texture(frame.size, 4, "uint8")
        picture.write(frame.pixels)
        picture.swizzle = frame.order
        window.place(whole)
        desktop.float_above(window.native)
        window.set_visible(True)
        window.place(whole)
        corner = None
        with desktop.keyboard_for(window.native):
            while not window.closing:
                wait(0.01)
                x, y = desktop.pointer()
                monitor = next((each for each in monitors if each.holds(x, y)), monitors[0])
                for key in window.take_keys():
                    if key.name in ("escape", "enter"):
                        return None if key.name == "escape" else Region(x, y, 0, 0) if point else monitor
                if not window.lively:
                    continue
                with window.frame(None):
                    window.gpu.shader("ui/present.frag").draw(window.gpu.context.screen, {"picture": picture})
                    local = imgui.get_io().mouse_pos
                    here = (
                        (round(local.x), round(local.y)) if imgui.is_mouse_pos_valid() else (x - whole.x, y - whole.y)
                    )
                    corner = here if imgui.is_mouse_clicked(0) else corner
                    released, canceled = imgui.is_mouse_released(0), imgui.is_mouse_clicked(1)
                    dragged = Region.between(corner or here, here)
                    if not point:
                        _draw_selection(dragged, window)
                    top = monitor.x - whole.x + monitor.width / 2, monitor.y - whole.y + 40 * window.scale
                    widgets.badge(POINT_PROMPT if point else REGION_PROMPT, top, (0.5, 0))
                if canceled:
                    return None
                if released and corner:
                    if point or min(dragged.width, dragged.height) >= SMALLEST_SIDE:
                        return dragged._replace(x=dragged.x + whole.x, y=dragged.y + whole.y)
                    corner = None
    return None


def _still_of(desktop: Desktop, region: Region) -> RgbFrame:
    deadline = time.monotonic() + GRAB_SECONDS
    while (pixels := desktop.grab(region)) is None:
        if time.monotonic() > deadline:
            raise RehueError("The system sent no picture of the screen. Give --region or --monitor instead.")
        wait(0.02)
    return RgbFrame(pixels, "BGR1")


def _draw_selection(area: Region, window: Window) -> None:
    width, height = window.size
    outside = (
        (0, 0, width, area.y),
        (0, area.bottom, width, height),
        (0, area.y, area.x, area.bottom),
        (area.right, area.y, width, area.bottom),
    )
    for left, top, right, bottom in outside:
        imgui.get_background_draw_list().add_rect_filled(
            imgui.ImVec2(left, top), imgui.ImVec2(right, bottom), 0x70000000
        )
    if area.width and area.height:
        widgets.outline(area, 2 * window.scale)
        widgets.badge(f"{area.width} x {area.height}", (area.x, area.y - 6 * window.scale), (0, 1))
