"""The first start and the home window, from an empty home folder."""

import json
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest

from rehue.ui.remote import overlay_state
from support.programs import eventually, make_picture, make_video, read, rehue
from support.reader import Reader
from support.scenes import RED, patches
from support.viewer import seen, worst

SIMULATE = "--method", "simulate"
CHOSEN = "mirror = true\n"  # any choice shows that this is no first start
RUNNING = 53, 160, 74  # the preview's green light


def open_home(desktop, **options):
    home = Reader(desktop, desktop.rehue(*SIMULATE, **options), "^Rehue - Home")
    eventually(lambda: desktop.look(*desktop.box(home.window)).std() > 20, 60)
    return home


def shows(home, color):
    return (np.abs(home.desktop.look(*home.desktop.box(home.window)) - np.array(color)).max(axis=2) <= 1.5).sum() > 100


@pytest.fixture
def with_overlay(desktop, settings_path):
    """Home, and an overlay on the corner beside it."""
    settings_path.write_text(CHOSEN)
    desktop.show(patches(112, 96), 0, 0)
    desktop.rehue("overlay", "--region", "112x96+0+0", "--no-panel", *SIMULATE)
    home = open_home(desktop)
    home.says("Recoloring is on")
    return home


def saved(settings_path):
    return tomllib.loads(settings_path.read_text())


def test_the_welcome_shows_each_answer_and_one_click_gives_the_commonest_case(desktop, settings_path):
    home = open_home(desktop)
    assert shows(home, RUNNING)  # from its first frames on
    eventually(lambda: all(shows(home, seen(RUNNING, "deutan", each)) for each in (0.4, 0.6, 1)))
    home.click("Not now")
    home.says("Not sure? Test my color vision")
    assert saved(settings_path) == {"type": "deutan", "severity": 0.6}


def test_the_first_start_recolors_by_keyboard_and_the_next_resumes(desktop, settings_path):
    settings_path.touch()  # as a look at the demo leaves it
    desktop.show(corner := patches(112, 96), 0, 0)
    try:
        process = open_home(desktop, installed=True).process
        desktop.press("Down", "Down", "Right", "Return")
        desktop.becomes(seen(corner, "protan"))
        assert saved(settings_path) == {"type": "protan", "severity": 1}
        rehue()  # a second start leaves it to the first
        desktop.press("q")
        assert process.wait(20) == 0 and process.said() == ""
        desktop.becomes(seen(corner, "protan"))
        desktop.press("ctrl+alt+q")
        desktop.becomes(corner)

        memory = settings_path.with_name("remembered.json")
        assert json.loads(memory.read_text()) == {"use": "screen", "region": "all"}
        memory.write_text(json.dumps({"use": "screen", "region": [5000, 0, 100, 100]}))  # a monitor that is gone
        open_home(desktop)
        desktop.becomes(seen(corner, "protan"))
    finally:
        desktop.press("ctrl+alt+q")


def test_a_slider_that_is_held_while_the_overlay_answers_is_saved(desktop, with_overlay, settings_path):
    desktop.do("mousemove", *with_overlay.point_on("Severity"), "mousedown", 1)
    eventually(lambda: overlay_state().settings["severity"] == 0.5)
    desktop.becomes(seen(patches(112, 96), "deutan", 0.5))
    desktop.at_rest()
    desktop.do("mouseup", 1)
    eventually(lambda: saved(settings_path).get("severity") == 0.5)


def test_home_lists_a_key_s_swap_changes_the_keys_and_resets_them(desktop, with_overlay, settings_path):
    home = with_overlay
    home.says("Screenshots")
    home.click("Got it")
    desktop.do("mousemove", 10, 10, "key", "ctrl+alt+s")
    home.says("Red shows as")
    home.click("Remove this swap")
    desktop.becomes(seen(patches(112, 96)))
    assert saved(settings_path)["swaps"] == [] and "Screenshots" not in home.words

    home.click("Settings", "On or off")
    home.says("Press keys")
    desktop.press("ctrl+shift+F9")
    eventually(lambda: overlay_state().keys["toggle"] == "Ctrl+Shift+F9")
    desktop.press("ctrl+shift+F9")
    desktop.becomes(patches(112, 96))
    home.click("Use these keys")
    eventually(lambda: not overlay_state().keys)
    home.click("Reset to the defaults...", "Reset")
    eventually(lambda: overlay_state().keys.get("toggle") == "Ctrl+Alt+C")
    assert saved(settings_path) == {}


