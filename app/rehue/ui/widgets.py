"""The few pieces that every window is built from."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from rehue.color.names import Rgb8, hex_of, name_of
from rehue.regions import Region
from rehue.ui import theme
from rehue.ui.toolkit import displayable, imgui
from rehue.ui.window import Window

Option = TypeVar("Option")
Flags = imgui.WindowFlags_
FIXED = Flags.no_title_bar | Flags.no_resize | Flags.no_move | Flags.no_saved_settings
MAIN_BUTTON_HEIGHT, MIXER_EMS = 52, 12


@contextmanager
def pane(name: str, area: Region, flags: int = 0) -> Iterator[None]:
    imgui.set_next_window_pos(imgui.ImVec2(area.x, area.y))
    imgui.set_next_window_size(imgui.ImVec2(area.width, area.height))
    imgui.begin(name, flags=FIXED | flags)
    imgui.push_item_width(-1)
    imgui.push_text_wrap_pos(0)
    yield
    imgui.pop_text_wrap_pos()
    imgui.pop_item_width()
    imgui.end()


def heading(window: Window, text: str) -> None:
    imgui.push_font(window.bold, theme.HEADING_SIZE)
    imgui.text(text)
    imgui.pop_font()


def hint(text: str) -> None:
    imgui.text_colored(theme.MUTED, text)


def wide_button(label: str) -> bool:
    return imgui.button(label, imgui.ImVec2(-1, 0))


def two_lines(text: str) -> None:
    """A hint that takes the same room whatever it says, so that nothing jumps."""
    below = imgui.get_cursor_pos_y() + 2 * imgui.get_text_line_height_with_spacing()
    hint(text)
    imgui.set_cursor_pos_y(max(below, imgui.get_cursor_pos_y()))


def main_button(window: Window, label: str) -> bool:
    """Larger, bolder and lighter than any other."""
    imgui.push_font(window.bold, theme.HEADING_SIZE)
    color = imgui.Col_
    looks = {color.text: theme.INK, color.button: theme.ACCENT}
    looks |= dict.fromkeys((color.button_hovered, color.button_active), theme.TEXT)
    for use, value in looks.items():
        imgui.push_style_color(use, value)
    pressed = imgui.button(label, imgui.ImVec2(-1, MAIN_BUTTON_HEIGHT * window.scale))
    imgui.pop_style_color(len(looks))
    imgui.pop_font()
    return pressed


def progress(share: float) -> None:
    imgui.progress_bar(share, imgui.ImVec2(-1, imgui.get_font_size() / 2), "")


def toggle(label: str, value: bool) -> bool:
    return imgui.checkbox(label, value)[1]


def choose(label: str, value: Option, options: Mapping[Option, str], otherwise: str = "") -> Option:
    imgui.spacing()
    imgui.text(label)
    if imgui.begin_combo(f"##{label}", _literal(options.get(value, otherwise)), imgui.ComboFlags_.height_largest):
        for index, (option, words) in enumerate(options.items()):
            current = option == value
            if imgui.menu_item(f"{_literal(words)}##{index}", "", current)[0]:
                value = option
            if current:
                imgui.set_item_default_focus()
        _close_on_escape()
        imgui.end_combo()
    return value


def _close_on_escape() -> None:
    """imgui closes a popup so only when the keyboard opened it."""
    if imgui.is_key_pressed(imgui.Key.escape):
        imgui.close_current_popup()


def _literal(text: str) -> str:
    """imgui would take what follows "##" for a hidden name."""
    return displayable(text).replace("##", "# #")


def percent(label: str, value: float) -> float:
    imgui.spacing()
    imgui.text(f"{label}: {value:.0%}")
    changed, whole = imgui.slider_int(f"##{label}", round(value * 100), 0, 100, "", imgui.SliderFlags_.no_input)
    return whole / 100 if changed else value


def clock_text(seconds: float) -> str:
    minutes, whole = divmod(max(0, int(seconds)), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{whole:02}" if minutes >= 60 else f"{minutes}:{whole:02}"


def describe(color: Rgb8) -> str:
    return f"{name_of(color)}  {hex_of(color)}"


def _swatch_of(color: Rgb8) -> imgui.ImVec4:
    red, green, blue = (code / 255 for code in color)
    return imgui.ImVec4(red, green, blue, 1)


def color_option(color: Rgb8, *, chosen: bool) -> bool:
    """A radio button with the color's name, and a swatch. Returns whether it was pressed."""
    corner, side = imgui.get_cursor_screen_pos(), imgui.get_frame_height()
    right = corner.x + imgui.get_content_region_avail().x
    box = imgui.ImVec2(right - 2 * side, corner.y), imgui.ImVec2(right, corner.y + side)
    pen, rounding = imgui.get_window_draw_list(), imgui.get_style().frame_rounding
    pen.add_rect_filled(*box, imgui.get_color_u32(_swatch_of(color)), rounding)
    pen.add_rect(*box, imgui.get_color_u32(theme.MUTED), rounding)
    return imgui.radio_button(name_of(color).capitalize(), chosen)


def color_mixer(color: Rgb8) -> Rgb8:
    """A swatch that opens a color picker."""
    if imgui.color_button("Mix a color", _swatch_of(color), imgui.ColorEditFlags_.no_tooltip):
        imgui.open_popup("mixer")
    if imgui.begin_popup("mixer"):
        imgui.text(describe(color))
        imgui.set_next_item_width(MIXER_EMS * imgui.get_font_size())
        flags = (
            imgui.ColorEditFlags_.no_side_preview | imgui.ColorEditFlags_.no_inputs | imgui.ColorEditFlags_.no_options
        )
        changed, srgb = imgui.color_picker3("##mixer", [code / 255 for code in color], flags)
        if changed:
            red, green, blue = (round(255 * each) for each in srgb)
            color = red, green, blue
        _close_on_escape()
        imgui.end_popup()
    return color
