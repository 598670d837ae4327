"""The overlay and `view screen`, on real X servers."""

import signal
import subprocess

import numpy as np
import pytest
from xcffib import xproto

from rehue.desktop import open_desktop
from rehue.regions import Region
from support.programs import eventually, read
from support.reader import Reader
from support.scenes import GREEN, PATCHES, RED, halves, patch_colors, patches
from support.viewer import closest, seen, worst
from support.viewer_window import BAR, PANEL, ViewerWindow

SESSIONS = pytest.mark.parametrize(
    "session", [(), ("openbox",), ("openbox", "picom")], ids=["bare", "openbox", "picom"]
)
CORNER = 100, 100
BOX = *CORNER, 320, 240
NOISE = np.random.default_rng(0).integers(0, 256, (240, 320, 3), np.uint8)  # harder than one-pixel text


def start(desktop, *flags, region="320x240+100+100", **options):
    where = ["--region", region] if region else []
    process = desktop.rehue("overlay", *where, "--method", "simulate", *flags, **options)
    if region or "--monitor" in flags:
        eventually(lambda: "covers" in process.said() or process.poll() is not None)
    return process


@SESSIONS
def test_it_is_exact_follows_the_desktop_and_lets_input_through(make_desktop, session):
    desktop = make_desktop(*session)
    window = desktop.show(NOISE, 100, 100, managed=True)
    desktop.at_rest()
    box = desktop.box(window)
    desktop.do("windowfocus", window)
    process = start(desktop, "--no-panel", region="{2}x{3}+{0}+{1}".format(*box), installed=True)
    desktop.becomes(seen(NOISE), *box[:2])
    assert desktop.focus() == window

    desktop.events()
    desktop.click(box[0] + 50, box[1] + 50)
    desktop.do("click", 4, "key", "a")
    missing = {("ButtonPressEvent", 1), ("ButtonPressEvent", 4), ("KeyPressEvent", 38)}
    eventually(lambda: missing.difference_update(desktop.events()) or not missing)

    menu = desktop.show(patches(), box[0] + 20, box[1] + 20)
    desktop.becomes(seen(patches()), box[0] + 20, box[1] + 20)
    desktop.x.core.DestroyWindow(menu, is_checked=True).check()
    desktop.becomes(seen(NOISE), *box[:2])

    desktop.press("Num_Lock", "ctrl+alt+c")
    desktop.becomes(NOISE, *box[:2])
    desktop.press("ctrl+alt+c")
    desktop.becomes(seen(NOISE), *box[:2])
    desktop.press("ctrl+alt+q")
    assert process.wait(20) == 0 and len(process.said().splitlines()) == 1
    desktop.becomes(NOISE, *box[:2])


@SESSIONS
def test_the_hundredth_frame_equals_the_first(make_desktop, session):
    desktop = make_desktop(*session)
    desktop.show(NOISE, 100, 100)
    start(desktop, "--no-panel", "--method", "daltonize", region="400x240+100+100")
    eventually(lambda: worst(desktop.look(*BOX), NOISE) > 20)
    first = desktop.look(*BOX)
    blinker = desktop.show(np.zeros((4, 4, 3), np.uint8), 480, 110)
    for level in range(2, 202, 2):
        desktop.x.core.ChangeWindowAttributes(blinker, xproto.CW.BackPixel, [level * 0x010101])
        desktop.x.core.ClearArea(False, blinker, 0, 0, 0, 0, is_checked=True).check()
        eventually(lambda level=level: desktop.look(481, 111, 1, 1)[0, 0, 0] == level)
    assert np.array_equal(desktop.look(*BOX), first)


@SESSIONS
def test_a_stall_or_a_crash_leaves_no_frozen_picture(make_desktop, session):
    desktop = make_desktop(*session)
    desktop.show(NOISE, 100, 100)
    process = start(desktop, "--no-panel", installed=True)
    desktop.becomes(seen(NOISE), *CORNER)
    for number, expected in {signal.SIGSTOP: NOISE, signal.SIGCONT: seen(NOISE), signal.SIGKILL: NOISE}.items():
        process.send_signal(number)
        desktop.becomes(expected, *CORNER)


