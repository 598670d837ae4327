"""Retake the documentation's screenshots, on a private X server.

python scripts/draw_windows.py
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from rehue.drawing.demo import demo_frame
from rehue.ui.remote import overlay_state
from support.desktop import Desktop
from support.programs import eventually
from support.reader import Reader

IMAGES = Path(__file__).parents[1] / "docs" / "images"
SETTLING_SECONDS = 6
WITH_PHOTOGRAPH = "welcome", "home"
SCENE = demo_frame(0).pixels[..., :3]


def shoot(desktop: Desktop, name: str, window: int | None = None) -> None:
    time.sleep(SETTLING_SECONDS)
    desktop.at_rest()
    desktop.do("mousemove_relative", 1, 0, "sleep", 0.7)  # a color's name shows only for a while
    picture = Image.fromarray(desktop.look(*(desktop.box(window) if window else ())))
    if name in WITH_PHOTOGRAPH:
        picture.save(IMAGES / f"{name}.png", optimize=True)
    else:
        picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3).save(IMAGES / f"{name}.png", optimize=True)


def draw_home(desktop: Desktop) -> None:
    home = Reader(desktop, desktop.rehue(), "^Rehue - Home")
    desktop.do("mousemove", 0, 0)
    shoot(desktop, "welcome", home.window)
    home.click("Recolor my screen")
    home.says("Recoloring is on")
    home.click("Got it")
    desktop.do("mousemove", 0, 0)
    shoot(desktop, "home", home.window)
    home.click("Quit Rehue")
    eventually(lambda: not overlay_state())


def draw_viewer(desktop: Desktop, home: Path) -> None:
    Image.fromarray(SCENE).save(home / "scene.png")
    viewer = Reader(desktop, desktop.rehue("view", home / "scene.png"), "^Rehue - ")
    x, y, *_ = desktop.box(viewer.window)
    desktop.press("s")
    viewer.says("Original")
    desktop.drag((x + 940, y + 360), (x + 610, y + 360), then=(0, 0))
    shoot(desktop, "viewer", viewer.window)
    desktop.press("s")
    desktop.click(x + 1050, y + 96)  # "South" in the legend
    shoot(desktop, "highlight", viewer.window)
    viewer.process.kill()


def main(desktop: Desktop, home: Path) -> None:
    draw_home(desktop)
    os.environ["GTK_THEME"] = "Adwaita:dark"
    draw_viewer(desktop, home)

    test = Reader(desktop, desktop.rehue("calibrate"), "Color vision test")
    desktop.press("Return")
    shoot(desktop, "calibrate", test.window)
    test.process.kill()

    desktop.show(SCENE, 0, 40)
    overlay = desktop.rehue("overlay", "--region", "950x720+310+40")
    eventually(lambda: "covers" in overlay.said())
    shoot(desktop, "overlay")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        screen = Desktop("1660x820")
        for name in ("WAYLAND_DISPLAY", "XDG_STATE_HOME"):
            os.environ.pop(name, None)
        os.environ |= {"DISPLAY": screen.name, "XDG_SESSION_TYPE": "x11", "HOME": folder, "XDG_CONFIG_HOME": folder}
        os.environ |= {"GTK_THEME": "Adwaita", "OPENBLAS_NUM_THREADS": "1"}  # a fork loads NumPy before Rehue sets that
        try:
            screen.start_session("openbox")
            main(screen, Path(folder))
        finally:
            screen.close()
