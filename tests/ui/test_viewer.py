"""The real window under Xvfb, worked with real keys and clicks, and judged by the pixels on screen."""

import os
import signal
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest

from rehue import Recolorer
from support.programs import eventually, frames, make_picture, make_video, read
from support.scenes import GREEN, PATCHES, RED, chart, halves, patch_colors, patches, rgb
from support.viewer import closest, lab, seen, worst
from support.viewer_window import PANEL, ViewerWindow


def test_keys_and_mouse_change_the_pixels_and_are_remembered(desktop, settings_path):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "none", "--strength", "1")
    viewer.shows(PATCHES)
    desktop.press("9")
    viewer.shows(seen(PATCHES))
    desktop.drag(viewer.point_on("Severity", 0.98), viewer.point_on("Severity", -0.04))
    viewer.shows(PATCHES)
    desktop.press(*["bracketright"] * 9, "bracketleft", "t")
    viewer.shows(seen(PATCHES, "tritan", 0.4))
    desktop.do("keydown", "o")
    viewer.shows(PATCHES)
    desktop.do("keyup", "o")
    viewer.shows(seen(PATCHES, "tritan", 0.4))
    viewer.quit()
    assert tomllib.loads(settings_path.read_text()) == {"type": "tritan", "severity": 0.4}


def test_the_default_method_parts_red_from_green_live(desktop):
    viewer = ViewerWindow(desktop, make_picture("in.png", halves(RED, GREEN, 160, 120)))
    eventually(lambda: closest(patch_colors(viewer.picture())[0, [0, -1]]) > 30)


def test_the_panel_works_from_the_keyboard(desktop):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "simulate", installed=True)
    viewer.shows(seen(PATCHES))
    desktop.press("Tab", "space")
    viewer.shows(PATCHES)
    desktop.press("space", "Down", "Return", "Up", "Return")
    viewer.shows(seen(PATCHES, "protan"))
    desktop.press("Down", *["Left"] * 4)
    viewer.shows(seen(PATCHES, "protan", 0.8))


def test_the_panel_says_which_style_is_in_force(desktop, settings_path):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--severity", "0.8")
    viewer.says("Bold is in use")
    desktop.press("bracketleft")
    viewer.says("Natural is in use")
    viewer.click("Bold")
    viewer.says("Bold is in use")
    viewer.quit()
    assert tomllib.loads(settings_path.read_text()) == {"severity": 0.75, "style": "bold"}


def test_a_pointed_color_is_swapped_by_keyboard_and_remembered(desktop, settings_path):
    settings_path.write_text('swaps = ["teal=pink"]\n')
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "none", "--swap", "purple=black")

    def shows_red_as(look):
        expected = PATCHES.copy()
        expected[0, 0] = rgb(look)
        viewer.shows(expected)

    viewer.shows(PATCHES)
    x, y, *_ = viewer.area()
    desktop.do("mousemove", x + 30, y + 30)
    desktop.press("shift+Right")
    desktop.at_rest(*viewer.area())
    desktop.press("w")
    shows_red_as("#7cc4ff")  # the picture has a blue and a yellow already
    desktop.press("w")
    viewer.shows(PATCHES)
    desktop.press("w")
    viewer.says("Red shows as light blue")
    viewer.click("Change its look", "Yellow")
    shows_red_as("#ffd500")
    desktop.click(*viewer.point_on("Mix a color", 3))
    desktop.do("type", "--delay", 100, "seagreen")
    desktop.press("Return")
    shows_red_as("seagreen")
    desktop.press("Escape")
    viewer.quit()
    assert tomllib.loads(settings_path.read_text()) == {"swaps": ["#008080=#ffc0cb", "#c83c32=#2e8b57"]}


@pytest.mark.parametrize("scale", [1, 2])
def test_patterns_keep_to_the_screen_s_pixels_at_any_zoom(desktop, settings_path, home, scale):
    subprocess.run(["xrdb", "-nocpp"], input=f"Xft.dpi: {96 * scale}\n".encode(), check=True)
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "none", scale=scale)
    viewer.shows(PATCHES)
    desktop.press("x")
    eventually(lambda: np.ptp(viewer.picture()[20, 20:80, 1]) > 25)
    row = viewer.picture()[20, 20:80, 1]
    assert np.abs(np.fft.rfft(row - row.mean())).argmax() == len(row) / (6 * scale)
    desktop.press("p")
    [snapshot] = eventually(lambda: list(home.glob("rehue-*.png")))
    desktop.press("q")
    assert viewer.process.wait(20) == 0
    assert worst(read(snapshot), Recolorer(method="none", patterns=True).recolor(patches())) == 0
    assert tomllib.loads(settings_path.read_text()) == {"patterns": True}


def test_escape_closes_a_menu_and_nothing_else(desktop):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "none")
    viewer.shows(PATCHES)
    x, y, *_ = viewer.area()
    desktop.click(x + 30, y + 30)
    eventually(lambda: np.ptp(viewer.picture()[5, -5]) == 0)
    viewer.click("Color vision")
    viewer.says("Blue-weak")
    desktop.press("Escape")
    eventually(lambda: "Blue-weak" not in viewer.words)
    assert np.ptp(viewer.picture()[5, -5]) == 0


