"""`rehue view screen` through the real portal and PipeWire, on a shell without Xwayland."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from unittest.mock import Mock

import numpy as np
import pytest

from rehue.sources.portal import Portal
from support.programs import eventually
from support.scenes import GREEN, RED, halves, patches
from support.viewer import seen

pytestmark = pytest.mark.parametrize("gnome", [{"xwayland": False}], indirect=True, ids=["wayland"])
DIALOG = "Share Screen"


def dialog(gnome):
    """Its box, once it has been placed and drawn."""
    gnome.window(DIALOG)
    gnome.gives_focus_to(DIALOG)
    gnome.at_rest(0, 40)
    return gnome.window(DIALOG)


def share(gnome):
    """Clicks through the portal's dialog."""
    x, y, width, _ = dialog(gnome)
    gnome.click(x + width // 2, y + 145)
    gnome.click(x + width - 50, y + 23)
    eventually(lambda: not is_open(gnome, DIALOG))


def is_open(gnome, title):
    return title in gnome.js("return windows().map((each) => each.title)")


def extent_of(picture, color):
    rows, columns = np.nonzero(np.abs(picture - color).max(axis=2) <= 1.5)
    return (np.ptp(columns) + 1, np.ptp(rows) + 1) if len(rows) > 1000 else (0, 1)


def test_a_window_fills_the_viewer_and_its_end_is_told(gnome):
    (settings := gnome.home / ".config/rehue/settings.toml").parent.mkdir(exist_ok=True)
    settings.touch()
    gnome.start_portal()
    poster = gnome.show(halves(RED, RED, 200, 100), full_screen=False)
    process = gnome.rehue("view", "screen", "--method", "simulate")
    share(gnome)
    gnome.window("^Rehue - Shared window")
    # A window that is wholly covered stops drawing.
    gnome.js("""const poster = windows().find((each) => each.title === "Poster");
        poster.move_frame(true, 0, 40); poster.make_above()""")

    def fills_it_in_shape(color):
        poster.change(halves(color, color, 200, 100))  # GNOME sends a frame only when the window draws
        width, height = extent_of(gnome.look(), seen(color))
        return width > 600 and width / height == pytest.approx(2, abs=0.02)

    for color in (RED, GREEN):
        eventually(partial(fills_it_in_shape, color))

    def dark_share():
        rows, columns = np.nonzero(np.abs((picture := gnome.look()) - seen(GREEN)).max(axis=2) <= 1.5)
        return np.mean(picture[rows.min() : rows.max(), columns.min() : columns.max()].max(axis=2) < 45)

    assert dark_share() < 0.002
    poster.kill()
    eventually(lambda: dark_share() > 0.01)  # the plate beneath the words
    process.terminate()
    assert process.wait(30) == 143


def test_a_still_window_is_seldom_copied_and_a_resized_one_is_followed(gnome, monkeypatch):
    gnome.start_portal()
    poster = gnome.show(patches(400, 300), full_screen=False)
    monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", gnome.environment["DBUS_SESSION_BUS_ADDRESS"])
    opening = ThreadPoolExecutor().submit(Portal)
    share(gnome)
    with closing(opening.result(60)) as portal:
        assert np.array_equal(eventually(portal.poll).frame.pixels[..., 2::-1], patches(400, 300))
        portal._stream = stream = Mock(wraps=portal._stream, error=None, window_invalid=False)
        time.sleep(2)
        start = time.monotonic()
        for _ in range(200):
            portal.poll()
            time.sleep(0.005)
        assert 0 < stream.get_frame.call_count < 3 + 10 * (time.monotonic() - start) and not portal.trouble

        gnome.js("windows().find((each) => each.title === 'Poster').move_resize_frame(true, 10, 50, 240, 180)")
        eventually(lambda: gnome.window("Poster")[2] == 240)
        poster.change(patches(240, 180))  # GNOME stretches the first frame after a resize to the old size
        eventually(lambda: (shot := portal.poll()) and shot.frame.size == (240, 180))
        poster.kill()
        assert "The window was closed" in eventually(lambda: portal.trouble)


def test_the_dialog_can_be_interrupted_or_canceled_and_a_failure_has_advice(gnome):
    assert "Install xdg-desktop-portal" in gnome.output_of("view", "screen", expect=1)
    back_end = gnome.start_portal()["xdg-desktop-portal-gnome"]

    process = gnome.rehue("view", "screen")
    gnome.window(DIALOG)
    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 130
    eventually(lambda: not is_open(gnome, DIALOG))

    process = gnome.rehue("view", "screen")
    x, y, *_ = dialog(gnome)
    gnome.click(x + 50, y + 23)
    assert process.wait(30) == 1 and "No window was chosen" in process.said()
    eventually(lambda: not is_open(gnome, DIALOG))

    process = gnome.rehue("view", "screen")
    gnome.window(DIALOG)
    back_end.kill()
    assert process.wait(30) == 1 and "systemctl --user restart" in process.said()