def test_home_pauses_the_overlay_and_has_it_pick_a_color(desktop, with_overlay):
    with_overlay.click("Pause")
    with_overlay.says("paused until")
    desktop.becomes(patches(112, 96))
    with_overlay.click("Pause")
    with_overlay.says("Recoloring is on")
    with_overlay.click("Highlight")
    desktop.window("Rehue - Choose")
    desktop.click(10, 10)
    with_overlay.says("Only red stands out")
    assert overlay_state().highlight == RED


def test_a_dropped_file_is_converted_beside_itself_and_nothing_is_replaced(desktop, settings_path):
    settings_path.write_text(CHOSEN)
    Path("a %s-rehued.png").write_text("mine")
    home = open_home(desktop)
    desktop.drop(make_picture("a %s.png"), home.window)
    home.click("Convert")
    home.says("Done. Saved a %s-rehued-2.png")
    assert worst(read("a %s-rehued-2.png"), seen(patches())) <= 1 and Path("a %s-rehued.png").read_text() == "mine"

    whole = make_video("whole.mkv", "-c:v ffv1", [patches()] * 40).read_bytes()
    Path("cut.mkv").write_bytes(whole[: len(whole) // 2])
    desktop.drop(Path("cut.mkv"), home.window)
    home.click("Convert")
    home.says("Not all went well. Saved cut-rehued.mkv")

    Path("clips").mkdir()
    make_picture("clips/a.png"), make_video("clips/b.mp4", pictures=[patches()] * 3000), make_picture("clips/c.png")
    desktop.drop(Path("clips"), home.window)
    home.click("Convert")
    home.says("Converting 2 of 3")


def test_help_copies_the_report_that_doctor_prints(desktop, settings_path):
    settings_path.write_text(CHOSEN)
    rehue("view", "missing.mp4", expect=1)
    home = open_home(desktop)
    home.click("Help", "Copy a bug report")
    home.says("The report is copied")
    for report in desktop.paste(), rehue("doctor", "--report").stdout:
        for part in (f"numpy {np.__version__}", "OpenGL", "1280x800+0+0, scale 100%", "missing.mp4 does not exist"):
            assert part in report
        assert "pytest" not in report


def test_at_200_percent_on_a_small_screen_the_keyboard_reaches_what_is_out_of_sight(make_desktop, settings_path):
    settings_path.write_text(CHOSEN)
    desktop = make_desktop("openbox", size="1366x768")
    subprocess.run(["xrdb", "-nocpp"], input=b"Xft.dpi: 192\n", check=True)
    home = open_home(desktop)
    x, y, width, height = desktop.box(home.window)
    assert min(x, y) >= 0 and x + width <= 1366 and y + height <= 768
    desktop.do("key", *["Tab"] * 15, "space")  # far faster than frames come
    eventually(lambda: saved(settings_path).get("patterns"))


def test_the_login_switch_works_and_a_chosen_file_is_converted(desktop, settings_path, home, monkeypatch):
    settings_path.write_text(CHOSEN)
    output = make_picture(home / "in.png").with_stem("in-rehued")
    monkeypatch.setenv("NO_AT_BRIDGE", "1")
    window = open_home(desktop)
    entry = home / ".config/autostart/rehue.desktop"
    window.click("Settings", "Start at login")
    eventually(lambda: entry.exists() and "--no-terminal toggle on" in entry.read_text())
    window.click("Start at login")
    eventually(lambda: not entry.exists())
    window.click("Camera and files", "Convert files")
    desktop.window("^Convert files")

    def confirmed():
        """The dialog drops what is typed while it starts."""
        if desktop.find("^Convert files"):
            desktop.do("key", "ctrl+l", "ctrl+a", "type", "~/in.png")
            desktop.at_rest()
            desktop.press("Return")
            desktop.at_rest()
        return output.exists()

    eventually(confirmed)
    assert worst(read(output), seen(patches())) <= 1
