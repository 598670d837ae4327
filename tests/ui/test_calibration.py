"""The vision test's window."""

import tomllib

import pytest

from support.programs import make_picture
from support.scenes import PATCHES
from support.viewer import seen
from support.viewer_window import ViewerWindow


@pytest.mark.parametrize("last_key", ["Return", "Escape"])
def test_the_vision_test_saves_only_when_told(desktop, settings_path, last_key):
    settings_path.write_text("# mine\n")
    process = desktop.rehue("calibrate", installed=last_key == "Return")
    desktop.window("Color vision test")
    desktop.do("key", "--delay", 20, "Return", *["Left", "Up", "space"] * 37, last_key)
    assert process.wait(60) == 0
    assert set(tomllib.loads(settings_path.read_text())) == ({"type", "severity"} if last_key == "Return" else set())
    assert settings_path.read_text().startswith("# mine\n")


def test_the_panel_opens_the_vision_test_and_comes_back(desktop):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "simulate")
    viewer.click("Test my color vision")
    desktop.window("Color vision test")
    desktop.press("Escape")
    desktop.window("in.png")
    viewer.shows(seen(PATCHES))
    viewer.quit()
