"""Where things go: panes, cards, columns and popups."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from rehue.regions import Region
from rehue.ui.toolkit import imgui, theme
from rehue.ui.toolkit.theme import px

Flags, Child = imgui.WindowFlags_, imgui.ChildFlags_
FIXED = Flags.no_title_bar | Flags.no_resize | Flags.no_move | Flags.no_saved_settings
UNSCROLLED = Flags.no_scrollbar | Flags.no_scroll_with_mouse
CARD_GAP, PADDING = 12, (theme.PADDING, 13)


@contextmanager
def pane(
    name: str, area: Region, flags: int = 0, *, filled: bool = False, padding: tuple[float, float] = PADDING
) -> Iterator[None]:
    """It scrolls if it must. Unless it is `filled`, the window's backdrop shows through."""
    imgui.set_next_window_pos(area[:2])
    imgui.set_next_window_size(area.size)
    with padded(*padding):
        imgui.begin(name, flags=FIXED | flags | (0 if filled else Flags.no_background))
    with _wrapping():
        yield
    imgui.end()


@contextmanager
def part(
    name: str,
    width: int = 0,
    height: int | None = None,
    *,
    fill: str | None = None,
    outline: str | None = None,
    padding: tuple[float, float] = (0, 0),
    scrolls: bool = False,
) -> Iterator[None]:
    """A side of 0 takes what is left, and one below 0 leaves that much. With no height, it fits its content."""
    imgui.push_style_color(imgui.Col_.child_bg, theme.vec4(fill) if fill else imgui.ImVec4(0, 0, 0, 0))
    imgui.push_style_color(imgui.Col_.border, theme.vec4(outline or theme.palette().rule))
    flags = (
        Child.nav_flattened
        | (Child.borders if outline else Child.always_use_window_padding)
        | (Child.auto_resize_y if height is None else 0)
    )
    with padded(*padding):
        imgui.begin_child(name, (width, height or 0), flags, 0 if scrolls else UNSCROLLED)
    imgui.pop_style_color(2)
    with _wrapping():
        yield
    imgui.end_child()


@contextmanager
def card(name: str, width: int = 0, height: int | None = None) -> Iterator[None]:
    colors = theme.palette()
    with part(name, width, height, fill=colors.card, outline=colors.rule, padding=PADDING):
        yield


def columns(count: int, least_width: float) -> Iterator[int]:
    """Gives each one's width, and moves on to it. Those that do not fit go into further rows."""
    gap, whole = px(CARD_GAP), width_left()
    across = next((each for each in range(count, 1, -1) if count % each == 0 and whole >= each * px(least_width)), 1)
    for index in range(count):
        if index % across:
            imgui.same_line(0, gap)
        elif index:
            space(CARD_GAP)
        yield (whole - (across - 1) * gap) // across


def cards(least_width: float, *contents: Callable[[], None]) -> None:
    """Side by side, as high as the highest; or, in a narrow window, one above another."""
    storage, key = imgui.get_state_storage(), imgui.get_id(contents[0].__name__)
    highest = 0
    for index, width in enumerate(columns(len(contents), least_width)):
        beside = width < width_left() or imgui.get_cursor_pos_x() > width
        imgui.set_next_window_size_constraints(
            (0, storage.get_int(key) if beside else 0), (imgui.FLT_MAX, imgui.FLT_MAX)
        )
        with card(contents[index].__name__, width):
            contents[index]()
            highest = max(highest, last_area().bottom - round(imgui.get_window_pos().y) + px(PADDING[1]))
    storage.set_int(key, highest)


@contextmanager
def popup(name: str, width: int, padding: float = theme.PADDING, *, modal: bool = False) -> Iterator[bool]:
    """Gives whether it is open. A modal one stands in the middle, and dims the rest."""
    if modal:
        imgui.set_next_window_pos(imgui.get_main_viewport().get_center(), pivot=(0.5, 0.5))
    imgui.set_next_window_size((width, 0))
    imgui.set_next_window_size_constraints((0, 0), imgui.get_io().display_size)
    with padded(padding, padding), rounded():
        is_open = imgui.begin_popup_modal(name, flags=FIXED)[0] if modal else imgui.begin_popup(name)
    if not is_open:
        yield False
        return
    with _wrapping():
        yield True
    if imgui.is_key_pressed(imgui.Key.escape):  # imgui does so only if the keyboard opened it
        imgui.close_current_popup()
    imgui.end_popup()


def width_left() -> int:
    """The width that is left in this line."""
    return max(1, int(imgui.get_content_region_avail().x))


def reserve(width: int, height: int) -> Region:
    """Room to draw in."""
    imgui.dummy((width, height))
    return last_area()


def last_area() -> Region:
    corner, size = imgui.get_item_rect_min(), imgui.get_item_rect_size()
    return Region(round(corner.x), round(corner.y), round(size.x), round(size.y))


def space(height: float) -> None:
    """Makes the gap below the last item this high. An item must follow."""
    imgui.set_cursor_pos_y(imgui.get_cursor_pos_y() + px(height) - imgui.get_style().item_spacing.y)


def to_right(width: int) -> None:
    """What follows in this line ends at its right edge."""
    imgui.same_line()
    imgui.set_cursor_pos_x(imgui.get_cursor_pos_x() + max(0, width_left() - width))


def to_bottom(height: int) -> None:
    imgui.set_cursor_pos_y(imgui.get_cursor_pos_y() + max(0, imgui.get_content_region_avail().y - height))


def spaced(across: float, down: float) -> AbstractContextManager[None]:
    return _styled(imgui.StyleVar_.item_spacing, imgui.ImVec2(px(across), px(down)))


def padded(across: float, down: float) -> AbstractContextManager[None]:
    return _styled(imgui.StyleVar_.window_padding, imgui.ImVec2(px(across), px(down)))


def rounded() -> AbstractContextManager[None]:
    return _styled(imgui.StyleVar_.window_rounding, px(theme.RADIUS))


@contextmanager
def _styled(variable: int, value: Any) -> Iterator[None]:
    imgui.push_style_var(variable, value)
    yield
    imgui.pop_style_var()


@contextmanager
def _wrapping() -> Iterator[None]:
    imgui.push_item_width(-1)
    imgui.push_text_wrap_pos(0)
    yield
    imgui.pop_text_wrap_pos()
    imgui.pop_item_width()
