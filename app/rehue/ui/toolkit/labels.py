"""What is only read: headings, text, keys, notices and progress."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Literal

from rehue.ui.toolkit import fonts, icons, imgui, layout, pen, theme
from rehue.ui.toolkit.theme import px

Tone = Literal["info", "success", "failure"]
ICONS: dict[Tone, str] = {"info": icons.INFO, "success": icons.SUCCESS, "failure": icons.FAILURE}


def title(words: str) -> None:
    with fonts.font(theme.TITLE_SIZE, bold=True):
        text(words)


def heading(words: str) -> None:
    with fonts.font(theme.HEADING_SIZE, bold=True):
        text(words)


def strong(words: str) -> None:
    with fonts.font(bold=True):
        text(words)


def text(words: str, color: str | None = None) -> None:
    imgui.text_colored(theme.vec4(color or theme.palette().text), fonts.drawable(words))


def hint(words: str, *, lines: int = 0) -> None:
    """With `lines`, it takes at least that much room whatever it says, so that nothing jumps."""
    with fonts.font(theme.SMALL_SIZE):
        imgui.begin_group()
        imgui.dummy((0, lines * imgui.get_text_line_height()))
        imgui.same_line(0, 0)
        text(words, theme.palette().muted)
        imgui.end_group()


def caption(words: str, value: str = "") -> None:
    """Above a control."""
    area, colors = layout.reserve(layout.width_left(), px(theme.FONT_SIZE)), theme.palette()
    pen.write(words, area, colors.text)
    pen.write(value, area, colors.muted, align=1)
    layout.space(5)


def key_list(keys: Mapping[str, str]) -> None:
    """Each key, and what it does."""
    with layout.spaced(0, 3), fonts.font(theme.SMALL_SIZE + 1):
        for key, action in keys.items():
            area = layout.reserve(layout.width_left(), px(pen.KEYCAP_HEIGHT))
            pen.write(action, pen.inset(area, right=pen.keycap_width(key)), theme.palette().text)
            pen.keycap(key, area)


@contextmanager
def banner(tone: Tone, words: str, *, name: str = "banner") -> Iterator[None]:
    """A notice in a box, in which the block may add details and buttons. Each tone has an icon of its own."""
    colors, failed = theme.palette(), tone == "failure"
    fill, ink = (colors.alarming, colors.alarm) if failed else (colors.selected, colors.accent)
    with layout.part(name, fill=fill, outline=ink if failed else None, padding=(12, 11)):
        text(ICONS[tone], ink)
        imgui.same_line()
        imgui.begin_group()
        text(words)
        yield
        imgui.end_group()


def notice(tone: Tone, words: str, *, name: str = "notice") -> None:
    with banner(tone, words, name=name):
        pass


def drop_zone(words: str) -> None:
    """It takes the height that is left."""
    area = layout.reserve(layout.width_left(), max(px(80), int(imgui.get_content_region_avail().y)))
    pen.box(area, None, theme.palette().rule, radius=11, line=2)
    with fonts.font(theme.TITLE_SIZE):
        pen.write(icons.DROP, area.moved(0, -px(16)), theme.palette().muted, align=0.5)
    pen.note(words, area.moved(0, px(16)))


def progress(share: float) -> None:
    area, colors = layout.reserve(layout.width_left(), px(8)), theme.palette()
    pen.box(area, colors.hovered, radius=4)
    pen.box(area._replace(width=max(area.height, round(share * area.width))), colors.accent, radius=4)


def clock_text(seconds: float) -> str:
    minutes, whole = divmod(max(0, int(seconds)), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{whole:02}" if minutes >= 60 else f"{minutes}:{whole:02}"
