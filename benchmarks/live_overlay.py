"""A whole-monitor overlay on an X server of its own, above a page of text with a chart. Linux only."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from xcffib import xproto

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.desktop import Desktop
from support.programs import REHUE

BARS = (214, 39, 40), (44, 160, 44), (31, 119, 180), (255, 127, 14)
IN_GREEN_BAR = 1270, 390
PATIENCE = 60


def page(width, height):
    letters = np.random.default_rng(0)
    pixels = np.full((height, width, 3), 255, np.uint8)
    for top in range(40, height - 40, 24):
        pixels[top : top + 12, 40:800] = letters.choice([20, 140, 255, 255], (12, 760, 1))
    for index, color in enumerate(BARS):
        pixels[100 + 40 * index : 400, 1100 + 120 * index : 1200 + 120 * index] = color
    return pixels


class LiveOverlay:
    """It starts in an empty home folder, so no shader is cached."""

    def __init__(self, background, flags=("--no-panel",), program=REHUE):
        self.size = background.shape[1::-1]
        self.desktop, self._home = Desktop("{}x{}".format(*self.size)), tempfile.TemporaryDirectory()
        self._core, self._pen = self.desktop.x.core, self.desktop.x.generate_id()
        self._window = self.desktop.show(background, 0, 0)
        self._core.CreateGC(self._pen, self._window, xproto.GC.GraphicsExposures, [False])
        folders = dict.fromkeys(("HOME", "XDG_RUNTIME_DIR"), self._home.name)
        environment = folders | {"PATH": os.environ["PATH"], "DISPLAY": self.desktop.name}
        before, began = self.pixel(*IN_GREEN_BAR), time.perf_counter()
        self._process = subprocess.Popen([program, "overlay", "--monitor", "1", *flags], env=environment)
        self.wait_for_change(IN_GREEN_BAR, before, pause=0.01)
        self.start_seconds = time.perf_counter() - began

    def close(self):
        self._process.terminate()
        self._process.wait()
        self.desktop.close()
        self._home.cleanup()

    def fill(self, box, color):
        self._core.ChangeGC(self._pen, xproto.GC.Foreground, [color])
        self._core.PolyFillRectangle(self._window, self._pen, 1, [xproto.RECTANGLE.synthetic(*box)])
        self.desktop.x.flush()

    def paste(self, pixmap, box):
        self._core.CopyArea(pixmap, self._window, self._pen, 0, 0, *box, is_checked=True).check()

    def restore(self):
        self._core.ClearArea(False, self._window, 0, 0, 0, 0, is_checked=True).check()

    def pixel(self, x, y):
        reply = self._core.GetImage(xproto.ImageFormat.ZPixmap, self.desktop.screen.root, x, y, 1, 1, 0xFFFFFF).reply()
        return np.frombuffer(reply.data.buf(), np.uint8)[:3].astype(int)

    def wait_for_change(self, place, before, pause=0.0002):
        """By so much that a moving map is not mistaken for it."""
        deadline = time.perf_counter() + PATIENCE
        while np.abs(self.pixel(*place) - before).max() < 40:
            if time.perf_counter() > deadline or self._process.poll() is not None:
                sys.exit("The overlay did not follow.")
            time.sleep(pause)

    def cpu_percent(self, activity):
        """Of one core, while the activity runs."""
        before, began = self._cpu_seconds(), time.perf_counter()
        activity()
        return 100 * (self._cpu_seconds() - before) / (time.perf_counter() - began)

    def megabytes(self):
        """Resident, with that of its child processes."""
        lists = Path(f"/proc/{self._process.pid}/task").glob("*/children")
        pids = [self._process.pid, *(pid for each in lists for pid in each.read_text().split())]
        pages = sum(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in pids)
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20

    def _cpu_seconds(self):
        threads = Path(f"/proc/{self._process.pid}/task").glob("*/schedstat")
        return sum(int(each.read_text().split()[0]) for each in threads) / 1e9
