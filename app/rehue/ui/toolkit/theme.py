"""How the windows look. State is shown by words, shapes and lightness, never by hue alone."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from rehue.color.names import rgb8_of
from rehue.desktop.appearance import prefers_dark
from rehue.ui.toolkit import imgui

SMALL_SIZE, FONT_SIZE, HEADING_SIZE, TITLE_SIZE = 15, 17, 20, 28
CONTROL_HEIGHT, RADIUS, GAP, PADDING = 32, 7, 8, 16
"""At 100%, like every length that `px` is given."""
POLL_SECONDS = 2.0
"""How often the system is asked for its theme."""


class Palette(NamedTuple):
    """In hex. `text`, `muted` and `accent` are legible on all of the first six."""

    page: str
    card: str
    control: str
    hovered: str
    selected: str
    alarming: str
    text: str
    muted: str
    accent: str
    hovered_accent: str
    on_accent: str
    alarm: str
    outline: str
    """Of a control."""
    rule: str
    """Between parts. It carries no meaning."""
    backdrop: str
    """Around a picture."""


LIGHT = Palette(
    page="#f2f3f6", card="#ffffff", control="#f7f8fa", hovered="#e6e9ef", selected="#e2ecfd", alarming="#fff1d0",
    text="#171a20", muted="#525a67", accent="#1652c4", hovered_accent="#0f3f9e", on_accent="#ffffff", alarm="#7a4300",
    outline="#7f8794", rule="#dcdfe6", backdrop="#d9dce2",
)  # fmt: skip
DARK = Palette(
    page="#16181c", card="#212429", control="#2b2f36", hovered="#383d46", selected="#233754", alarming="#43340f",
    text="#f0f2f5", muted="#b0b7c3", accent="#8cbaff", hovered_accent="#b4d2ff", on_accent="#0c1626", alarm="#ffcf66",
    outline="#79818e", rule="#343841", backdrop="#0e0f12",
)  # fmt: skip


class _SystemTheme:
    """Only the first answer is waited for."""

    def __init__(self) -> None:
        self.dark, self._asked_at = prefers_dark(), time.monotonic()

    def follow(self) -> Palette:
        if time.monotonic() - self._asked_at > POLL_SECONDS:
            self._asked_at = time.monotonic()
            threading.Thread(target=self._ask, name="rehue-theme", daemon=True).start()
        return DARK if self.dark else LIGHT

    def _ask(self) -> None:
        self.dark = prefers_dark()


_system_theme = cache(_SystemTheme)


_forced: list[Palette] = []


def palette() -> Palette:
    """The one that the system asks for."""
    return _forced[-1] if _forced else _system_theme().follow()


@contextmanager
def forced(colors: Palette) -> Iterator[None]:
    _forced.append(colors)
    try:
        yield
    finally:
        _forced.pop()


def px(length: float) -> int:
    """A length at 100%, in the units of the window that is being drawn."""
    return round(length * imgui.get_style().font_scale_dpi)


def srgb(hex: str) -> tuple[float, float, float]:
    red, green, blue = rgb8_of(hex)
    return red / 255, green / 255, blue / 255


def vec4(hex: str) -> imgui.ImVec4:
    return imgui.ImVec4(*srgb(hex), 1)


def apply(scale: float, colors: Palette) -> None:
    style = imgui.get_style()
    style.font_size_base, style.font_scale_dpi = FONT_SIZE, scale
    style.window_padding = imgui.ImVec2(px(PADDING), px(PADDING - 2))
    style.frame_padding = imgui.ImVec2(px(10), px((CONTROL_HEIGHT - FONT_SIZE) / 2))
    style.item_spacing = style.item_inner_spacing = imgui.ImVec2(px(GAP), px(GAP))
    style.frame_rounding = style.popup_rounding = style.scrollbar_rounding = px(RADIUS)
    style.child_rounding = style.scrollbar_size = px(11)
    style.frame_border_size = style.child_border_size = style.popup_border_size = px(1)
    style.window_border_size = 0
    use = imgui.Col_
    uses = [
        (colors.text, (use.text, use.nav_cursor, use.input_text_cursor)),
        (colors.muted, (use.text_disabled, use.scrollbar_grab_hovered, use.scrollbar_grab_active)),
        (colors.card, (use.window_bg, use.popup_bg)),
        (colors.control, (use.frame_bg, use.frame_bg_hovered, use.frame_bg_active)),
        (colors.selected, (use.text_selected_bg,)),
        (colors.outline, (use.border, use.scrollbar_grab)),
        (colors.rule, (use.separator,)),
    ]
    for color, parts in uses:
        for part in parts:
            style.set_color_(part, vec4(color))
    style.set_color_(use.modal_window_dim_bg, imgui.ImVec4(0, 0, 0, 0.5))
    style.set_color_(use.scrollbar_bg, imgui.ImVec4(0, 0, 0, 0))