def test_split_view_hidden_panel_resizing_and_full_screen(desktop):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "simulate")
    desktop.press("s")
    viewer.shows(np.hstack([PATCHES[:, :2], seen(PATCHES)[:, 2:]]))
    x, y, width, height = viewer.area()
    desktop.drag((x + width // 2, y + height // 2), (x + width // 4, y + height // 2), then=(x + 5, y + 5))
    viewer.shows(np.hstack([PATCHES[:, :1], seen(PATCHES)[:, 1:]]))
    desktop.press("s", "h")
    desktop.do("windowsize", viewer.window, 500, 700)
    viewer.panel = viewer.bar = 0
    eventually(lambda: viewer.area()[2:] == (500, 375))
    viewer.shows(seen(PATCHES))
    assert desktop.look(viewer.area()[0], viewer.area()[1] - 4, 500, 2).max() < 30
    desktop.press("f")
    eventually(lambda: desktop.box(viewer.window) == (0, 0, 1280, 800))
    viewer.shows(seen(PATCHES))


def test_the_panel_grows_with_the_screen_s_scale(make_desktop):
    desktop = make_desktop("openbox", size="2000x1500")
    subprocess.run(["xrdb", "-nocpp"], input=b"Xft.dpi: 192\n", check=True)
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "none", scale=2)
    viewer.shows(PATCHES)
    assert viewer.box("Color vision")[2:] == (2 * (PANEL - 32), 2 * 32)


def test_a_legend_entry_finds_its_antialiased_line(make_desktop):
    desktop = make_desktop(size="1280x820")
    picture, (rows, column) = chart(["#d62728", "#2ca02c", "#8c564b"], (980, 720), thickness=1)
    viewer = ViewerWindow(desktop, make_picture("in.png", picture), "--method", "simulate", shape=(980, 720))
    x, y, *size = viewer.area()
    assert size == [980, 720]
    desktop.press("n")
    desktop.click(x + column, y + rows[1])
    eventually(lambda: viewer.picture()[5, 500, 0] < 245)
    darkest = [lab(viewer.picture()[row - 25 : row + 25, 60:900])[..., 0].min(axis=0) for row in rows]
    # Where a line lies between two rows of pixels, both are pale.
    assert np.percentile(darkest[1], 75) < 81 < min(darkest[0].min(), darkest[2].min())
    desktop.press("Escape")
    eventually(lambda: viewer.picture()[5, 500, 0] == 255)


def test_what_is_transparent_has_no_color_to_highlight(desktop):
    viewer = ViewerWindow(desktop, make_picture("in.png", halves((*RED, 255), (*RED, 0), 160, 120)), "--method", "none")
    viewer.shows([[RED] * 2 + [(128, 128, 128)] * 2] * 2)
    x, y, width, height = viewer.area()
    desktop.click(x + width - 30, y + height // 2)
    assert worst(desktop.at_rest(*viewer.area())[5, -5], 128) <= 1
    desktop.click(x + 30, y + height // 2)
    eventually(lambda: viewer.picture()[5, -5].min() > 190)
    assert tuple(viewer.picture()[5, 5]) == RED


def numbered_video(count, rate):
    """Each frame's gray level is its number, times 4."""
    pictures = [np.full((96, 128, 3), 4 * index, np.uint8) for index in range(count)]
    return make_video("in.mkv", "-f lavfi -i sine=d=6 -c:v libx264rgb -qp 0 -g 8", pictures, rate)


def test_the_player_pauses_steps_seeks_and_loops_with_no_sound_device(desktop):
    viewer = ViewerWindow(desktop, numbered_video(60, 5), "--method", "none")

    def frame():
        return int(viewer.picture()[20, 20, 0]) // 4

    eventually(lambda: 5 < frame() < 50)
    desktop.press("space", "Home")
    eventually(lambda: frame() == 0)
    for keys, expected in ((["period"] * 2, 2), (["Right"], 27), (["comma"], 26), (["Left"], 1)):
        desktop.press(*keys)
        eventually(lambda expected=expected: frame() == expected)
    desktop.click(*viewer.point_on("Position", 0.94))
    eventually(lambda: frame() > 54)
    desktop.press(*["period"] * 6, "Home")
    eventually(lambda: frame() == 0)
    assert desktop.at_rest(*viewer.area())[20, 20, 0] == 0
    desktop.click(*viewer.point_on("Position", 0.94))
    eventually(lambda: frame() > 54)
    desktop.press("l", "space")
    eventually(lambda: frame() < 30)
    viewer.quit()


def test_a_dropped_file_opens_and_a_snapshot_is_saved(desktop, home):
    viewer = ViewerWindow(desktop, "demo", "--method", "simulate")
    Path("notes.txt").write_text("no picture")
    desktop.drop(Path("notes.txt"), viewer.window)
    desktop.drop(make_picture("é one.png"), viewer.window)
    viewer.shows(seen(PATCHES))
    desktop.press("p")
    [snapshot] = eventually(lambda: list(home.glob("rehue-*.png")))
    assert worst(read(snapshot), seen(patches())) <= 1


def test_a_recording_survives_a_kill(desktop, home):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "simulate")
    viewer.shows(seen(PATCHES))
    desktop.press("r")
    sizes = set()
    eventually(lambda: sizes.update(path.stat().st_size for path in home.glob("*.mkv")) or len(sizes) > 4)
    viewer.process.kill()
    recorded = frames(next(home.glob("*.mkv")))
    assert len(recorded) > 2 and worst(patch_colors(recorded[-1]), seen(PATCHES)) < 5


def test_quitting_during_a_recording_says_where_it_is(desktop, home):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "simulate")
    viewer.shows(seen(PATCHES))
    desktop.press("r")
    [recording] = eventually(lambda: list(home.glob("*.mkv")))
    viewer.quit(saying=f"rehue: Saved {recording}\n")
    assert worst(patch_colors(frames(recording)[-1]), seen(PATCHES)) < 5


def test_a_recording_that_cannot_start_leaves_the_window_open(desktop):
    too_wide = make_picture("in.png", patches(17000, 340))
    viewer = ViewerWindow(desktop, too_wide, "--method", "none", shape=(50, 1))
    viewer.shows(PATCHES)
    desktop.press("r")
    viewer.says("too large to record")
    desktop.press("9")
    viewer.shows(seen(PATCHES))
    viewer.quit()


def test_a_name_that_is_not_unicode_can_be_shown_in_a_notice(desktop):
    folder = Path(os.fsdecode(b"caf\xe9")).absolute()
    folder.mkdir()
    viewer = ViewerWindow(desktop, make_picture(folder / "in.png"), "--method", "none", HOME=str(folder))
    viewer.shows(PATCHES)
    before = viewer.picture()
    desktop.press("p")
    eventually(lambda: worst(viewer.picture()[-50:], before[-50:]) > 50)
    viewer.quit()


def test_beneath_the_overlay_the_original_is_true_and_nothing_is_recolored_twice(desktop):
    desktop.rehue("overlay", "--monitor", "all", "--no-panel", "--method", "simulate", "--type", "tritan")
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "simulate")
    desktop.window("Rehue overlay")
    desktop.press("s")
    desktop.show(patches(8, 8), 0, 0)
    desktop.becomes(seen(patches(8, 8), "tritan"))
    viewer.shows(np.hstack([PATCHES[:, :2], seen(PATCHES)[:, 2:]]))
    desktop.do("windowfocus", desktop.show(patches(8, 8), 0, 0, managed=True))
    viewer.shows(seen(PATCHES, "tritan"))
    assert "Original" not in viewer.words