def test_the_default_method_and_highlighting(desktop):
    desktop.show(halves(RED, GREEN, 320, 240), 100, 100)
    start(desktop, "--no-panel", "--method", "adaptive")
    eventually(lambda: closest(desktop.look(*BOX)[5, [5, -5]]) > 30)
    desktop.do("mousemove", 150, 150, "key", "ctrl+alt+h")
    eventually(lambda: np.ptp(desktop.look(*BOX)[5, -5]) == 0 < np.ptp(desktop.look(*BOX)[5, 5]))
    desktop.press("ctrl+alt+n")
    eventually(lambda: np.median(desktop.look(175, 170, 60, 3)) < 45)


def test_while_it_is_off_a_highlight_takes_the_color_that_is_there_now(desktop):
    desktop.show(halves(RED, GREEN, 320, 240), 100, 100)
    start(desktop, "--no-panel")
    desktop.becomes(seen(halves(RED, GREEN, 320, 240)), *CORNER)
    desktop.press("ctrl+alt+c")
    desktop.becomes(halves(RED, GREEN, 320, 240), *CORNER)
    desktop.show(halves(GREEN, RED, 320, 240), 100, 100)
    desktop.do("mousemove", 150, 150, "key", "ctrl+alt+h")
    eventually(lambda: np.ptp(desktop.look(*BOX)[5, -5]) == 0 and tuple(desktop.look(*BOX)[5, 5]) == GREEN)


@pytest.mark.parametrize("session", [(), ("openbox",)], ids=["bare", "openbox"])
def test_the_user_drags_out_a_region_and_picks_it_again(make_desktop, session, settings_path):
    settings_path.touch()
    desktop = make_desktop(*session)
    desktop.show(NOISE, 100, 100)
    process = start(desktop, region=None)
    desktop.window("Rehue - Choose")
    desktop.drag((420, 340), (100, 100))
    desktop.becomes(seen(NOISE), *CORNER)
    eventually(lambda: "320x240+100+100" in process.said())
    menu = desktop.show(patches(), 120, 120)
    desktop.becomes(seen(patches()), 120, 120)
    desktop.x.core.DestroyWindow(menu, is_checked=True).check()

    Reader(desktop, process, "^Rehue$").click("Part of the screen", "Where", "A part that I drag out...")
    desktop.window("Rehue - Choose")
    desktop.drag((100, 100), (260, 340))
    desktop.becomes(np.hstack([seen(NOISE)[:, :160], NOISE[:, 160:]]), *CORNER)


def test_the_control_window_works_after_a_global_key_and_saves_a_snapshot(desktop, settings_path, home):
    settings_path.touch()
    desktop.show(NOISE, 100, 100)
    process = start(desktop)
    desktop.becomes(seen(NOISE), *CORNER)
    panel = Reader(desktop, process, "^Rehue$")
    desktop.do("windowfocus", panel.window)
    # The modifiers go up first, while the key's grab still has the keyboard.
    desktop.do("keydown", "ctrl", "alt", "n", "sleep", 0.2, "keyup", "ctrl", "alt", "n")
    panel.click("Save a snapshot")
    [snapshot] = eventually(lambda: list(home.glob("rehue-*.png")))
    assert worst(read(snapshot), seen(NOISE)) <= 1
    panel.click("Pause")
    panel.says("Paused until")
    desktop.press("ctrl+alt+n")
    desktop.becomes(NOISE, *CORNER)
    panel.click("Pause")
    panel.says("Recoloring is on")
    desktop.press("q")
    assert process.wait(20) == 0


def test_escape_cancels_the_choice(desktop):
    process = start(desktop, region=None)
    desktop.window("Rehue - Choose")
    desktop.press("Escape")
    assert process.wait(20) == 0 and "No region" in process.said()


