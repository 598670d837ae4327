"""A small still scene to judge settings on: a line chart, status lights and a photograph."""

from functools import lru_cache
from importlib.resources import files

import numpy as np
from PIL import Image, ImageDraw, ImageOps

from rehue.drawing.demo import CARD, INK, LIGHTS, LINES
from rehue.drawing.lettering import font
from rehue.frames import RgbFrame, Size
from rehue.regions import Region

PHOTO_CREDIT = "The photograph in the previews is by Rachel Michetti, courtesy of Pikolo Espresso Bar (CC0)."
OVERSAMPLING = 3
GRID = "#e2e2e2"
WIDE = 1.6
"""From this ratio of width to height, the photograph stands beside the rest."""
STATES = "Running", "Failed", "Running", "Slow", "Running", "Running", "Failed", "Running"


@lru_cache(maxsize=2)
def sampler_frame(size: Size, scale: float) -> RgbFrame:
    """`scale` is the display's: 2 at 200%."""
    (width, height), unit = size, scale * OVERSAMPLING
    if width > WIDE * height:
        photo = Region.between((round(0.6 * width), 0), size)
        chart = Region(0, 0, photo.x, round(0.62 * height))
    else:
        photo = Region.between((width // 2, height // 2), size)
        chart = Region(0, 0, width, photo.y)
    lights = Region.between((0, chart.bottom), (photo.x, height))
    image = Image.new("RGB", size, CARD)
    for area, draw in ((chart, _draw_chart), (lights, _draw_lights)):
        part = Image.new("RGB", (area.width * OVERSAMPLING, area.height * OVERSAMPLING), CARD)
        draw(ImageDraw.Draw(part), *part.size, unit)
        image.paste(part.reduce(OVERSAMPLING), area[:2])
    with (files("rehue.assets") / "coffee.jpg").open("rb") as file:
        image.paste(ImageOps.fit(Image.open(file), photo.size, Image.Resampling.LANCZOS), photo[:2])
    return RgbFrame(np.array(image.convert("RGBA")))


def _draw_chart(pen: ImageDraw.ImageDraw, width: int, height: int, unit: float) -> None:
    margin, along = 10 * unit, np.linspace(0, 1, 60)
    for y in np.linspace(margin, height - margin / 2, 4):
        pen.line((margin, y, width - margin, y), GRID, round(unit))
    for index, color in enumerate(LINES.values()):
        wave = 0.52 + 0.27 * np.sin(5 * along + 1.3 * index) + 0.1 * np.sin((9 + 2 * index) * along + 2.1 * index)
        points = np.column_stack([margin + along * (width - 2 * margin), wave * height])
        pen.line(points.ravel().tolist(), color, round(3 * unit), "curve")


def _draw_lights(pen: ImageDraw.ImageDraw, width: int, height: int, unit: float) -> None:
    """A row of lights above their legend or, in a narrow place, each light beside its word."""
    margin, lettering = 10 * unit, font(round(12 * unit))
    if width > 2 * height:
        pitch = (width - 2 * margin) / len(STATES)
        for index, state in enumerate(STATES):
            pen.circle((margin + (index + 0.5) * pitch, 0.32 * height), min(9 * unit, 0.4 * pitch), LIGHTS[state])
        places, radius = [(margin + share * width, 0.74 * height) for share in (0.02, 0.37, 0.64)], 4.5 * unit
    else:
        places, radius = [(margin, share * height) for share in (0.23, 0.5, 0.77)], 8 * unit
    for (x, y), (label, color) in zip(places, LIGHTS.items(), strict=True):
        pen.circle((x + radius, y), radius, color)
        pen.text((x + 2 * radius + 6 * unit, y), label, INK, lettering, anchor="lm")
