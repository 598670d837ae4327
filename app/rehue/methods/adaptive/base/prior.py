"""The colors that the steady map is fitted to: those of interfaces, of smooth scales and of photographs."""

import warnings
from typing import NamedTuple

import numpy as np
from skimage.color import hsv2rgb, lab2xyz

from rehue.color.metrics import NEIGHBORHOOD
from rehue.color.spaces import LINEAR_FROM_XYZ, srgb_from_linear
from rehue.frames import pixel_pairs

COUNT = 2048

# Ranges of hue in degrees, saturation and value. No family lies where greens cross from looking yellow to blue.
FAMILIES = {
    "red": ((-14, 10), (0.55, 1), (0.5, 1)),
    "orange": ((18, 38), (0.55, 1), (0.75, 1)),
    "yellow": ((42, 60), (0.45, 1), (0.8, 1)),
    "olive": ((52, 78), (0.6, 1), (0.45, 0.75)),
    "lime": ((72, 98), (0.45, 1), (0.8, 1)),
    "leaf": ((94, 115), (0.45, 1), (0.5, 0.74)),
    "green": ((112, 158), (0.4, 1), (0.42, 0.92)),
    "cyan": ((165, 196), (0.45, 1), (0.5, 0.95)),
    "blue": ((202, 236), (0.4, 1), (0.55, 1)),
    "purple": ((258, 300), (0.35, 0.9), (0.5, 0.95)),
    "pink": ((315, 342), (0.35, 0.9), (0.65, 1)),
    "gray": ((200, 230), (0, 0.06), (0, 1)),
    "slate": ((196, 224), (0.1, 0.32), (0.42, 0.78)),  # what many designs use for gray
}
NAMES = list(FAMILIES)
# How often two families carry meanings side by side. Any two others count 1.
COMPARED = {
    **{(name, name): 1.5 for name in NAMES},
    **{(name, "gray"): 2 for name in NAMES},
    **dict.fromkeys([("gray", "gray"), ("slate", "gray"), ("slate", "slate")], 0),
    ("red", "green"): 20,
    **{("red", name): 4 for name in ("lime", "leaf")},
    **{(name, "gray"): 11 for name in ("green", "leaf")},
    **{("green", name): 3 for name in ("orange", "cyan", "blue", "purple")},
    **{("blue", name): 3 for name in ("blue", "cyan", "purple")},
    **{("lime", name): 3 for name in ("orange", "yellow")},
    ("red", "orange"): 3,
    ("green", "yellow"): 2,
}


class Tint(NamedTuple):
    share: float
    ground: tuple[float, float, float]
    opacity: tuple[float, float]
    gray: tuple[float, float, float]
    """What stands for the gray family: the page, or plain words."""


WHITE, SILVER, CHARCOAL, NAVY, ANY = (1, 1, 1), (0.85,) * 3, (0.118,) * 3, (0.02, 0.04, 0.1), (np.nan,) * 3
TINTS = (
    Tint(0.52, WHITE, (1, 1), ANY),
    Tint(0.16, WHITE, (0.1, 0.35), WHITE),  # a diff's rows
    Tint(0.12, CHARCOAL, (0.18, 0.45), CHARCOAL),
    Tint(0.08, NAVY, (0.12, 0.45), NAVY),
    Tint(0.12, WHITE, (0.5, 0.75), SILVER),  # light words
)


def interface_pairs(random, compared):
    """Two by COUNT colors, and the family of each."""
    odds = np.array([[compared.get((one, other), compared.get((other, one), 1)) for one in NAMES] for other in NAMES])
    families = np.array(np.unravel_index(random.choice(odds.size, COUNT, p=odds.ravel() / odds.sum()), odds.shape))
    hsv = random.uniform(*np.moveaxis(np.array(list(FAMILIES.values()))[families], -1, 0))
    hsv[..., 0] = hsv[..., 0] / 360 % 1
    chosen = random.choice(len(TINTS), COUNT, p=[tint.share for tint in TINTS])
    _, ground, opacities, gray = (np.array(column)[chosen] for column in zip(*TINTS, strict=True))
    opacity = np.clip(random.uniform(*opacities.T) * random.uniform(0.85, 1.15, (2, COUNT)), 0, 1)
    colors = ground + (hsv2rgb(hsv) - ground) * opacity[..., None]
    return np.where((families == NAMES.index("gray"))[..., None] & ~np.isnan(gray), gray, colors), families


def page_pairs(random):
    """The near-blacks of dark themes, most of which lean toward blue."""
    hsv = random.uniform((195 / 360, 0.2, 0.07), (270 / 360, 1, 0.2), (2, COUNT // 16, 3))
    return hsv2rgb(hsv)


def scale_pairs(random):
    """Colors a short way apart along a sweep of hues, and the first one's hue."""
    hue, saturation, value = random.uniform((0, 0.15, 0.35), (360, 1, 1), (COUNT // 4, 3)).T
    hues = hue, hue + random.uniform(6, 30, len(hue))
    return hsv2rgb(np.array([np.c_[each / 360 % 1, saturation, value] for each in hues])), hue


def photo_pairs(random, photos):
    """Near and far pairs, with exposure, saturation and white balance varied so as to stand for other photographs."""
    each, parts = COUNT // len(photos), []
    for photo in photos:
        near = np.array(pixel_pairs(photo, random.normal(0, NEIGHBORHOOD * min(photo.size), (12_000, 2))))
        pairs = near[:, random.integers(near.shape[1], size=each)]
        pairs[1, ::2] = random.permutation(pairs[1, ::2])
        parts.append(pairs)
    colors = np.concatenate(parts, axis=1)
    gray, count = colors.mean(axis=-1, keepdims=True), colors.shape[1]
    saturation, exposure, balance = (
        np.exp(random.normal(0, spread, (count, channels))) for spread, channels in ((0.2, 1), (0.15, 1), (0.04, 3))
    )
    return np.clip((gray + (colors - gray) * saturation) * exposure * balance, 0, 1)


def scene_pairs(random):
    """From a model of scenes that range from drab to vivid, for the colors that a few photographs lack."""
    vividness = np.exp(random.uniform(np.log(0.4), np.log(1.6), COUNT))

    def draw_chroma():
        """Laplacian. Most scenes lean toward yellow, and their yellows toward red."""
        b = random.laplace(8, 13, COUNT) * vividness
        a = random.laplace(0, 12, COUNT) * vividness * random.uniform(0.3, 1.3, COUNT)
        return np.c_[a + 0.08 * b, b]

    first = np.c_[random.uniform(8, 97, COUNT), draw_chroma()]
    lightness = np.clip(first[:, 0] + random.laplace(0, 15, COUNT), 3, 100)
    # The partner is the same surface in other light, or lies some way toward another color.
    shaded = np.c_[lightness, first[:, 1:] * random.uniform(0, 1.3, (COUNT, 1)) + random.laplace(0, 2, (COUNT, 2))]
    other = first + (np.c_[lightness, draw_chroma()] - first) * random.uniform(0.3, 1, (COUNT, 1))
    second = np.where(random.random((COUNT, 1)) < 0.3, shaded, other)
    with warnings.catch_warnings(action="ignore"):  # of colors outside the gamut, which are clipped
        return srgb_from_linear(lab2xyz(np.array([first, second])) @ LINEAR_FROM_XYZ.T)