def test_a_taken_key_is_reported(desktop):
    desktop.x.core.GrabKey(
        False, desktop.screen.root, xproto.ModMask.Control | xproto.ModMask._1, 54, 1, 1, is_checked=True
    ).check()
    assert "taken Ctrl+Alt+C" in start(desktop, "--no-panel").said()


def test_monitors_the_root_color_and_a_change_of_resolution(desktop):
    def xrandr(words):
        subprocess.run(["xrandr", *words.split()], check=True, capture_output=True)

    subprocess.run(["xsetroot", "-solid", "#{:02x}{:02x}{:02x}".format(*RED)], check=True)
    xrandr("--setmonitor left 640/170x800/210+0+0 screen")
    xrandr("--setmonitor right 640/170x800/210+640+0 none")
    for flags, box in ((["--monitor", 2], (640, 0, 640, 800)), (["--region", "900x300-100-50"], (0, 0, 800, 250))):
        process = start(desktop, "--no-panel", *flags, region=None if "--monitor" in flags else flags[1])
        expected = np.full((800, 1280, 3), RED, float)
        expected[Region(*box).slices_within(Region(0, 0, 1280, 800))] = seen(RED)
        desktop.becomes(expected)
        desktop.press("ctrl+alt+q")
        process.wait(20)
    assert "Monitor 1 is 640x800+0+0" in start(desktop, "--monitor", 3, region=None).said()

    xrandr("--delmonitor left --delmonitor right")
    start(desktop, "--no-panel", "--monitor", 1, region=None)
    xrandr("--newmode small 0 800 0 0 0 600 0 0 0")
    xrandr("--addmode screen small")
    xrandr("--output screen --mode small")
    eventually(lambda: desktop.box(desktop.window("Rehue overlay")) == (0, 0, 800, 600))
    desktop.becomes(np.full((600, 800, 3), seen(RED)))


@pytest.mark.parametrize("dpi", [120, 192])
def test_pixels_stay_exact_when_the_desktop_is_scaled(desktop, dpi):
    subprocess.run(["xrdb", "-nocpp"], input=f"Xft.dpi: {dpi}\n".encode(), check=True)
    desktop.show(NOISE, 100, 100)
    start(desktop)
    desktop.becomes(seen(NOISE), *CORNER)


def test_where_it_cannot_hide_a_window_opens_beside_the_region(make_desktop):
    desktop = make_desktop("openbox", without=["Composite", "MIT-SHM"])
    desktop.show(patches(320, 240), 100, 100)
    process = desktop.rehue("overlay", "--region", "320x240+100+100", "--method", "simulate")
    x, y, width, height = desktop.box(desktop.window("Rehue - Screen"))
    assert "cannot hide" in process.said() and not Region(x, y, width, height).overlap(Region(*BOX))
    picture = Region(x + PANEL, y, width - PANEL, height - BAR).centered(width - PANEL, (width - PANEL) * 3 // 4)
    eventually(lambda: worst(patch_colors(desktop.look(*picture)), seen(PATCHES)) <= 1)


def test_view_screen_shows_what_lies_beneath_itself(desktop):
    below = desktop.show(patches(1280, 800), 0, 0)
    desktop.x.core.ConfigureWindow(
        below, xproto.ConfigWindow.StackMode, [xproto.StackMode.Below], is_checked=True
    ).check()
    ViewerWindow(desktop, "screen", "--method", "simulate", shape=(8, 5)).shows(seen(PATCHES))


def test_an_unchanged_screen_is_not_grabbed(desktop, monkeypatch):
    monkeypatch.setattr("rehue.desktop.x11.desktop.REFRESH_SECONDS", 999)
    desktop.show(NOISE, 100, 100)
    with open_desktop() as ours:
        assert np.array_equal(ours.grab(Region(*BOX))[..., 2::-1], NOISE)
        eventually(lambda: ours.grab(Region(*BOX)) is None)
        desktop.show(patches(), 100, 100)
        [bgrx] = eventually(lambda: [] if (pixels := ours.grab(Region(*BOX))) is None else [pixels])
        assert np.array_equal(bgrx[:96, :128, 2::-1], patches())
