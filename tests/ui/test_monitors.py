"""The overlay on several monitors that come, go and move; its true state; and its pause."""

import json
import os
import re
import signal
import subprocess
import sys
from itertools import groupby

import numpy as np
import pytest

from rehue.regions import Region
from rehue.ui import remote
from support.programs import eventually, logged, rehue
from support.reader import Reader
from support.scenes import GREEN, RED
from support.viewer import closest, seen

SCREEN = Region(0, 0, 640, 320)
LEFT, RIGHT, LOW = Region(0, 0, 300, 320), Region(300, 40, 340, 200), Region(320, 160, 320, 160)
NOISE = np.random.default_rng(0).integers(0, 256, (320, 640, 3), np.uint8)
SIMULATE = "--method", "simulate"


@pytest.fixture
def desktop(make_desktop):
    desktop = make_desktop(size="640x320")
    desktop.plug("left", LEFT, output="screen")
    desktop.plug("right", RIGHT)
    return desktop


def recolored(*areas, picture=NOISE):
    result = picture.astype(float)
    for area in (each.slices_within(SCREEN) for each in areas):
        result[area] = seen(picture[area])
    return result


def phase():
    return (state := remote.overlay_state()) and state.status.phase


def test_all_monitors_are_covered_as_they_come_go_and_move(desktop):
    desktop.unplug("right")
    desktop.show(NOISE, 0, 0)
    desktop.rehue("overlay", "--monitor", "all", "--no-panel", *SIMULATE)
    desktop.becomes(recolored(LEFT))
    desktop.plug("right", RIGHT)
    desktop.becomes(recolored(LEFT, RIGHT))

    changed = NOISE.copy()
    changed[100:120, 280:330] = RED
    desktop.show(changed[100:120, 280:330], 280, 100)
    desktop.becomes(recolored(LEFT, RIGHT, picture=changed))
    desktop.unplug("right")
    desktop.becomes(recolored(LEFT, picture=changed))
    desktop.plug("right", LOW)
    desktop.plug("mirror", LEFT)
    desktop.becomes(recolored(LEFT, LOW, picture=changed))
    assert len(desktop.do("search", "--onlyvisible", "--name", "Rehue overlay").split()) == 2


def test_monitors_share_one_color_map_and_the_tools_follow_the_pointer(desktop):
    """The left one alone has nothing to tell its red from."""
    picture = np.full((320, 640, 3), 255, np.uint8)
    picture[50:150, 50:150] = picture[50:150, 350:450] = RED
    picture[50:150, 500:600] = GREEN
    desktop.show(picture, 0, 0)
    desktop.rehue("overlay", "--monitor", "all", "--no-panel")

    def spots():
        return desktop.look()[60, [60, 360, 510]]

    eventually(lambda: closest((found := spots())[1:]) > 30 and np.array_equal(found[0], found[1]))
    desktop.do("mousemove", 550, 100, "key", "ctrl+alt+h")
    eventually(lambda: [bool(np.ptp(each)) for each in spots()] == [False, False, True])
    desktop.press("ctrl+alt+h", "ctrl+alt+n")
    for here, there in ((60, 360), (360, 60)):
        desktop.do("mousemove", here, 170)
        eventually(lambda x=here: np.median(desktop.look(x + 25, 190, 60, 3)) < 45)
        eventually(lambda x=there: desktop.look(x + 25, 190, 60, 3).min() > 200)


def test_a_color_that_is_picked_on_the_second_monitor_is_named_swapped_and_highlighted(desktop):
    """Its pixels lie at another place in the picture, and in its cover, than on the desktop."""
    desktop.unplug("left")
    desktop.plug("left", Region(20, 10, 280, 310), output="screen")
    picture = np.full((320, 640, 3), 255, np.uint8)
    picture[100:108, 60:68] = picture[100:108, 500:508] = RED
    picture[100:108, 200:208] = GREEN
    desktop.show(picture, 0, 0)
    process = desktop.rehue("overlay", "--monitor", "all", "--no-panel", "--method", "none")
    eventually(lambda: "covers" in process.said())

    def spots():
        return list(map(tuple, desktop.look()[103, [63, 203, 503]]))

    def pick(tool):
        remote.ask({"tool": tool})
        desktop.window("Rehue - Choose")
        desktop.click(503, 103)

    desktop.do("mousemove", 503, 103, "key", "ctrl+alt+n")
    Reader(desktop, process, "Rehue overlay").says("#c83c32")
    desktop.press("ctrl+alt+n")
    pick("swap")
    eventually(lambda: (found := spots())[0] == found[2] != RED and found[1] == GREEN)
    desktop.press("ctrl+alt+s")
    eventually(lambda: spots() == [RED, GREEN, RED])
    pick("highlight")
    eventually(lambda: (found := spots())[0] == found[2] == RED and not np.ptp(found[1]))


