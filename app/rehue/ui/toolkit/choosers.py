"""What holds a value: switches, menus, sliders and colors. Each function returns the value as the user left it."""

from collections.abc import Mapping
from typing import TypeVar

from rehue.color.names import Rgb8, hex_of, name_of
from rehue.regions import Region
from rehue.ui.toolkit import buttons, fonts, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.buttons import WIDE, target
from rehue.ui.toolkit.theme import CONTROL_HEIGHT, px

Option = TypeVar("Option")
SWITCH_WIDTH, KNOB_RADIUS, MIXER_WIDTH = 38, 9, 240
SWITCH_SHAPE = 0.55
"""Its height, as a share of its width."""


def switch(label: str, on: bool, icon: str = "", key: str = "") -> bool:
    pressed, end, _ = buttons.row(label, icon, key=key, end=SWITCH_WIDTH)
    draw_switch(end, on)
    return on != pressed


def draw_switch(area: Region, on: bool) -> None:
    """On, it is filled and its knob bears a check mark."""
    colors, track = theme.palette(), area.centered(area.width, round(SWITCH_SHAPE * area.width))
    radius = track.height / 2 / imgui.get_style().font_scale_dpi
    pen.box(track, colors.accent if on else colors.control, None if on else colors.outline, radius=radius)
    knob = pen.right_end(track, track.height) if on else track._replace(width=track.height)
    pen.disc(knob.center, radius * (0.76 if on else 0.58), colors.on_accent if on else colors.outline)
    if on:
        with fonts.font(round(1.1 * radius)):
            pen.write(icons.CHECK, knob, colors.accent, align=0.5)


def draw_radio(area: Region, chosen: bool) -> None:
    colors = theme.palette()
    pen.disc(area.center, 9, colors.accent if chosen else colors.outline)
    pen.disc(area.center, 4 if chosen else 7.5, colors.on_accent if chosen else colors.card)


def option_card(label: str, detail: str, size: tuple[int, int], *, chosen: bool) -> tuple[bool, Region]:
    """A large radio button. Returns whether it was pressed, and its area."""
    colors, (pressed, area, hovered) = theme.palette(), target(label, *size)
    fill = colors.selected if chosen else colors.hovered if hovered else colors.card
    pen.box(area, fill, colors.accent if chosen else colors.outline, radius=10, line=2 if chosen else 1)
    head = area._replace(height=px(60))
    draw_radio(head._replace(width=px(42)), chosen)
    buttons.two_lines(label, detail, pen.inset(head, px(40), px(4)))
    return pressed, area


def menu(name: str, value: Option, options: Mapping[Option, str], otherwise: str = "", width: int = WIDE) -> Option:
    """`otherwise` shows for a value that is no option."""
    colors, (pressed, area, hovered) = theme.palette(), target(name, width, px(CONTROL_HEIGHT))
    pen.box(area, colors.hovered if hovered else colors.control, colors.outline)
    pen.write(options.get(value, otherwise), pen.inset(area, px(10), px(28)), colors.text)
    with fonts.font(theme.SMALL_SIZE - 2):
        pen.write(icons.UNFOLDED, pen.right_end(area, px(32)), colors.muted, align=0.5)
    if pressed:
        imgui.open_popup(name)
    if not imgui.is_popup_open(name):
        return value
    size = max(area.width, *(pen.width_of(each) + px(56) for each in options.values())), px(30 * len(options) + 12)
    limit = imgui.get_io().display_size
    imgui.set_next_window_pos((min(area.x, limit.x - size[0]), max(0, min(area.bottom + px(4), limit.y - size[1]))))
    with layout.popup(name, size[0], padding=6) as is_open, layout.spaced(0, 0):
        for index, (option, words) in enumerate(options.items() if is_open else ()):
            imgui.push_id(index)
            if _menu_entry(words, current=option == value):
                value = option
                imgui.close_current_popup()
            imgui.pop_id()
    return value


def _menu_entry(words: str, *, current: bool) -> bool:
    colors, (pressed, area, hovered) = theme.palette(), target(fonts.drawable(words), WIDE, px(30))
    pen.box(area, colors.hovered if hovered else None, radius=5)
    pen.write(words, pen.inset(area, px(30)), colors.text)
    if current:
        pen.write(icons.CHECK, area._replace(width=px(30)), colors.accent, align=0.5)
        imgui.set_item_default_focus()
    return pressed


