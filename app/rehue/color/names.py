"""Plain names for colors: a dozen everyday words, with "dark", "light" or "grayish" in front."""

import colorsys
from typing import NamedTuple

import numpy as np

from rehue.color.spaces import chroma_of, lab_from_srgb

Rgb8 = tuple[int, int, int]

# The HSV hue, in degrees, at which each name ends.
HUES = {
    14: "red",
    44: "orange",
    68: "yellow",
    84: "yellow-green",
    162: "green",
    192: "teal",
    256: "blue",
    304: "purple",
    342: "pink",
    361: "red",
}
# The L* below which a name is "dark", and above which it is "light".
USUAL_LIGHTNESS = {
    "red": (35, 62), "orange": (56, 80), "yellow": (76, 101), "yellow-green": (62, 92), "green": (42, 76),
    "teal": (38, 70), "cyan": (0, 92), "blue": (26, 66), "purple": (24, 62), "pink": (48, 80), "magenta": (40, 101),
    "brown": (28, 54), "olive": (36, 101), "beige": (68, 101), "gray": (38, 72),
}  # fmt: skip

NEUTRAL_CHROMA, GRAYISH_CHROMA = 7, 16

_RED_GREEN = ("red", "orange", "brown", "pink", "purple"), ("green", "teal")
PATTERNED = {
    "protan": _RED_GREEN,
    "deutan": _RED_GREEN,
    "tritan": (("orange", "brown", "yellow", "green"), ("blue", "purple", "pink")),
}
"""For each type, the colors that `lib/patterns.glsl` gives stripes, and those that it gives dots."""


class Attributes(NamedTuple):
    """HSV, with the hue in degrees, and CIELAB's L* and chroma."""

    hue: float
    saturation: float
    value: float
    lightness: float
    chroma: float

    @classmethod
    def of(cls, color: Rgb8) -> "Attributes":
        srgb = np.array(color) / 255
        (hue, saturation, value), lab = colorsys.rgb_to_hsv(*srgb), lab_from_srgb(srgb)
        return cls(360 * hue, saturation, value, float(lab[0]), float(chroma_of(lab)))


def hex_of(color: Rgb8) -> str:
    return "#{:02x}{:02x}{:02x}".format(*color)


def rgb8_of(hex: str) -> Rgb8:
    red, green, blue = bytes.fromhex(hex.removeprefix("#"))
    return red, green, blue


def name_of(color: Rgb8) -> str:
    attributes = Attributes.of(color)
    name = _family(attributes)
    if name in ("black", "white"):
        return name
    dark, light = USUAL_LIGHTNESS[name]
    vivid = attributes.saturation > 0.9 and attributes.value > 0.9  # pure green is very light, yet nobody calls it so
    if attributes.lightness < dark:
        return f"dark {name}"
    if attributes.lightness > light and not vivid:
        return f"light {name}"
    return f"grayish {name}" if attributes.chroma < GRAYISH_CHROMA and name not in ("gray", "beige") else name


def describe(color: Rgb8) -> str:
    return f"{name_of(color)}  {hex_of(color)}"


def is_neutral(color: Rgb8) -> bool:
    return _family(Attributes.of(color)) in ("black", "white", "gray")


def _family(attributes: Attributes) -> str:
    hue, saturation, value, lightness, chroma = attributes
    by_hue = next(name for end, name in HUES.items() if hue < end)
    # The words that hue alone does not give. The first that fits wins.
    fits = {
        "black": lightness < 9 and chroma < 2 * NEUTRAL_CHROMA,
        "white": lightness > 95 and chroma < NEUTRAL_CHROMA,
        "gray": chroma < NEUTRAL_CHROMA,
        "beige": 20 <= hue < 68 and value > 0.66 and saturation < (0.36 if hue < 50 else 0.16),
        "brown": (by_hue == "orange" and value < 0.74) or (5 < hue < 14 and value < 0.66 and saturation < 0.7),
        "olive": by_hue in ("yellow", "yellow-green") and value < 0.68,
        "pink": by_hue == "red" and lightness > 66,
        "cyan": by_hue == "teal" and lightness > 70,
        "magenta": 290 < hue < 325 and saturation > 0.7 and value > 0.7,
        "purple": by_hue == "pink" and hue < 325 and value < 0.62,
    }
    return next((name for name, fit in fits.items() if fit), by_hue)