def test_a_chosen_monitor_that_goes_is_returned_to_even_after_a_restart(desktop, settings_path):
    desktop.plug("third", third := Region(320, 250, 300, 60))
    desktop.show(NOISE, 0, 0)
    process = desktop.rehue("overlay", "--monitor", 2, "--no-panel", *SIMULATE)
    desktop.becomes(recolored(RIGHT))
    desktop.unplug("right")  # which makes the third one monitor 2
    desktop.becomes(recolored(LEFT, third))
    eventually(lambda: "(right) is gone" in process.said())
    desktop.press("ctrl+alt+q")
    assert process.wait(20) == 0
    try:
        said = rehue("toggle", "on", *SIMULATE).stderr
        assert "is on" in said and "(right) is gone" in said
        desktop.becomes(recolored(LEFT, third))
        desktop.plug("right", RIGHT)
        desktop.becomes(recolored(RIGHT))
        eventually(lambda: not remote.overlay_state().notice)
        assert json.loads(settings_path.with_name("remembered.json").read_text())["region"] == [2, "right"]
    finally:
        desktop.press("ctrl+alt+q")


def test_a_pause_ends_by_itself_and_the_state_is_the_true_one(desktop):
    desktop.show(NOISE, 0, 0)
    assert "is off" in rehue("toggle", "off", "--for", "10m").stderr
    process = desktop.rehue("overlay", "--monitor", "all", "--no-panel", *SIMULATE)
    eventually(lambda: phase() == "on")
    assert "is paused until" in rehue("toggle", "off", "--for", "1h30m").stderr
    assert np.array_equal(desktop.look(), NOISE)  # at once, since a script may take its screenshot next
    with remote.true_colors():
        eventually(lambda: phase() == "off")
    eventually(lambda: phase() == "paused")
    rehue("toggle", "off", "--for", "0.5s")
    desktop.becomes(recolored(LEFT, RIGHT))
    eventually(lambda: phase() == "on")  # which is published after the picture

    os.kill(process.pid, signal.SIGSTOP)
    eventually(lambda: phase() == "blocked")
    desktop.becomes(NOISE)
    os.kill(process.pid, signal.SIGCONT)
    eventually(lambda: phase() == "on")
    assert "leave every color as it is" in rehue("toggle", "on", "--strength", 0).stderr
    rehue("toggle", "off")
    assert "is off" in rehue("toggle", "off", "--for", "1s").stderr
    changes = re.findall(rf" {process.pid} \w+ Recoloring (?:is|has) (\w+)", logged())
    assert [word for word, _ in groupby(changes)] == ["on", "paused", "off", "paused", "on", "stopped", "off"]


@pytest.mark.parametrize(
    "words",
    [
        "toggle off --for 10",
        "toggle off --for 0s",
        "toggle off --for 25h",
        "toggle on --for 1m",
        "overlay --monitor both",
    ],
)
def test_a_wrong_time_or_monitor_is_refused(words):
    assert words.split()[-2] in rehue(*words.split(), expect=2).stderr


HOLES = """
import sys
from rehue.cli import main
from rehue.desktop.base import BlindSpots
from rehue.desktop.x11.desktop import X11Desktop
from rehue.regions import Region

def blind_spots(*_):
    return BlindSpots(tuple(map(Region.parse, open("holes").read().split())), "A vault is in the way.")

X11Desktop.blind_spots = blind_spots
if sys.argv.pop(1) == "clear":
    X11Desktop.has_clear_holes, X11Desktop.set_outline = True, lambda *_: None
main()
"""


@pytest.mark.parametrize("kind", ["outline", "clear"])
def test_the_real_screen_shows_where_capture_is_blind(desktop, kind, tmp_path):
    """The second kind is that of macOS."""
    desktop.start_session(*["picom"] * (kind == "clear"))
    desktop.show(NOISE, 0, 0)
    (holes := tmp_path / "holes").write_text("")
    words = kind, "overlay", "--monitor", "all", "--no-panel", *SIMULATE
    with subprocess.Popen([sys.executable, "-c", HOLES, *words], stderr=subprocess.DEVNULL) as process:
        try:
            for spots in ([Region(250, 100, 100, 50)], [Region(10, 10, 50, 50), RIGHT], [SCREEN], []):
                holes.write_text(" ".join(map(str, spots)))
                desktop.becomes(recolored(*LEFT.without(spots), *RIGHT.without(spots)))
                eventually(lambda spots=spots: phase() == ("blocked" if SCREEN in spots else "on"))
        finally:
            process.kill()
