"""Screens on which small marks carry meaning by color alone, and how an independent viewer fares with them."""

import colorsys
import io
from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from skimage.color import deltaE_ciede2000

from support.programs import ffmpeg
from support.scenes import photo, rgb
from support.viewer import gaps, lab, seen

SIZE = 960, 544
CLEAR, CLEAR_SHARE, READABLE = 20, 0.7, 4.5
SURROUNDINGS = "plain", "dock", "coffee", "motorcycle"


class Widget(NamedTuple):
    shape: str
    page: str
    ink: str
    meanings: str


WIDGETS = {
    "monitor": Widget("dot", "#ffffff", "#1f2937", "#22c55e #ef4444 #f59e0b #9ca3af"),
    "chat": Widget("dot", "#313338", "#dbdee1", "#23a55a #f23f43 #f0b232"),
    "compiler": Widget("word", "#171421", "#d0cfcc", "#8ae234 #ef2929 #d0cfcc"),
    "editor": Widget("word", "#282c34", "#abb2bf", "#98c379 #e06c75 #e5c07b #61afef"),
    "ledger": Widget("word", "#ffffff", "#222222", "#222222 #b71c1c #1b7a2f"),
    "review": Widget("row", "#ffffff", "#1f2328", "#ffffff #dafbe1 #ffebe9"),
    "merge": Widget("row", "#0d1117", "#e6edf3", "#0d1117 #1b4721 #5a1e20"),
    "sheet": Widget("row", "#ffffff", "#000000", "#d9ead3 #f4cccc #fff2cc"),
    "slides": Widget("line", "#ffffff", "#404040", "#4472c4 #ed7d31 #a5a5a5 #ffc000 #70ad47"),
    "metrics": Widget("line", "#111217", "#ccccdc", "#73bf69 #f2cc0c #f2495c #5794f2 #b877d9"),
}


@cache
def _mark(shape):
    """Its coverage, and that of the words that go with it."""
    size, font = (300, 22), ImageFont.load_default(14)
    large, words = Image.new("L", (4 * size[0], 4 * size[1])), Image.new("L", size)
    ImageDraw.Draw(words).text((26, 2), "nightly backup of the archive", 255, font, stroke_width=0.3)
    pen = ImageDraw.Draw(large)
    if shape == "dot":
        pen.circle((44, 44), 18, 255)
    elif shape == "line":
        pen.line([(x, 44 + 28 * np.sin(x / 90)) for x in range(0, large.width, 10)], 255, 8, "curve")
    else:
        large.paste(255, (0, 0, *large.size))
    nothing = Image.new("L", size)
    return {"word": (words, nothing), "line": (large.reduce(4), nothing)}.get(shape, (large.reduce(4), words))


@cache
def _pasted(name):
    return Image.fromarray(photo(name)).resize((480, 320))


def draw(widget, surroundings="plain", shown=None, scrolled=0):
    """The screen, and where each meaning lies. `shown` gives each row's meaning; by default, each comes in turn."""
    colors, image = widget.meanings.split(), Image.new("RGB", SIZE, widget.page)
    if surroundings == "dock":
        for number in range(12):
            color = colorsys.hsv_to_rgb(number / 12, 0.85 - 0.25 * (number % 2), 0.9 - 0.1 * (number % 3))
            corner = 600 + 28 * number, 510
            ImageDraw.Draw(image).rectangle((*corner, corner[0] + 20, 530), tuple(round(255 * each) for each in color))
    elif surroundings != "plain":
        image.paste(_pasted(surroundings), (440, 30))
    (cover, words), places = _mark(widget.shape), {}
    rows, columns = np.nonzero((np.asarray(cover) > 200) & (np.asarray(words) == 0))
    for row, meaning in enumerate(range(len(colors)) if shown is None else shown):
        left, top = 30, 40 + 22 * row + scrolled
        image.paste(colors[meaning], (left, top), cover)
        image.paste(widget.ink, (left, top), words)
        places[meaning] = rows + top, columns + left
    return np.asarray(image), places


def as_jpeg(pixels):
    Image.fromarray(pixels).save(file := io.BytesIO(), "JPEG", quality=85)
    return np.asarray(Image.open(file))


def as_recording(pixels):
    """Through H.264 at 4:2:0."""
    raw = "-f rawvideo -pix_fmt rgb24 -s {}x{}".format(*SIZE)
    clip = ffmpeg(f"{raw} -i - -c:v libx264 -crf 20 -pix_fmt yuv420p -f h264 -", feed=pixels.tobytes())
    return np.frombuffer(ffmpeg(f"-i - {raw} -", feed=clip), np.uint8).reshape(pixels.shape)


def looks_of(pixels, places, *viewer):
    """Each meaning's mean Lab; with no viewer, to normal vision."""
    return np.array([lab(seen(pixels[at], *viewer) if viewer else pixels[at]).mean(axis=0) for at in places.values()])


class Verdict(NamedTuple):
    screens: int
    clear: int
    """Screens on which every two meanings keep 0.7 of their distance, or of a clear one."""
    harmed: int
    """Screens on which two meanings lose a fifth of what the viewer had, and end unclear."""
    wander: float
    """The largest dE00 between two looks of one meaning."""
    misled: int
    """Meanings that somewhere look more like another did on the plain page."""
    text: float
    """The least share that words keep of their contrast, or of a readable one."""


def verdict_on(widget, recolor, viewer, degrade=np.asarray, surroundings=SURROUNDINGS):
    had, has, looks = [], [], []
    for each in surroundings:
        pixels, places = draw(widget, each)
        wanted = np.minimum(gaps(looks_of(pixels := degrade(pixels), places)), CLEAR)
        looks.append(looks_of(recolor(pixels), places, *viewer))
        had.append(gaps(before := looks_of(pixels, places, *viewer)) / wanted)
        has.append(gaps(looks[-1]) / wanted)
    alone = (draw(widget, shown=[meaning] * 3) for meaning in range(len(before)))
    looks.append([looks_of(recolor(degrade(pixels)), places, *viewer)[0] for pixels, places in alone])
    had, has, looks = map(np.array, (had, has, looks))
    mistaken = _apart(looks[:, :, None], looks[0]).argmin(axis=2) != np.arange(len(before))
    return Verdict(
        screens=len(has),
        clear=int((has.min(axis=1) >= CLEAR_SHARE).sum()),
        harmed=int(((has < 0.8 * had) & (has < CLEAR_SHARE)).any(axis=1).sum()),
        wander=float(_apart(looks[:, None], looks).max()),
        misled=int(mistaken.any(axis=0).sum()),
        text=float((_contrast(widget, looks, viewer) / np.minimum(_contrast(widget, before, viewer), READABLE)).min()),
    )


def _apart(one, other):
    return deltaE_ciede2000(*np.broadcast_arrays(one, other))


def _contrast(widget, looks, viewer):
    """WCAG 2's ratio, of words to their page or their row."""
    if widget.shape not in ("word", "row"):
        return np.array(READABLE)
    other = lab(seen(rgb(widget.page if widget.shape == "word" else widget.ink), *viewer))
    own, other = (((each[..., 0] + 16) / 116) ** 3 + 0.05 for each in (looks, other))
    return np.maximum(own / other, other / own)


def overall(verdicts):
    folds = sum, sum, sum, max, sum, min
    return Verdict(*(fold(column) for fold, column in zip(folds, zip(*verdicts, strict=True), strict=True)))
