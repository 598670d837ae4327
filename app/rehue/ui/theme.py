"""How the windows look. State is shown by words, marks and lightness, never by hue alone."""

from rehue.ui.toolkit import imgui

FONT_SIZE, HEADING_SIZE = 17, 23
BACKDROP, PANE = (0.07, 0.075, 0.085), (0.115, 0.123, 0.14)
TEXT, MUTED = imgui.ImVec4(0.94, 0.95, 0.96, 1), imgui.ImVec4(0.68, 0.70, 0.74, 1)
ACCENT, INK = imgui.ImVec4(0.50, 0.72, 1.0, 1), imgui.ImVec4(*BACKDROP, 1)


def _gray(level: float) -> imgui.ImVec4:
    return imgui.ImVec4(level, level + 0.008, level + 0.025, 1)


def apply(scale: float) -> None:
    style = imgui.get_style()
    style.font_size_base, style.font_scale_dpi = FONT_SIZE, scale
    style.window_padding = imgui.ImVec2(18 * scale, 14 * scale)
    style.frame_padding = imgui.ImVec2(10 * scale, 6 * scale)
    style.item_spacing = imgui.ImVec2(8 * scale, 7 * scale)
    style.item_inner_spacing = imgui.ImVec2(8 * scale, 4 * scale)
    style.frame_rounding = style.grab_rounding = style.popup_rounding = style.child_rounding = 5 * scale
    style.grab_min_size = style.scrollbar_size = 12 * scale
    style.window_border_size = 0
    color = imgui.Col_
    palette = [
        (TEXT, (color.text, color.nav_cursor)),
        (MUTED, (color.text_disabled,)),
        (ACCENT, (color.check_mark, color.slider_grab, color.slider_grab_active, color.plot_histogram)),
        (imgui.ImVec4(*PANE, 1), (color.window_bg,)),
        (_gray(0.16), (color.popup_bg, color.child_bg)),
        (_gray(0.21), (color.frame_bg, color.button, color.header)),
        (_gray(0.29), (color.frame_bg_hovered, color.button_hovered, color.header_hovered, color.separator)),
        (_gray(0.36), (color.frame_bg_active, color.button_active, color.header_active)),
    ]
    for value, uses in palette:
        for use in uses:
            style.set_color_(use, value)