def segments(value: Option, options: Mapping[Option, str]) -> Option:
    """A few options side by side. The chosen one is filled, and bold."""
    colors, corner, count = theme.palette(), imgui.get_cursor_screen_pos(), len(options)
    width, height = layout.width_left() // count, px(CONTROL_HEIGHT)
    pen.box(Region(round(corner.x), round(corner.y), layout.width_left(), height), colors.control, colors.outline)
    new = value
    for index, (option, words) in enumerate(options.items()):
        if index:
            imgui.same_line(0, 0)
        pressed, area, hovered = target(words, width if index < count - 1 else WIDE, height)
        chosen = option == value
        pen.box(area.grown(-px(3), -px(3)), colors.accent if chosen else colors.hovered if hovered else None, radius=5)
        with fonts.font(bold=chosen):
            pen.write(words, area, colors.on_accent if chosen else colors.text, align=0.5)
        new = option if pressed else new
    return new


def slider(name: str, share: float, step: float, width: int = WIDE, height: float = 22) -> float | None:
    """Returns the share that the user points at, while they do. With the focus, Left and Right move it by `step`."""
    colors, (_, area, hovered) = theme.palette(), target(name, width, px(height))
    track, wanted = area.centered(max(1, area.width - 2 * px(KNOB_RADIUS)), px(6)), None
    if imgui.is_item_active() and imgui.is_mouse_down(0):
        wanted = (imgui.get_io().mouse_pos.x - track.x) / track.width
    elif steps := _arrow_steps():
        imgui.internal.nav_move_request_cancel()  # or the focus would move too
        wanted = share + steps * step
    if wanted is not None:
        share = wanted = min(max(wanted, 0), 1)
    knob, rail = (track.x + share * track.width, track.center[1]), track.grown(px(KNOB_RADIUS), 0)
    pen.box(rail, colors.hovered, colors.outline, radius=3)
    pen.box(rail._replace(width=round(knob[0]) - rail.x), colors.accent, radius=3)
    pen.disc(knob, KNOB_RADIUS, colors.hovered_accent if hovered else colors.accent)
    pen.disc(knob, 4, colors.on_accent)
    return wanted


def _arrow_steps() -> int:
    if not (imgui.is_item_focused() and imgui.get_io().nav_visible):
        return 0
    return imgui.is_key_pressed(imgui.Key.right_arrow) - imgui.is_key_pressed(imgui.Key.left_arrow)


def percent(label: str, value: float, words: str = "") -> float:
    labels.caption(label, f"{words}, {value:.0%}" if words else f"{value:.0%}")
    wanted = slider(label, value, 0.05)
    return value if wanted is None else round(wanted, 2)


def swatch(color: Rgb8, area: Region) -> None:
    pen.box(area, hex_of(color), theme.palette().outline, radius=5)


def color_option(color: Rgb8, *, chosen: bool) -> bool:
    """A radio button with the color's name, and a swatch. Returns whether it was pressed."""
    pressed, end, _ = buttons.row(name_of(color).capitalize(), " ", end=48)
    draw_radio(layout.last_area()._replace(width=px(20)), chosen)
    swatch(color, end.grown(0, -px(5)))
    return pressed


def color_mixer(color: Rgb8) -> Rgb8:
    """A swatch that opens a color picker."""
    pressed, area, _ = target("Mix a color", px(CONTROL_HEIGHT), px(CONTROL_HEIGHT))
    swatch(color, area)
    buttons.tooltip("Mix a color")
    if pressed:
        imgui.open_popup("mixer")
    with layout.popup("mixer", px(MIXER_WIDTH)) as is_open:
        if is_open:
            labels.text(name_of(color).capitalize())
            flag = imgui.ColorEditFlags_
            flags = flag.no_side_preview | flag.no_small_preview | flag.no_inputs | flag.no_options
            changed, srgb = imgui.color_picker3("##mixer", [code / 255 for code in color], flags)
            if changed:
                red, green, blue = (round(255 * each) for each in srgb)
                color = red, green, blue
    return color
