"""Time the whole-monitor overlay: from drawing in another window until the recolored pixel is on the screen.

    python benchmarks/lag.py [--panel] [--method NAME] [--program PROGRAM]

It starts a 1080p and a 4K X server, and takes turns between them. Each shows a page of text with a chart.
Figures are medians, and CPU use is a share of one core.
Linux only, and it needs Xvfb and the tests' packages.
"""

import argparse
import random
import statistics
import time
from contextlib import ExitStack, closing
from functools import partial

from live_overlay import REHUE, LiveOverlay, page
from tables import print_markdown

SIZES = {"1080p": (1920, 1080), "4K": (3840, 2160)}
ROUNDS, SMALL_CHANGES, NEW_COLORS, WHOLE_CHANGES = 3, 20, 8, 6
CPU_ROUNDS, BLINKS, BLINK_SECONDS, QUIET_SECONDS = 7, 4, 0.5, 5
RED, GREEN, BLACK, WHITE = 0xD62728, 0x20FFA0, 0x000000, 0xFFFFFF
SPOT, IN_SPOT, CURSOR = (900, 500, 16, 16), (908, 508), (1000, 800, 2, 18)


def new_colors(number):
    """Dark and light in turn."""
    return [random.getrandbits(24) & 0x3F3F3F | 0xC0C0C0 * (index % 2) for index in range(number)]


class Desk(LiveOverlay):
    def lag(self, box, color):
        """In milliseconds."""
        time.sleep(random.uniform(0.08, 0.12) * (4 if box[2:] == self.size else 1))
        before, began = self.pixel(*IN_SPOT), time.perf_counter()
        self.fill(box, color)
        self.wait_for_change(IN_SPOT, before)
        return 1000 * (time.perf_counter() - began)

    def blink(self, cursor):
        for turn in range(BLINKS):
            if cursor is not None:
                self.fill(CURSOR, WHITE if turn % 2 else cursor)
            time.sleep(BLINK_SECONDS)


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
        for _ in range(CPU_ROUNDS):
            note(name, lambda desk, cursor=cursor: [desk.cpu_percent(partial(desk.blink, cursor))])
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
    parser.add_argument("--program", default=REHUE, help="the `rehue` of another version's environment")
    options = parser.parse_args()
    flags = ["--method", options.method, *([] if options.panel else ["--no-panel"])]
    with ExitStack() as stack:
        desks = {name: Desk(page(*size), flags, options.program) for name, size in SIZES.items()}
        for desk in desks.values():
            stack.enter_context(closing(desk))
        report(measure(desks))
