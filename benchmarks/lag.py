"""Time the whole-monitor overlay: from drawing in another window until the recolored pixel is on the screen.

    python benchmarks/lag.py [--panel] [--method NAME]

It starts a 1080p and a 4K X server, and takes turns between them. Each shows a page of text with a chart.
Figures are medians, and CPU use is a share of one core.
Linux only, and it needs Xvfb and the tests' packages.
"""

import argparse
import os
import random
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path

import numpy as np
from xcffib import xproto

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.desktop import Desktop
from tables import print_markdown

SIZES = {"1080p": (1920, 1080), "4K": (3840, 2160)}
ROUNDS, SMALL_CHANGES, NEW_COLORS, WHOLE_CHANGES = 3, 20, 8, 6
CPU_ROUNDS, BLINK_SECONDS, QUIET_SECONDS, PATIENCE = 7, 0.5, 5, 60
RED, GREEN, BLACK, WHITE = 0xD62728, 0x20FFA0, 0x000000, 0xFFFFFF
SPOT, CURSOR = (900, 500, 16, 16), (1000, 800, 2, 18)


def page(width, height):
    letters = np.random.default_rng(0)
    pixels = np.full((height, width, 3), 255, np.uint8)
    for top in range(40, height - 40, 24):
        pixels[top : top + 12, 40:800] = letters.choice([20, 140, 255, 255], (12, 760, 1))
    for index, color in enumerate([(214, 39, 40), (44, 160, 44), (31, 119, 180), (255, 127, 14)]):
        pixels[100 + 40 * index : 400, 1100 + 120 * index : 1200 + 120 * index] = color
    return pixels


def new_colors(number):
    """Dark and light in turn."""
    return [random.getrandbits(24) & 0x3F3F3F | 0xC0C0C0 * (index % 2) for index in range(number)]


class Desk:
    def __init__(self, size, flags):
        self.size, self.desktop = size, Desktop("{}x{}".format(*size))
        self._core, self._pen = self.desktop.x.core, self.desktop.x.generate_id()
        self._window = self.desktop.show(page(*size), 0, 0)
        self._core.CreateGC(self._pen, self._window, 0, [])
        self._overlay = self.desktop.rehue("overlay", "--monitor", 1, *flags, DISPLAY=self.desktop.name)

    def close(self):
        self.desktop.close()

    def fill(self, box, color):
        self._core.ChangeGC(self._pen, xproto.GC.Foreground, [color])
        self._core.PolyFillRectangle(self._window, self._pen, 1, [xproto.RECTANGLE.synthetic(*box)])
        self.desktop.x.flush()

    def restore(self):
        self._core.ClearArea(False, self._window, 0, 0, 0, 0, is_checked=True).check()

    def wait_until_covered(self):
        while "covers" not in self._overlay.said():
            if self._overlay.poll() is not None:
                sys.exit(self._overlay.said())
            time.sleep(0.5)

    def lag(self, box, color):
        """In milliseconds. The color must lie so far from the last that a moving map is not mistaken for the change."""
        time.sleep(random.uniform(0.08, 0.12) * (4 if box[2:] == self.size else 1))
        before, began = self._spot(), time.perf_counter()
        self.fill(box, color)
        while np.abs(self._spot() - before).max() < 40:
            if time.perf_counter() - began > PATIENCE:
                sys.exit("The overlay did not follow.")
            time.sleep(0.0002)
        return 1000 * (time.perf_counter() - began)

    def blink(self, cursor, seconds):
        """Returns the CPU use of the overlay's process, in percent."""
        before = self._cpu_seconds()
        for turn in range(round(seconds / BLINK_SECONDS)):
            if cursor is not None:
                self.fill(CURSOR, WHITE if turn % 2 else cursor)
            time.sleep(BLINK_SECONDS)
        return 100 * (self._cpu_seconds() - before) / seconds

    def _spot(self):
        place = SPOT[0] + 8, SPOT[1] + 8, 1, 1
        reply = self._core.GetImage(xproto.ImageFormat.ZPixmap, self.desktop.screen.root, *place, WHITE).reply()
        return np.frombuffer(reply.data.buf(), np.uint8)[:3].astype(int)

    def _cpu_seconds(self):
        threads = Path(f"/proc/{self._overlay.pid}/task").glob("*/schedstat")
        return sum(int(each.read_text().split()[0]) for each in threads) / 1e9


def measure(desks):
    figures = {}

    def note(name, job):
        for label, desk in desks.items():
            figures.setdefault(name, {}).setdefault(label, []).extend(job(desk))

    def settle():
        for desk in desks.values():
            desk.restore()
        time.sleep(QUIET_SECONDS)

    def series(desk, box, colors):
        """These move the map, which would slow the other desk."""
        lags = [desk.lag(box, color) for color in colors]
        settle()
        return lags

    settle()
    for _ in range(ROUNDS):
        for name, colors in {"black on white": [BLACK, WHITE], "red and green": [RED, GREEN]}.items():
            for color in colors * (SMALL_CHANGES // 2):
                note(name, lambda desk, color=color: [desk.lag(SPOT, color)])
        note("a new color each time", lambda desk: series(desk, SPOT, new_colors(NEW_COLORS)))
        note("whole", lambda desk: series(desk, (0, 0, *desk.size), [RED, GREEN] * (WHOLE_CHANGES // 2)))
    for name, cursor in {"still screen": None, "black cursor": BLACK, "green cursor": GREEN}.items():
        note(name, lambda desk, cursor=cursor: [desk.blink(cursor, BLINK_SECONDS * 4) for _ in range(CPU_ROUNDS)])
    return {name: [statistics.median(each) for each in lists.values()] for name, lists in figures.items()}


def report(figures):
    whole = figures.pop("whole")
    lags = {
        f"16x16, {name}": figures.pop(name) for name in ("black on white", "red and green", "a new color each time")
    }
    rows = [
        (name, f"{hd:.1f}", f"{uhd:.1f}", f"{hd / whole[0]:.2f}", f"{uhd / hd:.2f}")
        for name, (hd, uhd) in (lags | {"the whole screen": whole}).items()
    ]
    print_markdown(("lag of a change", "1080p, ms", "4K, ms", "over whole, 1080p", "4K over 1080p"), rows)
    print_markdown(("CPU, %", *SIZES), ((name, f"{hd:.1f}", f"{uhd:.1f}") for name, (hd, uhd) in figures.items()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--panel", action="store_true", help="open the control window too")
    parser.add_argument("--method", default="adaptive")
    options = parser.parse_args()
    flags = ["--method", options.method, *([] if options.panel else ["--no-panel"])]
    with tempfile.TemporaryDirectory() as home, ExitStack() as stack:
        os.environ.update(HOME=home, XDG_CONFIG_HOME=home, XDG_RUNTIME_DIR=home, XDG_SESSION_TYPE="x11")
        os.environ.pop("WAYLAND_DISPLAY", None)
        desks = {label: stack.enter_context(closing(Desk(size, flags))) for label, size in SIZES.items()}
        for desk in desks.values():
            desk.wait_until_covered()
        report(measure(desks))
