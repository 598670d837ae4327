"""Words and lines that are drawn over the picture, and are legible on any."""

from rehue.color.names import Rgb8, describe
from rehue.regions import Region
from rehue.ui.toolkit import fonts, imgui

WHITE, BLACK, PLATE, SHADE = 0xFFFFFFFF, 0xFF000000, 0xE6141210, 0x70000000  # ABGR
MARGIN = 16
"""Between a badge and the picture's edge, at 100%."""


def badge(text: str, at: tuple[float, float], anchor: tuple[float, float], most_width: float = 0) -> None:
    """White words on a dark plate. `anchor` is the plate's point that lies `at`."""
    text, pad = fonts.drawable(text), imgui.get_style().frame_padding
    size, limit = imgui.calc_text_size(text, wrap_width=most_width or -1), imgui.get_io().display_size
    width, height = size.x + 2 * pad.x, size.y + 2 * pad.y
    left = round(max(0, min(at[0] - anchor[0] * width, limit.x - width)))
    top = round(max(0, min(at[1] - anchor[1] * height, limit.y - height)))
    fill(left, top, left + width, top + height, PLATE, rounding=pad.y)
    pen, corner = imgui.get_background_draw_list(), imgui.ImVec2(left + pad.x, top + pad.y)
    pen.add_text(imgui.get_font(), imgui.get_font_size(), corner, WHITE, text, most_width)


def pointer_badge(color: Rgb8, x: float, y: float) -> None:
    offset = imgui.get_font_size()
    badge(describe(color), (x + offset, y + offset), (0, 0))


def outline(area: Region, thickness: float) -> None:
    """White inside black, so that it shows on anything."""
    for color, grown in ((BLACK, thickness), (WHITE, thickness / 2)):
        for x, y, right, bottom in (
            (area.x, area.y, area.right, area.y),
            (area.x, area.bottom, area.right, area.bottom),
            (area.x, area.y, area.x, area.bottom),
            (area.right, area.y, area.right, area.bottom),
        ):
            fill(x - grown, y - grown, right + grown, bottom + grown, color)


def fill(left: float, top: float, right: float, bottom: float, color: int, rounding: float = 0) -> None:
    """Over the picture, and beneath the panes."""
    corners = imgui.ImVec2(left, top), imgui.ImVec2(right, bottom)
    imgui.get_background_draw_list().add_rect_filled(*corners, color, rounding)
