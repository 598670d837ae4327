"""A window's fonts: Roboto with icons, and whichever of the system's fonts a text turns out to need."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache

from rehue.desktop.fonts import Face, faces_for
from rehue.drawing.lettering import bundled_fonts, font_file
from rehue.ui.toolkit import displayable, imgui
from rehue.ui.toolkit.theme import FONT_SIZE

ICON_FILE, ICON_SHARE = "Font_Awesome_6_Free-Solid-900.otf", 0.86
BETWEEN_NAMES = r"([/\\:\n])"
"""The parts of a path keep their order."""
_faces_for = cache(faces_for)
_tried: dict[object, set[Face]] = {}
"""For each imgui context, the system's fonts that it was given."""


def load(io: imgui.IO) -> None:
    """The regular weight comes last, since imgui merges a font into the last one."""
    _tried[imgui.get_current_context()] = set()
    for weight in ("Bold", "Regular"):
        io.font_default = io.fonts.add_font_from_file_ttf(str(font_file(weight)), FONT_SIZE)
        config = imgui.ImFontConfig()
        config.merge_mode, config.extra_size_scale = True, ICON_SHARE
        io.fonts.add_font_from_file_ttf(str(bundled_fonts() / ICON_FILE), FONT_SIZE, config)


@contextmanager
def font(size: float = FONT_SIZE, *, bold: bool = False) -> Iterator[None]:
    """Only the regular weight has every script."""
    imgui.push_font(imgui.get_io().fonts.fonts[0 if bold else 1], size)
    yield
    imgui.pop_font()


def drawable(text: str) -> str:
    """Any text as imgui must be given it. Loads the fonts that it needs."""
    if text.isascii():
        return text
    text, regular = _in_drawing_order(text), imgui.get_io().fonts.fonts[1]
    for character in set(text):
        if character.isprintable() and not regular.is_glyph_in_font(ord(character)):
            _add_font_with(character, regular)
    return text


@lru_cache(maxsize=256)
def _in_drawing_order(text: str) -> str:
    """imgui draws a glyph for each character, from left to right."""
    text = unicodedata.normalize("NFC", displayable(text))  # macOS stores an accent apart from its letter
    text = "".join(each for each in text if unicodedata.category(each) != "Cf")  # a name could reverse a sentence
    if not any(unicodedata.bidirectional(each) in ("R", "AL") for each in text):
        return text
    from arabic_reshaper import reshape
    from bidi import get_display

    return "".join(str(get_display(reshape(part), base_dir="L")) for part in re.split(BETWEEN_NAMES, text))


def _add_font_with(character: str, regular: imgui.ImFont) -> None:
    atlas, tried = imgui.get_io().fonts, _tried[imgui.get_current_context()]
    for face in _faces_for(character):
        if face not in tried:
            tried.add(face)
            config = imgui.ImFontConfig()
            config.merge_mode, config.font_no = True, face.number
            with suppress(RuntimeError):  # imgui's way to refuse a file
                atlas.add_font_from_file_ttf(str(face.file), FONT_SIZE, config)
        if regular.is_glyph_in_font(ord(character)):
            return
