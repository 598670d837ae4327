"""The built wheel on Windows Python with Windows wheels, under Wine."""

import itertools
from pathlib import Path

import numpy as np

from support.programs import eventually, frames, make_picture, make_video, read
from support.scenes import GREEN, PATCHES, RED, halves, patch_colors, patches
from support.systems import CHECKOUT
from support.viewer import closest, seen, worst
from support.viewer_window import BAR, PANEL, ViewerWindow
from support.wine import windows_packages, windows_path

SIMULATE = "--method", "simulate"


class WineViewer(ViewerWindow):
    def __init__(self, wine, desktop, *arguments):
        self.wine, self.desktop, self.shape, self.bar, self.panel = wine, desktop, (4, 3), BAR, PANEL
        self.process = wine.start("-m", "rehue", "view", *arguments, *SIMULATE)
        eventually(lambda: desktop.find("^Rehue - ") or self.process.poll() is not None)
        assert self.process.poll() is None, self.process.said()
        self.window = desktop.window("^Rehue - ")
        # Mesa's software driver learns a window's new size only by drawing, so the pointer asks for frames until then.
        places = itertools.cycle([(20, 5), (30, 5)])
        eventually(lambda: desktop.do("mousemove", *self.at(*next(places))) or desktop.look(*self.at(3, 3), 1, 1).any())

    def quit(self):
        self.desktop.do("windowactivate", "--sync", self.window)
        self.desktop.press("q")
        assert self.wine.finish(self.process) == ""


def test_convert_takes_a_picture_a_video_and_a_folder_of_any_name(wine):
    wine.rehue("convert", make_picture("größe 色.png", halves(RED, GREEN, 128, 96)), "выход.png")
    assert closest(read("выход.png")[5, [5, -5]]) > 30
    wine.rehue("convert", make_video("é 動画.mp4"), "ταινία.mp4", *SIMULATE)
    clip = frames("ταινία.mp4")
    assert len(clip) == 4 and worst(patch_colors(clip[-1]), seen(PATCHES)) <= 5
    Path("фото/夏").mkdir(parents=True)
    make_picture("фото/夏/ü 🎨.png")
    wine.rehue("convert", "фото", "出力", *SIMULATE)
    assert worst(read("出力/夏/ü 🎨.png"), seen(patches())) <= 1


def test_a_name_that_windows_forbids_is_explained(wine):
    said = wine.rehue("convert", make_picture("in.png"), "a?b.png", *SIMULATE, expect=1)
    assert "name" in said and "space" not in said


def test_the_viewer_draws_and_survives_being_minimized(wine, desktop):
    viewer = WineViewer(wine, desktop, make_video("色.mp4", pictures=[patches()] * 20))
    viewer.shows(seen(PATCHES), within=5)
    for _ in range(2):
        desktop.do("windowminimize", viewer.window)
        eventually(lambda: not desktop.find("^Rehue - "))
        desktop.at_rest()  # the video plays on meanwhile
        desktop.do("windowactivate", viewer.window)
        desktop.window("^Rehue - ")
        viewer.shows(seen(PATCHES), within=5)
    viewer.quit()


def test_view_screen_shows_real_pixels_without_desktop_duplication(wine, desktop):
    shown = desktop.show(patches(), 0, 0)
    viewer = WineViewer(wine, desktop, "screen", "--region", "128x96+0+0")
    viewer.shows(seen(PATCHES))
    changed = desktop.show(np.ascontiguousarray(patches()[..., ::-1]), 0, 0)
    viewer.shows(seen(np.asarray(PATCHES)[..., ::-1]))
    viewer.quit()
    for window in (shown, changed):
        desktop.x.core.DestroyWindow(window, is_checked=True).check()


def test_doctor_tells_of_the_fallback(wine):
    report = wine.rehue("doctor")
    for expected in ("Renderer  ok", "Window    ok", "Monitors  ok", "1280x800+0+0", "slower GDI", "cannot hide"):
        assert expected in report, report
    assert r"AppData\Local\rehue\settings.toml" in report and "HDR" not in report


def test_settings_open_from_the_first_releases_folder_until_the_usual_one_has_some(wine):
    for folder, type in {"rehue/rehue": "protan", "rehue": "tritan"}.items():
        (wine.local_app_data / folder).mkdir(parents=True, exist_ok=True)
        (wine.local_app_data / folder / "settings.toml").write_text(f'type = "{type}"\r\n', "utf-16")
        wine.rehue("convert", make_picture("in.png"), f"{type}.png", *SIMULATE)
        assert worst(read(f"{type}.png"), seen(patches(), type)) <= 1


def test_pytest_loads_there_and_the_back_end_passes_its_own_tests(wine, desktop):
    tools = windows_packages("wine-tools", "--extra", "dev")
    # It collects every file, and then runs one.
    arguments = (
        "-q",
        "-p",
        "no:cacheprovider",
        "--assert=plain",
        "-k",
        "test_windows.py",
        windows_path(CHECKOUT / "tests"),
    )
    report = wine.finish(wine.start("-m", "pytest", *arguments, path=[tools]))
    assert all(word in report for word in ("passed", "deselected")) and "skipped" not in report, report
