"""What is pressed. Each function returns whether it was."""

from typing import Literal, NamedTuple

from rehue.regions import Region
from rehue.ui.toolkit import fonts, icons, imgui, layout, pen, theme
from rehue.ui.toolkit.theme import CONTROL_HEIGHT, px

ICON_WIDTH, SIDE_PADDING, TAB_HEIGHT = 28, 12, 38
WIDE = 0
"""As a width: the rest of the line."""


class Target(NamedTuple):
    pressed: bool
    area: Region
    hovered: bool


def target(name: str, width: int, height: int) -> Target:
    """Every control is one of these, so the pointer and the keyboard work them all alike."""
    pressed = imgui.invisible_button(name, (width or layout.width_left(), height), imgui.ButtonFlags_.enable_nav)
    return Target(pressed, layout.last_area(), imgui.is_item_hovered() or imgui.is_item_active())


def width_for(label: str, icon: str = "") -> int:
    return pen.width_of(_joined(icon, label)) + 2 * px(SIDE_PADDING)


def button(
    label: str,
    icon: str = "",
    *,
    kind: Literal["plain", "main", "quiet"] = "plain",
    width: int | None = None,
    height: float = CONTROL_HEIGHT,
    name: str = "",
) -> bool:
    """One whose label changes needs a `name`, to keep the keyboard's focus."""
    colors = theme.palette()
    fill, hovered_fill, outline, ink = {
        "plain": (colors.control, colors.hovered, colors.outline, colors.text),
        "main": (colors.accent, colors.hovered_accent, None, colors.on_accent),
        "quiet": (None, colors.hovered, None, colors.accent),
    }[kind]
    with fonts.font(bold=kind == "main"):
        pressed, area, hovered = target(name or label, width_for(label, icon) if width is None else width, px(height))
        pen.box(area, hovered_fill if hovered else fill, outline)
        pen.write(_joined(icon, label), area, ink, align=0.5)
    return pressed


def icon_button(icon: str, name: str, key: str = "", *, on: bool = False, side: float = CONTROL_HEIGHT) -> bool:
    """Its name shows when it is pointed at, or has the keyboard's focus."""
    colors, (pressed, area, hovered) = theme.palette(), target(name, px(side), px(side))
    pen.box(area, colors.accent if on else colors.hovered if hovered else None)
    pen.write(icon, area, colors.on_accent if on else colors.text, align=0.5)
    tooltip(f"{name}  ({key})" if key else name)
    return pressed


def tooltip(words: str) -> None:
    if imgui.is_item_hovered(imgui.HoveredFlags_.allow_when_disabled):
        with layout.padded(9, 6), layout.rounded(), fonts.font(theme.SMALL_SIZE):
            imgui.set_tooltip(fonts.drawable(words))


def row(label: str, icon: str = "", *, key: str = "", end: float = 0, name: str = "") -> Target:
    """A line that is pressed as a whole. The area that it returns is its right `end`, for the caller to fill."""
    colors, (pressed, area, hovered) = theme.palette(), target(name or label, WIDE, px(CONTROL_HEIGHT))
    if hovered:
        pen.box(area.grown(px(6), 0), colors.hovered)
    pen.write(icon, area._replace(width=px(ICON_WIDTH - 8)), colors.muted, align=0.5)
    between = pen.inset(area, px(ICON_WIDTH) if icon else 0, px(end + theme.GAP))
    if pen.width_of(label) + pen.keycap_width(key) < between.width:
        pen.keycap(key, between)
    elif key:
        tooltip(key)
    pen.write(label, between, colors.text)
    return Target(pressed, pen.right_end(area, px(end)), hovered)


def action_row(label: str, icon: str, key: str, end_icon: str, end_width: float) -> bool:
    """A row that ends in a small button."""
    colors, (pressed, end, _) = theme.palette(), row(label, icon, key=key, end=end_width)
    pen.box(end.grown(0, -px(4)), colors.control, colors.outline)
    with fonts.font(theme.SMALL_SIZE):
        pen.write(end_icon, end, colors.text, align=0.5)
    return pressed


def fold(label: str, icon: str) -> bool:
    """A section's heading. Returns whether the section is unfolded."""
    storage, key = imgui.get_state_storage(), imgui.get_id(label)
    with layout.spaced(0, 3):
        imgui.separator()
        pressed, end, _ = row(label, icon, end=16)
    storage.set_bool(key, unfolded := storage.get_bool(key) != pressed)
    with fonts.font(theme.SMALL_SIZE - 2):
        pen.write(icons.UNFOLDED if unfolded else icons.FORWARD, end, theme.palette().muted, align=0.5)
    return unfolded


def tab(label: str, icon: str, *, chosen: bool, icon_only: bool = False) -> bool:
    colors, (pressed, area, hovered) = theme.palette(), target(label, WIDE, px(TAB_HEIGHT))
    pen.box(area, colors.selected if chosen else colors.hovered if hovered else None)
    if chosen:
        pen.box(area._replace(width=px(3)).grown(0, -px(10)), colors.accent, radius=1.5)
    pen.write(icon, area._replace(width=px(42)), colors.accent if chosen else colors.muted, align=0.5)
    if icon_only:
        tooltip(label)
    else:
        with fonts.font(bold=chosen):
            pen.write(label, pen.inset(area, px(40)), colors.text)
    return pressed


def tile(label: str, detail: str, icon: str, width: int, key: str = "") -> bool:
    """A large button that explains itself."""
    colors, (pressed, area, hovered) = theme.palette(), target(label, width, px(68))
    pen.box(area, colors.hovered if hovered else colors.control, colors.outline, radius=9)
    with fonts.font(theme.TITLE_SIZE - 2):
        pen.write(icon, area._replace(width=px(62)), colors.accent, align=0.5)
    pen.keycap(key, pen.inset(area, right=px(SIDE_PADDING)))
    two_lines(label, detail, pen.inset(area, px(60), pen.keycap_width(key) + px(SIDE_PADDING)))
    return pressed


def two_lines(label: str, detail: str, area: Region, size: float = theme.FONT_SIZE) -> None:
    """A bold one above a muted one."""
    line, colors = area.centered(area.width, px(20)), theme.palette()
    with fonts.font(size, bold=True):
        pen.write(label, line.moved(0, -px(10)), colors.text)
    with fonts.font(theme.SMALL_SIZE):
        pen.write(detail, line.moved(0, px(10)), colors.muted)


def _joined(icon: str, label: str) -> str:
    return f"{icon}  {label}" if icon and label else icon or label
