"""OpenCV's real V4L2 capture, on the cameras of `support/fake_camera.c`."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from support.programs import eventually, make_picture, rehue
from support.scenes import PATCHES, patches
from support.viewer_window import ViewerWindow

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="V4L2 is Linux's")


class Cameras:
    def __init__(self):
        source = Path(__file__).parents[1] / "support/fake_camera.c"
        subprocess.run(["cc", "-shared", "-fPIC", "-o", "fake.so", source, "-ldl"], check=True)
        self.environment = {"LD_PRELOAD": str(Path("fake.so").absolute()), "FAKE_CAMERAS": str(Path("dev").absolute())}
        pictures = {"Desk camera": patches(1280, 720), "Door camera": patches(1280, 720)[::-1]}
        for number, (name, picture) in enumerate(pictures.items()):
            (folder := Path(f"dev/video{number}")).mkdir(parents=True)
            (folder / "name").write_text(name)
            make_picture(folder / "0.jpg", picture, quality=95)
            make_picture(folder / "1.jpg", picture + 1, quality=95)
            self.set("working", number)

    def set(self, state, number=0):
        Path("state").write_text(state)
        Path("state").replace(f"dev/video{number}/state")


@pytest.fixture
def cameras():
    return Cameras()


def test_doctor_lists_cameras_by_name_and_they_are_asked_for_mjpg_in_hd(cameras):
    report = rehue("doctor", env=os.environ | cameras.environment).stdout
    assert "camera:0  Desk camera, 1280x720" in report and "camera:1  Door camera" in report
    assert Path("dev/video0/format").read_text() == "MJPG 1280x720"


@pytest.mark.parametrize(("state", "named"), [("busy", "busy"), ("denied", "usermod"), ("unplugged", "not found")])
def test_each_refusal_has_its_own_message(cameras, state, named):
    cameras.set(state)
    assert named in rehue("view", "camera:0", expect=1, env=os.environ | cameras.environment).stderr


def test_the_window_tells_of_trouble_stays_responsive_and_resumes(cameras, desktop):
    viewer = ViewerWindow(desktop, "camera", "--method", "none", "--mirror", shape=(16, 9), **cameras.environment)
    viewer.shows(PATCHES[:, ::-1], within=4)

    def has_message():
        picture = viewer.picture()
        middle = picture[len(picture) // 2 - 8, 400:580]
        return np.median(middle.max(axis=1)) < 70

    for state in ("unplugged", "hanging", "frozen"):
        assert not has_message()
        cameras.set(state)
        eventually(has_message)
        desktop.press("9")
        eventually(lambda: np.ptp(viewer.picture()[20, -20, :2]) < 40)
        desktop.press("0")
        cameras.set("working")
        eventually(lambda: not has_message())
    viewer.quit()


def test_the_panel_switches_cameras(cameras, desktop, settings_path):
    settings_path.touch()
    viewer = ViewerWindow(desktop, "camera", "--method", "none", shape=(16, 9), **cameras.environment)
    viewer.shows(PATCHES, within=4)
    desktop.press(*["Tab"] * 12, "Return", "Tab", "Return", "Down", "Return")
    desktop.window("Door camera")
    viewer.shows(PATCHES[::-1], within=4)
