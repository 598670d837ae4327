"""Plain names for colors: a dozen everyday words, with "dark", "light" or "grayish" in front."""

import colorsys
from bisect import bisect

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


def hex_of(color: Rgb8) -> str:
    return "#{:02x}{:02x}{:02x}".format(*color)


def name_of(color: Rgb8) -> str:
    srgb = np.array(color) / 255
    lab = lab_from_srgb(srgb)
    lightness, chroma = lab[0], chroma_of(lab)
    if lightness < 9 and chroma < 14:
        return "black"
    if lightness > 95 and chroma < 7:
        return "white"
    hue, saturation, value = colorsys.rgb_to_hsv(*srgb)
    name = "gray" if chroma < 7 else _family(hue * 360, saturation, value, lightness)
    dark, light = USUAL_LIGHTNESS[name]
    vivid = saturation > 0.9 and value > 0.9  # pure green is very light, yet nobody calls it so
    if lightness < dark:
        return f"dark {name}"
    if lightness > light and not vivid:
        return f"light {name}"
    return f"grayish {name}" if chroma < 16 and name not in ("gray", "beige") else name


def _family(hue: float, saturation: float, value: float, lightness: float) -> str:
    name = list(HUES.values())[bisect(list(HUES), hue)]
    if 20 <= hue < 68 and saturation < 0.36 and value > 0.66 and (hue < 50 or saturation < 0.16):
        return "beige"
    if (name == "orange" and value < 0.74) or (5 < hue < 14 and value < 0.66 and saturation < 0.7):
        return "brown"
    if name in ("yellow", "yellow-green") and value < 0.68:
        return "olive"
    if name == "red" and lightness > 66:
        return "pink"
    if name == "teal" and lightness > 70:
        return "cyan"
    if 290 < hue < 325 and saturation > 0.7 and value > 0.7:
        return "magenta"
    return "purple" if name == "pink" and hue < 325 and value < 0.62 else name
