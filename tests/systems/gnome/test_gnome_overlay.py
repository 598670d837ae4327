"""`rehue overlay` on GNOME Shell, judged by what its monitors show."""

import os
import signal
import time
from contextlib import closing

import numpy as np
import pytest

from rehue import Recolorer
from rehue.desktop.gnome.channel import Channel
from support.programs import eventually, make_picture, read
from support.scenes import GREEN, RED, halves
from support.viewer import closest, seen, worst

# Harder than one-pixel text. These colors are the table's nodes; test_gnome_extension.py has those between them.
NOISE = 5 * np.random.default_rng(0).integers(0, 52, (720, 1280, 3), np.uint8)
HALVES = halves(RED, GREEN, 1280, 720)
REGION, PART = "320x240+100+100", np.s_[100:340, 100:420]
SIMULATING = "--method", "simulate", "--no-panel"


def recolored(picture, part=PART, recolor=seen):
    result = picture.astype(float)
    result[part] = recolor(picture[part])
    return result


def test_it_is_exact_over_a_full_screen_window_follows_it_and_takes_keys(gnome):
    poster = gnome.show(NOISE)
    process = gnome.overlay("--region", REGION, *SIMULATING)
    gnome.becomes(recolored(NOISE))
    assert "running already" in gnome.output_of("overlay", "--region", REGION, *SIMULATING)
    with closing(gnome.knock()) as door:
        assert "running already" in Channel(door).receive()["text"]
    poster.change(NOISE[::-1])
    gnome.becomes(recolored(NOISE[::-1]))
    gnome.press("ctrl+alt+c")
    eventually(lambda: "Ctrl+Alt+C switches it on" in gnome.badge("rehue-announcement"))
    gnome.becomes(NOISE[::-1], within=0)
    gnome.press("ctrl+alt+c")
    gnome.becomes(recolored(NOISE[::-1]))
    gnome.press("ctrl+alt+q")
    assert process.wait(30) == 0 and len(process.said().splitlines()) == 1
    gnome.becomes(NOISE[::-1], within=0)


