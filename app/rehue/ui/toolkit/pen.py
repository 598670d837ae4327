"""Shapes and words at given places of a pane, for the widgets to be made of. Colors are in hex."""

import math
from functools import lru_cache

from rehue.desktop.icon import AMBER, BLUE
from rehue.regions import Region
from rehue.ui.toolkit import fonts, imgui, theme
from rehue.ui.toolkit.theme import px

ELLIPSIS = "\u2026"
KEYCAP_HEIGHT, KEYCAP_PADDING = 22, 6


@lru_cache(maxsize=128)
def packed(hex: str) -> int:
    return imgui.color_convert_float4_to_u32(theme.vec4(hex))


def box(
    area: Region, fill: str | None, outline: str | None = None, *, radius: float = theme.RADIUS, line: float = 1
) -> None:
    shapes, corners = imgui.get_window_draw_list(), ((area.x, area.y), (area.right, area.bottom))
    if fill:
        shapes.add_rect_filled(*corners, packed(fill), px(radius))
    if outline:
        shapes.add_rect(*corners, packed(outline), rounding=px(radius), thickness=px(line))


def disc(center: tuple[float, float], radius: float, fill: str) -> None:
    imgui.get_window_draw_list().add_circle_filled(center, px(radius), packed(fill))


def picture(texture: int, area: Region, height_share: float) -> None:
    """The top of a texture."""
    corners, white = ((area.x, area.y), (area.right, area.bottom)), packed("#ffffff")
    shapes = imgui.get_window_draw_list()
    shapes.add_image_rounded(imgui.ImTextureRef(texture), *corners, (0, 0), (1, height_share), white, px(theme.RADIUS))
    box(area, None, theme.palette().rule)


def width_of(text: str) -> int:
    return round(imgui.calc_text_size(fonts.drawable(text)).x) if text else 0


def write(text: str, area: Region, color: str, *, align: float = 0) -> None:
    """One line, centered in the area's height and cut to its width. `align` goes from 0, left, to 1, right."""
    text = fonts.drawable(text)
    while (size := imgui.calc_text_size(text)).x > area.width + 1 and len(text) > 2:
        text = text[:-2].rstrip() + ELLIPSIS
    corner = round(area.x + align * (area.width - size.x)), round(area.y + (area.height - size.y) / 2)
    imgui.get_window_draw_list().add_text(corner, packed(color), text)


def note(text: str, area: Region, *, align: float = 0.5) -> None:
    """A small, muted line."""
    with fonts.font(theme.SMALL_SIZE):
        write(text, area, theme.palette().muted, align=align)


def logo(center: tuple[float, float], radius: float) -> None:
    shapes = imgui.get_window_draw_list()
    for color, start in ((BLUE, math.pi / 2), (AMBER, -math.pi / 2)):
        shapes.path_arc_to(center, px(radius), start, start + math.pi)
        shapes.path_fill_convex(packed(color))


def keycap_width(key: str) -> int:
    with fonts.font(theme.SMALL_SIZE - 1):
        return max(width_of(key) + 2 * px(KEYCAP_PADDING), px(KEYCAP_HEIGHT)) if key else 0


def keycap(key: str, area: Region) -> None:
    """At the area's right end."""
    if key:
        colors, width = theme.palette(), keycap_width(key)
        cap = right_end(area, width).centered(width, px(KEYCAP_HEIGHT))
        box(cap, colors.page, colors.rule, radius=5)
        with fonts.font(theme.SMALL_SIZE - 1):
            write(key, cap, colors.muted, align=0.5)


def inset(area: Region, left: int = 0, right: int = 0) -> Region:
    return Region(area.x + left, area.y, area.width - left - right, area.height)


def right_end(area: Region, width: int) -> Region:
    return area._replace(x=area.right - width, width=width)
