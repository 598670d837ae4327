"""The fonts that ship with imgui-bundle, for Rehue's windows and the pictures that it draws."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PIL import ImageFont


def bundled_fonts() -> Path:
    """Finding them does not import that large package."""
    spec = find_spec("imgui_bundle")
    assert spec and spec.origin
    return Path(spec.origin).parent / "assets" / "fonts"


def font_file(weight: str = "Regular") -> Path:
    return bundled_fonts() / "Roboto" / f"Roboto-{weight}.ttf"


@cache
def font(size: float, weight: str = "Regular") -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_file(weight), size)
