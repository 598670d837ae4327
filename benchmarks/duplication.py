"""What a change costs on Windows, from the arrival of a duplicated frame to the shot that the overlay uploads.

    python benchmarks/duplication.py

It runs the Windows back end under Wine, at 1080p and at 4K, on the tests' simulation of Desktop Duplication.
Small and whole changes take turns, and figures are medians. Linux only, and it needs the tests' packages.
"""

import os
import statistics
import sys
import time
from contextlib import closing
from pathlib import Path

HERE = Path(__file__).resolve()
sys.path[:0] = str(HERE.parent), str(HERE.parents[1] / "tests")

from tables import print_markdown  # noqa: E402

SIZES = {"1080p": "1920x1080", "4K": "3840x2160"}
ROUNDS, SMALL_CHANGES = 15, 6


def measure():
    """Under Wine. Prints the milliseconds of a small change, and of a whole one."""
    import numpy as np
    from dxcam.core import DXGIDuplicator

    from rehue.desktop import open_desktop
    from rehue.regions import Region
    from rehue.sources.screen import Screen
    from support.duplication import Session

    session, spot = Session(), Region(900, 500, 16, 16)
    DXGIDuplicator._duplicate_output = lambda self, **parts: session.duplicate(self, **parts)
    with open_desktop() as desktop:
        screen = Screen(desktop, 1)
        screen.poll()
        whole = screen.region
        textures = [session.texture_of(np.full((whole.height, whole.width, 4), level, np.uint8)) for level in (80, 160)]

        def cost(texture, box):
            began = time.perf_counter()
            session.draw(texture, dirty=[box])
            while not (screen.wait_for_change(1) and screen.poll()):
                pass
            return 1000 * (time.perf_counter() - began)

        smalls, wholes = [], []
        for _ in range(ROUNDS):
            textures.reverse()
            wholes.append(cost(textures[0], whole))
            smalls += [cost(textures[turn % 2], spot) for turn in range(1, SMALL_CHANGES + 1)]
    print(statistics.median(smalls), statistics.median(wholes))


def measure_under_wine(size):
    from support import wine
    from support.desktop import Desktop

    with closing(Desktop(size)) as desktop, wine.session(desktop.name) as windows:
        # Wine's Direct3D spins while it waits for a thread of its own, which costs time slices if they share a core.
        windows.environment["WINE_D3D_CONFIG"] = "csmt=0"
        return map(float, windows.finish(windows.start(wine.windows_path(HERE))).split())


if __name__ == "__main__" and os.name == "nt":
    measure()
elif __name__ == "__main__":
    costs = {label: measure_under_wine(size) for label, size in SIZES.items()}
    rows = [(label, f"{small:.1f}", f"{whole:.1f}", f"{small / whole:.3f}") for label, (small, whole) in costs.items()]
    print_markdown(("reading a change", "16x16, ms", "whole frame, ms", "ratio"), rows)