def test_the_wheel_a_drag_and_keys_zoom_and_pan(desktop):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "none")
    viewer.shows(PATCHES)
    x, y, width, height = viewer.area()
    desktop.press("n")
    desktop.do("mousemove", x + 20, y + 20, "click", "--repeat", 4, 4)
    viewer.shows(PATCHES[0, 0], within=0)
    desktop.drag((x + width - 10, y + 20), (x + 10, y + 20))
    viewer.shows(PATCHES[0, 1])  # and no highlight came of it
    desktop.press(*["Down"] * 21)
    viewer.shows(PATCHES[1, 1])
    desktop.do("mousemove", x + width // 2, y + height // 2)
    desktop.press("c")
    viewer.says("Highlighting gray")
    desktop.press("Escape", *["minus"] * 4)
    viewer.shows(PATCHES)


def test_the_next_and_previous_pictures_open_in_a_file_manager_s_order(desktop):
    Path("3 broken.png").write_text("no picture")
    make_picture("10 \u0634\u0645\u0633.png", patches()[::-1])
    viewer = ViewerWindow(desktop, make_picture("2 \u5199\u771f.png"), "--method", "none")
    viewer.says("1 of 3")
    desktop.press("Right")
    viewer.says("3 broken.png")
    viewer.click("Next picture")
    viewer.shows(PATCHES[::-1])
    viewer.says("3 of 3")
    desktop.press("Next")
    viewer.shows(PATCHES)


@pytest.mark.parametrize(("number", "said"), [(signal.SIGINT, "Interrupted"), (signal.SIGTERM, "Terminated")])
def test_a_signal_that_lands_in_a_callback_ends_the_window(desktop, number, said):
    viewer = ViewerWindow(desktop, make_picture("in.png"), "--method", "none")
    viewer.shows(PATCHES)
    desktop.at_rest()
    # It wakes in glfw's wait with events pending, so the first Python code to run is a callback.
    os.kill(viewer.process.pid, signal.SIGSTOP)
    desktop.do("mousemove", *viewer.at(500, 300))
    os.kill(viewer.process.pid, number)
    os.kill(viewer.process.pid, signal.SIGCONT)
    assert viewer.process.wait(20) == 128 + number and viewer.process.said() == f"rehue: {said}.\n"
