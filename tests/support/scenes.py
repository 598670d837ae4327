"""Pictures to test on."""

from functools import cache

import numpy as np
import skimage.data
from PIL import Image, ImageColor, ImageDraw, ImageFont
from skimage.color import lab2rgb

RED, GREEN = (200, 60, 50), (70, 140, 50)
PATCHES = np.array(
    [[RED, GREEN, (50, 80, 200), (230, 200, 60)], [(225, 170, 140), (128, 128, 128), (20, 20, 20), (240, 240, 240)]],
    np.uint8,
)


@cache
def photo(name):
    return skimage.data.stereo_motorcycle()[0] if name == "motorcycle" else getattr(skimage.data, name)()


def patches(width=128, height=96):
    return np.asarray(Image.fromarray(PATCHES).resize((width, height), Image.Resampling.NEAREST))


def patch_colors(picture):
    """The inverse of `patches`: the color at each patch's center."""
    height, width = picture.shape[:2]
    return picture[np.ix_([height // 4, 3 * height // 4], [(2 * n + 1) * width // 8 for n in range(4)])][..., :3]


def halves(left, right, width=160, height=90):
    return np.repeat(np.array([[left, right]], np.uint8), height, 0).repeat(width // 2, 1)


def chart(colors, size=(1280, 720), thickness=2):
    """Antialiased lines on white. Returns it, and the index of each line's legend swatch."""
    image = Image.new("RGB", (3 * size[0], 3 * size[1]), "white")
    pen, rows = ImageDraw.Draw(image), np.linspace(0, size[1], len(colors) + 2)[1:-1].astype(int)
    for index, (color, y) in enumerate(zip(colors, rows, strict=True)):
        points = [(3 * x, 3 * (y + 18 * np.sin(x / 70 + index))) for x in range(40, size[0] - 20, 6)]
        pen.line(points, color, 3 * thickness)
        pen.rectangle((12, 3 * y - 18, 60, 3 * y + 18), color)
    return np.asarray(image.reduce(3)), (rows, 12)


def rgb(*colors):
    return np.array([ImageColor.getrgb(color) for color in colors], np.uint8)


@cache
def plate(seed):
    """A red-green dot plate, and the masks of its figure and its ground."""
    random, side = np.random.default_rng(seed), 480
    stencil, roles = Image.new("1", (side, side)), Image.new("L", (side, side))
    image, number = Image.new("RGB", (side, side), "white"), str(random.integers(12, 98))
    ImageDraw.Draw(stencil).text((side / 2, side / 2), number, 1, ImageFont.load_default(280), "mm", stroke_width=12)
    lightness, yellowness = random.uniform(56, 68), random.uniform(24, 44)
    redness = -random.uniform(14, 26), random.uniform(26, 42)
    for row, column in np.ndindex(35, 30):
        x, y = 16 * column + 8 * (row % 2), 13.9 * row
        if np.hypot(x - side / 2, y - side / 2) < side / 2 - 10:
            in_figure, radius = bool(stencil.getpixel((x, y))), random.uniform(6, 8)
            color = lab2rgb(random.normal((lightness, redness[in_figure], yellowness), (6, 2, 4)))
            ImageDraw.Draw(image).circle((x, y), radius, tuple((255 * color).astype(int)))
            ImageDraw.Draw(roles).circle((x, y), radius - 1, 1 + in_figure)
    return np.asarray(image), np.asarray(roles) == 2, np.asarray(roles) == 1


def pan(picture, count, step=2):
    """Frames that slide across a picture, beside a strip that stands still."""
    frames = [picture[:240, step * index : step * index + 320].copy() for index in range(count)]
    for frame in frames:
        frame[:, :60] = picture[-240:, -60:]
    return frames
