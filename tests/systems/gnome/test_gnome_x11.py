"""GNOME's X11 session, whose own interface is no X window. Cinnamon's is of the same kind."""

from contextlib import closing

import numpy as np
import pytest

from support.desktop import Desktop
from support.gnome import Gnome
from support.programs import eventually
from support.scenes import GREEN, RED, halves
from support.systems import run
from support.viewer import seen

PICTURE = halves(RED, GREEN, 320, 240)
SIMULATING = "--monitor", "all", "--method", "simulate", "--no-panel"


@pytest.fixture
def session(gnome_root):
    if "--x11" not in run("chroot", gnome_root, "gnome-shell", "--help"):
        pytest.skip("GNOME 50 and later have no X11 session")
    with closing(Desktop("1024x640")) as desktop, closing(Gnome(gnome_root)) as gnome:
        yield desktop, gnome


def count(desktop, color):
    return (np.abs(desktop.look() - np.array(color)).max(axis=2) <= 2).sum()


def test_windows_cover_only_other_windows_and_the_extension_covers_everything(session):
    desktop, gnome = session
    menu = "Main.panel.statusArea.quickSettings.menu"
    gnome.log_in(x11=desktop.name)
    window = desktop.show(PICTURE, 200, 200, managed=True)
    process = gnome.overlay(*SIMULATING)
    eventually(lambda: "panels, menus and wallpaper" in process.said())
    eventually(lambda: count(desktop, seen(RED)) > 38_000)
    gnome.js(f"Main.panel.style = 'background-color: rgb{RED}'")
    eventually(lambda: count(desktop, RED) > 20_000)

    gnome.js(f"windows()[0].maximize(3); {menu}.open()")
    eventually(lambda: count(desktop, seen(RED)) == 0)
    gnome.js(f"{menu}.close(); windows()[0].unmaximize(3)")
    eventually(lambda: count(desktop, seen(RED)) > 38_000)
    gnome.js("windows()[0].minimize()")
    eventually(lambda: count(desktop, seen(RED)) == 0)
    desktop.x.core.DestroyWindow(window, is_checked=True).check()

    gnome.output_of("install")
    gnome.log_in(x11=desktop.name)
    gnome.overlay(*SIMULATING)
    gnome.js(f"Main.panel.style = 'background-color: rgb{RED}'")
    eventually(lambda: count(desktop, seen(RED)) > 20_000)
    assert "is off" in gnome.output_of("toggle")
    eventually(lambda: count(desktop, RED) > 20_000)
    assert not gnome.complaints()