def test_it_spares_a_viewer_that_has_the_focus(gnome):
    picture = make_picture(gnome.home / "red.png", halves(RED, RED, 160, 120))
    gnome.overlay("--monitor", "all", *SIMULATING)
    gnome.rehue("view", picture, "--method", "none")
    x, y, width, height = gnome.window("red.png")
    gnome.gives_focus_to("Rehue - red.png")
    gnome.becomes(halves(RED, RED, 200, 200), x + width // 2, y + height // 3, within=0)


def test_it_covers_the_shells_own_menu(gnome):
    def count(color):
        return (np.abs(gnome.look() - np.array(color)).max(axis=2) <= 2).sum()

    menu = "Main.panel.statusArea.quickSettings.menu"
    gnome.js(f"{menu}.box.style = 'background-color: rgb{RED}'; {menu}.open()")
    eventually(lambda: count(RED) > 5000)
    gnome.overlay("--monitor", 1, *SIMULATING)
    eventually(lambda: count(RED) == 0 and count(seen(RED)) > 5000)
    gnome.js(f"{menu}.box.style = null; {menu}.close()")


def test_strength_swaps_and_patterns_are_those_of_the_other_systems(gnome):
    gnome.show(NOISE)
    gnome.overlay("--region", REGION, "--no-panel", "--method", "fixed", "--strength", 0.7, "--swap", "d73c4b=0050ff")
    for patterns in (False, True):
        recolorer = Recolorer(method="fixed", strength=0.7, swaps=["d73c4b=0050ff"], patterns=patterns)
        gnome.becomes(recolored(NOISE, recolor=recolorer.recolor))
        gnome.press("ctrl+alt+p")


def test_the_default_method_highlight_and_names(gnome):
    poster = gnome.show(HALVES)
    gnome.overlay("--monitor", 1, "--no-panel")
    eventually(lambda: closest(gnome.look()[5, [5, -5]]) > 30)
    gnome.press("ctrl+alt+c")
    poster.change(HALVES[:, ::-1])
    gnome.becomes(HALVES[:, ::-1], within=0)
    gnome.move(150, 150)
    gnome.press("ctrl+alt+h")
    eventually(lambda: np.ptp((row := gnome.look()[5])[-5]) == 0 and tuple(row[5]) == GREEN)
    gnome.press("ctrl+alt+n")
    for x, color in ((160, GREEN), (900, RED)):
        gnome.move(x, 150)
        eventually(lambda color=color: gnome.badge("rehue-badge").lower().endswith(bytes(color).hex()))
        eventually(lambda x=x: np.median(gnome.look(x + 25, 170, 60, 2)) < 45)


def test_a_method_that_is_no_table_says_so(gnome):
    said = gnome.overlay("--region", REGION, "--method", "gradient", "--no-panel").said
    eventually(lambda: "(gradient) cannot run" in said() and "Using Automatic" in said())


def test_a_wrong_monitor_is_a_usage_error(gnome):
    assert "Monitor 1 is 1280x720+0+0" in gnome.output_of("overlay", "--monitor", 2, expect=2)


@pytest.mark.parametrize("victim", ["command", "overlay"])
def test_a_stall_or_a_crash_returns_the_screen_to_normal(gnome, victim):
    gnome.show(NOISE)
    process = gnome.overlay("--region", REGION, *SIMULATING)
    gnome.becomes(recolored(NOISE))
    [pid] = [process.pid] if victim == "command" else gnome.overlay_pids()
    for number, expected in {signal.SIGSTOP: NOISE, signal.SIGCONT: recolored(NOISE), signal.SIGKILL: NOISE}.items():
        os.kill(pid, number)
        gnome.becomes(expected)
    assert process.wait(30) and (victim == "command" or "ended unexpectedly" in process.said())


def test_a_still_screen_is_not_painted(gnome):
    gnome.show(HALVES)
    gnome.overlay("--monitor", 1, "--no-panel")
    eventually(lambda: closest(gnome.look()[5, [5, -5]]) > 30)
    gnome.js("global.paints = 0; global.counter = global.stage.connect('after-paint', () => { global.paints++; })")

    def rests():
        gnome.js("global.paints = 0")
        time.sleep(2)
        return gnome.js("return global.paints") == 0

    eventually(rests)
    gnome.js("global.stage.disconnect(global.counter)")
    assert closest(gnome.look()[5, [5, -5]]) > 30


def test_the_user_drags_out_a_region_takes_the_monitor_or_cancels(gnome):
    def picking():
        process = gnome.rehue("overlay", *SIMULATING)
        eventually(lambda: gnome.js("return Main.modalCount"), 120)
        return process

    gnome.show(NOISE)
    process = picking()
    gnome.click(700, 500)  # too small to mean a region
    gnome.drag((420, 340), (100, 100))
    gnome.becomes(recolored(NOISE))
    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 130 and REGION in process.said()

    process = picking()
    gnome.press("Escape")
    assert process.wait(30) == 0 and "No region" in process.said()

    process = picking()
    gnome.press("Return")
    gnome.becomes(seen(NOISE))
    gnome.press("ctrl+alt+q")
    process.wait(30)
    picking().kill()  # the fixture sees that the desktop is let go


@pytest.mark.parametrize("gnome", [{}, {"xwayland": False}], indirect=True, ids=["xwayland", "wayland"])
def test_the_panel_changes_the_method_and_saves_a_snapshot(gnome):
    (settings := gnome.home / ".config/rehue/settings.toml").parent.mkdir(exist_ok=True)
    settings.touch()
    gnome.show(NOISE)
    process = gnome.overlay("--region", "200x200+0+400", "--method", "simulate")
    gnome.window("^Rehue$")
    gnome.js("""const panel = windows().find((each) => each.title === "Rehue");
        panel.move_frame(true, 700, 40); panel.make_above();
        panel.activate(global.display.get_current_time_roundtrip())""")
    gnome.gives_focus_to("Rehue")
    part = NOISE[400:600, :200]
    gnome.becomes(seen(part), 0, 400)
    gnome.press("4", "p")  # the fourth method is refused
    [snapshot] = eventually(lambda: list(gnome.home.glob("**/rehue-*.png")))
    assert worst(read(snapshot), seen(part)) <= 1
    snapshot.unlink()
    gnome.press("2")
    gnome.becomes(Recolorer(method="fixed").recolor(part), 0, 400)
    gnome.press("q")
    assert process.wait(30) == 0 and "fixed" in settings.read_text()


@pytest.mark.parametrize("gnome", [{"monitors": ["1600x1000"]}], indirect=True, ids=["1600x1000"])
def test_it_stays_sharp_at_200_percent_and_follows_a_change_of_scale(gnome):
    noise = np.tile(NOISE, (2, 2, 1))[:1000, :1600]
    gnome.arrange({0: (0, 0, 2)})
    gnome.show(noise)
    gnome.becomes(noise, within=0)
    process = gnome.overlay("--region", REGION, *SIMULATING)
    gnome.becomes(recolored(noise, np.s_[200:680, 200:840]))
    gnome.arrange({0: (0, 0, 1)})
    gnome.becomes(recolored(noise))
    assert process.poll() is None
