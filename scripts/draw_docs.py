"""Redraw the documentation's generated pictures.

python scripts/draw_docs.py
"""

from pathlib import Path

import numpy as np
import skimage.data
from PIL import Image, ImageDraw

from rehue import Recolorer
from rehue.drawing.demo import demo_frame
from rehue.drawing.lettering import font
from rehue.frames import RgbFrame
from rehue.gpu.headless import headless
from rehue.jobs.comparison import compare
from rehue.jobs.sheets import NORMAL_VISION, Tile, sheet
from rehue.settings import Settings

IMAGES = Path(__file__).parents[1] / "docs/images"
DESK, STATUS_PAGE = (640, 360), (270, 240)
ZOOM = 3  # all is drawn this much larger, for smooth edges
RED, GREEN = "#c8503c", "#5a9632"
UP, DOWN, SLOW = "#2da44e", "#d73a49", "#dbab09"
SERVICES = {"web": UP, "search": UP, "billing": DOWN, "mail": UP, "backup": SLOW, "reports": UP}
DIFF = [
    ("#ffffff", "def total(order):"),
    ("#ffebe9", "    tax = order.net * 0.19"),
    ("#dafbe1", "    tax = order.net * order.rate"),
    ("#dafbe1", "    fee = shipping(order)"),
    ("#ffffff", "    return order.net + tax + fee"),
]
TESTS = {
    "test_login": "#23d18b",
    "test_search": "#23d18b",
    "test_invoice": "#f14c4c",
    "test_export": "#23d18b",
    "test_refund": "#f14c4c",
}
LINES = "#d62728", "#2ca02c", "#ff7f0e", "#1f77b4"


def zoomed(*values):
    return [ZOOM * each for each in values]


def desk():
    """Four windows, each of which says something by color alone."""
    image = Image.new("RGBA", zoomed(*DESK), "#dfe3e8")
    pen = ImageDraw.Draw(image)

    def write(x, y, text, color="#24292f", weight="Regular"):
        pen.text(zoomed(x, y), text, color, font(15 * ZOOM, weight), anchor="lm")

    windows = {
        "Services": (10, 10, 230, 185),
        "Changes": (240, 10, 630, 185),
        "Tests": (10, 195, 230, 350),
        "Sales": (240, 195, 630, 350),
    }
    for title, box in windows.items():
        pen.rounded_rectangle(zoomed(*box), 6 * ZOOM, "#1e1e1e" if title == "Tests" else "white")
        write(box[0] + 12, box[1] + 18, title, "#dddddd" if title == "Tests" else "#24292f", "Bold")
    for row, (name, color) in enumerate(SERVICES.items()):
        pen.circle(zoomed(30, 54 + 22 * row), 6 * ZOOM, color)
        write(46, 54 + 22 * row, name)
    for row, (color, line) in enumerate(DIFF):
        pen.rectangle(zoomed(240, 46 + 25 * row, 630, 71 + 25 * row), color)
        write(256, 58 + 25 * row, line)
    for row, (name, color) in enumerate(TESTS.items()):
        write(24, 240 + 22 * row, name, color, "Bold")
    for number, color in enumerate(LINES):
        points = [
            tuple(zoomed(x, 282 + 30 * np.sin(x / 55 + 1.6 * number) + 14 * np.sin(x / 23 + number)))
            for x in range(256, 616, 2)
        ]
        pen.line(points, color, 3 * ZOOM, "curve")
    return np.asarray(image.reduce(ZOOM))


def status_page():
    image = Image.new("RGB", zoomed(*STATUS_PAGE), "white")
    pen, letters = ImageDraw.Draw(image), font(14 * ZOOM)
    for index, height in enumerate((70, 96, 52, 84, 100, 64)):
        pen.rectangle(zoomed(16 + 41 * index, 116 - height, 49 + 41 * index, 116), RED if index in (2, 3) else GREEN)
    for index, name in enumerate(("Website", "Payments", "Search", "Mail")):
        top, color = 132 + 25 * index, RED if index == 1 else GREEN
        pen.ellipse(zoomed(16, top + 3, 26, top + 13), color)
        pen.text(zoomed(34, top), name, color, letters)
        pen.rounded_rectangle(zoomed(130, top - 1, 254, top + 18), 4 * ZOOM, color)
        pen.text(zoomed(138, top), f"{index + 2} minutes ago", "white", letters)
    return np.asarray(image.reduce(ZOOM))


def draw_aid(name, title, **aid):
    page, seen = status_page(), "as a deuteranope sees it"
    tiles = [
        Tile(page, "Original", NORMAL_VISION),
        Tile(Recolorer(method="simulate").recolor(page), "Original", seen),
        Tile(Recolorer(method="none", as_seen=True, **aid).recolor(page), title, seen),
    ]
    sheet(tiles, columns=3, longest_side=STATUS_PAGE[0]).save(IMAGES / name, optimize=True)


def draw_styles():
    """Each style, for the viewer who gets it by default."""
    original, tiles = desk(), []
    for style, severity, viewer in (("Natural", 0.6, "a moderate deutan"), ("Bold", 1, "a deuteranope")):
        result, simulate = (
            Recolorer(severity=severity).recolor(original),
            Recolorer(method="simulate", severity=severity),
        )
        tiles += [
            Tile(simulate.recolor(original), "Original", f"as {viewer} sees it"),
            Tile(simulate.recolor(result), f"{style} style", f"as {viewer} sees it"),
            Tile(result, f"{style} style", NORMAL_VISION),
        ]
    sheet(tiles, columns=3, longest_side=DESK[0]).save(IMAGES / "before-after.png", optimize=True)


draw_styles()
draw_aid("patterns.png", "With patterns", patterns=True)
draw_aid("swaps.png", "Red swapped for blue", swaps=[f"{RED}=#0050ff"])
with headless() as gpu:
    # NASA's portrait of Eileen Collins, which is in the public domain, beside the demo's plate.
    scene = np.hstack([skimage.data.astronaut(), demo_frame(0).pixels[124:636, 48:560, :3]])
    compare(gpu, RgbFrame.from_channels(scene), Settings())[0].save(IMAGES / "methods.jpg", quality=88, subsampling=0)
