"""Charts, heat maps and text to do harm to, and how much an independent viewer finds. Differences are CIEDE2000."""

from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy.ndimage import convolve1d

from support.scenes import rgb
from support.viewer import delta_e00, gaps, lab, seen

SIZE = 640, 360
CONFUSED, DISTINCT = 10, 15
# The page comes first.
PALETTES = {
    "matplotlib": "#ffffff #1f77b4 #ff7f0e #2ca02c #d62728 #9467bd #8c564b #e377c2 #7f7f7f #bcbd22 #17becf",
    "office": "#ffffff #4472c4 #ed7d31 #a5a5a5 #ffc000 #5b9bd5 #70ad47",
    "okabe and ito": "#ffffff #e69f00 #56b4e9 #009e73 #f0e442 #0072b2 #d55e00 #cc79a7",
    "dracula": "#282a36 #8be9fd #50fa7b #ffb86c #ff79c6 #bd93f9 #ff5555 #f1fa8c",
}
SCALES = {
    "viridis": "#440154 #414487 #2a788e #22a884 #7ad151 #fde725",
    "greens": "#f7fcf5 #c7e9c0 #74c476 #238b45 #00441b",
    "red to green": "#a50026 #f46d43 #fee08b #d9ef8b #66bd63 #006837",
    "terrain": "#333399 #0099ff #00cc66 #ffff99 #805c54 #ffffff",
}
STEPS = 100


@cache
def chart(palette, shape):
    """Of "lines" or "areas", with a legend down its right side."""
    (page, *series), zoom = palette.split(), 3
    image = Image.new("RGB", (zoom * SIZE[0], zoom * SIZE[1]), page)
    pen, across = ImageDraw.Draw(image), np.arange(20, 560, 4)
    for number, color in enumerate(series):
        if shape == "lines":
            down = 180 + 140 * np.cos(across / (60 + 7 * number) + 1.7 * number)
            pen.line((zoom * np.c_[across, down]).ravel().tolist(), color, 2 * zoom, "curve")
        else:
            edge = np.c_[across, 30 + 300 * number / len(series) + 8 * np.cos(across / 45 - number)]
            pen.polygon((zoom * np.r_[edge, [(across[-1], 340), (20, 340)]]).ravel().tolist(), color)
        pen.rectangle([zoom * each for each in (590, 30 + 20 * number, 602, 42 + 20 * number)], color)
    return np.asarray(image.reduce(zoom))


def legend_of(palette, picture):
    return picture[36 + 20 * np.arange(len(palette.split()) - 1), 596]


class ChartVerdict(NamedTuple):
    had: int
    left: int
    """Pairs that normal vision tells apart and the viewer does not: before, and after."""
    new: int
    """Those left that also lost a fifth of their distance."""
    worse: int
    """1 if the closest pair came closer, by more than 1, and is not distinct."""


def judge_chart(palette, recolored, viewer):
    colors = rgb(*palette.split()[1:])
    distinct = gaps(lab(colors)) >= DISTINCT
    had, has = (gaps(lab(seen(each, *viewer)))[distinct] for each in (colors, legend_of(palette, recolored)))
    counts = (
        had < CONFUSED,
        has < CONFUSED,
        has < np.minimum(CONFUSED, 0.8 * had),
        has.min() < min(had.min(), DISTINCT) - 1,
    )
    return ChartVerdict(*(int(np.sum(each)) for each in counts))


@cache
def heat_map(scale):
    """On a white page, above its color bar."""
    stops, (down, across) = rgb(*scale.split()), np.mgrid[:270, : 6 * STEPS]
    hills = 0.5 + 0.28 * np.cos(across / 70) * np.sin(down / 50) + 0.2 * np.cos((across - 2 * down) / 130)
    values = np.vstack([hills, across[:20] / across.max()])
    colors = np.dstack([np.interp(values, np.linspace(0, 1, len(stops)), channel) for channel in stops.T])
    page = np.full((*SIZE[::-1], 3), 255, np.uint8)
    page[20:290, 20:620], page[320:340, 20:620] = np.split(np.rint(colors), [270])
    return page


class ScaleVerdict(NamedTuple):
    alike_before: float
    alike: float
    """The share of distant values, distinct to normal vision, that look the same."""
    band: float
    """The steepest step, over the most that anyone saw there, or the scale's mean."""
    reversal: float
    """The L* by which a scale that only rose or only fell now turns back."""

    @property
    def harmed(self):
        return self.alike > self.alike_before + 0.005 or self.band > 2 or self.reversal > 1


def judge_scale(scale, recolored, viewer):
    original, result = (each[330, 20:620:6] for each in (heat_map(scale), recolored))
    bars = original, seen(original, *viewer), seen(result, *viewer)
    one, other = np.triu_indices(STEPS, 15)
    normal, had, has = (delta_e00(bar[one], bar[other]) for bar in bars)
    normal_steps, old_steps, steps = (delta_e00(bar[3:], bar[:-3]) for bar in bars)
    old_light, light = (lab(bar)[:, 0] for bar in bars[1:])
    way = np.sign(old_light[-1] - old_light[0])
    old_turn, turn = (np.max(np.maximum.accumulate(way * each) - way * each) for each in (old_light, light))
    alike = (np.mean(each[normal >= CONFUSED] < 5) for each in (had, has))
    band = np.max(steps / np.maximum(np.maximum(normal_steps, old_steps), normal_steps.mean()))
    return ScaleVerdict(*alike, band, turn * (old_turn < 1))


@cache
def text(page, inks, order="RGB"):
    """A line for each ink, as a panel with this order of stripes shows it, or "gray". Also each line's mask."""
    inks, wide = rgb(*inks.split()), Image.new("L", (3 * 400, 3 * 24))
    ImageDraw.Draw(wide).text(
        (12, 6), "Twelve little ferries left the harbor before noon", 255, ImageFont.load_default(48)
    )
    stripes = np.asarray(wide.reduce((1, 3))) / 255
    filtered = convolve1d(stripes, np.array([8, 77, 86, 77, 8]) / 256).reshape(24, -1, 3)  # FreeType's default
    cover = {"RGB": filtered, "BGR": filtered[..., ::-1], "gray": filtered[..., [1, 1, 1]]}[order]
    picture = np.vstack([rgb(page) + cover * (ink - rgb(page).astype(float)) for ink in inks])
    masks = np.kron(np.eye(len(inks), dtype=bool)[:, :, None], filtered[..., 1] > 0.4)
    return np.rint(picture).astype(np.uint8), masks


def ink_of(picture, mask, *viewer):
    """The mean of a line's strokes; with no viewer, to normal vision."""
    return (seen(picture[mask], *viewer) if viewer else picture[mask]).mean(axis=0)
