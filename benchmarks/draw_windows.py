"""Retake the documentation's screenshots, on a private X server.

python benchmarks/draw_windows.py
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from rehue import settings_file
from rehue.drawing.demo import demo_frame
from rehue.ui import remembered
from support.desktop import Desktop
from support.programs import eventually

IMAGES = Path(__file__).parents[1] / "docs" / "images"
SETTLING_SECONDS = 6
SCENE = demo_frame(0).pixels[..., :3]


def shoot(desktop: Desktop, name: str, window: int | None = None) -> None:
    time.sleep(SETTLING_SECONDS)
    desktop.do("mousemove_relative", 1, 0, "sleep", 0.7)  # a color's name shows only for a while
    picture = Image.fromarray(desktop.look(*(desktop.box(window) if window else ())))
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3).save(IMAGES / f"{name}.png", optimize=True)


def main(desktop: Desktop, home: Path) -> None:
    settings_file.save({})
    remembered.note(use="screen")
    Image.fromarray(SCENE).save(home / "scene.png")
    viewer = desktop.rehue("view", home / "scene.png")
    x, y, *_ = desktop.box(window := desktop.window("^Rehue - "))
    desktop.press("s")
    time.sleep(SETTLING_SECONDS)
    desktop.drag((x + 940, y + 360), (x + 610, y + 360), then=(0, 0))
    shoot(desktop, "viewer", window)
    desktop.press("s")
    desktop.click(x + 1050, y + 96)  # "South" in the legend
    shoot(desktop, "highlight", window)
    viewer.kill()

    test = desktop.rehue("calibrate")
    window = desktop.window("Color vision test")
    desktop.press("Return")
    shoot(desktop, "calibrate", window)
    test.kill()

    scene = desktop.show(SCENE, 0, 40)
    overlay = desktop.rehue("overlay", "--region", "970x720+310+40")
    eventually(lambda: "covers" in overlay.said(), 120)
    shoot(desktop, "overlay")
    desktop.x.core.DestroyWindow(scene, is_checked=True).check()
    desktop.rehue()
    shoot(desktop, "home", desktop.window("^Rehue - Home"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        screen = Desktop("1640x800")
        os.environ.pop("WAYLAND_DISPLAY", None)
        os.environ |= {"DISPLAY": screen.name, "XDG_SESSION_TYPE": "x11", "HOME": folder, "XDG_CONFIG_HOME": folder}
        try:
            screen.start_session("openbox")
            main(screen, Path(folder))
        finally:
            screen.close()
