"""The Windows back end. It runs on Windows alone, and so `./run-tests --systems` runs it under Wine.

Wine has Direct3D but no Desktop Duplication, so that one COM object is simulated (support/duplication.py).
"""

import ctypes
import threading
import winreg
from contextlib import ExitStack, closing
from ctypes import wintypes
from types import SimpleNamespace

import mss
import numpy as np
import pytest
from dxcam.core import DXGIDuplicator, Output

from rehue.chords import Chord
from rehue.desktop import open_desktop
from rehue.desktop.base import Patch
from rehue.desktop.windows import capture, duplication, keyboard, panes
from rehue.desktop.windows.desktop import COLOR_FILTER
from rehue.regions import Monitor, Region
from rehue.settings import Settings
from rehue.sources.screen import Screen
from rehue.ui.overlay.cover import Cover
from rehue.ui.overlay.covers import WindowPresenter
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.overlay.presenter import Look
from rehue.ui.toolkit.session import wait
from rehue.ui.toolkit.window import Window
from support.duplication import Session
from support.programs import eventually
from support.viewer import seen, worst

user32 = ctypes.WinDLL("user32")
REGION = Region(30, 20, 64, 48)


def noise(seed, size):
    return np.random.default_rng(seed).integers(1, 256, (size[1], size[0], 4), np.uint8)


@pytest.fixture
def session(monkeypatch):
    session, grab = Session(), mss.MSS.grab

    def gdi(self, box):
        if session.locked:
            raise mss.ScreenShotError("BitBlt: access is denied")
        return grab(self, box)

    monkeypatch.setattr(DXGIDuplicator, "_duplicate_output", lambda self, **parts: session.duplicate(self, **parts))
    monkeypatch.setattr(mss.MSS, "grab", gdi)
    return session


def test_capture_resumes_after_the_lock_screen_and_shows_nothing_old(session):
    with open_desktop() as desktop:
        whole, screen = desktop.monitors()[0].region, Screen(desktop, REGION)
        for seed in range(2):
            by_gdi = eventually(screen.poll).frame.pixels
            with mss.MSS() as gdi:
                expected = gdi.grab((REGION.x, REGION.y, REGION.right, REGION.bottom))
            assert screen.trouble is None and np.array_equal(by_gdi, expected)
            session.draw(session.texture_of(picture := noise(seed, whole.size)))
            assert np.array_equal(eventually(screen.poll).frame.pixels, picture[REGION.slices_within(whole)])
            assert desktop.caveats() == []

            session.locked = True
            assert eventually(lambda: screen.poll() or screen.trouble) == capture.NO_ACCESS
            attempts = session.attempts
            assert not any(screen.poll() for _ in range(1000)) and session.attempts == attempts
            session.locked = False


@pytest.mark.parametrize("turns", range(4))
def test_only_dirty_and_moved_rectangles_are_read_however_the_monitor_is_turned(session, monkeypatch, turns):
    """Each frame differs from the last everywhere, so reading more than its rectangles would show."""
    monkeypatch.setattr(Output, "rotation_angle", 90 * turns)
    with open_desktop() as desktop:
        whole, screen = desktop.monitors()[0].region, Screen(desktop, region := Region(30, 20, 600, 400))
        eventually(screen.poll)
        session.draw(session.texture_of(np.rot90(expected := noise(0, whole.size), turns)))
        eventually(screen.poll)
        for seed, (kind, box) in enumerate([("dirty", Region(20, 100, 40, 16)), ("moved", Region(300, 9, 50, 70))], 1):
            picture, mask = noise(seed, whole.size), np.zeros(whole.size[::-1], bool)
            mask[box.slices_within(whole)] = True
            expected[mask] = picture[mask]
            rows, columns = np.nonzero(np.rot90(mask, turns))
            lying = Region.between((columns.min(), rows.min()), (columns.max() + 1, rows.max() + 1))
            session.draw(session.texture_of(np.rot90(picture, turns)), **{kind: [lying]})
            shot = eventually(screen.poll)
            assert shot.changes and np.array_equal(shot.frame.pixels, expected[region.slices_within(whole)])


def test_it_waits_for_a_frame_and_leaves_a_hole_for_protected_video(session, monkeypatch):
    monkeypatch.setattr(capture, "WAIT_MILLISECONDS", 600_000)
    with open_desktop() as desktop, ExitStack() as stack:
        whole, screen = desktop.monitors()[0].region, Screen(desktop, 1)
        eventually(screen.poll)
        picture, video = noise(0, whole.size), Region(160, 320, 480, 272)
        picture[video.slices_within(whole)] = 0
        stack.callback(session.draw, texture := session.texture_of(picture))  # which ends the last wait
        eventually(lambda: session.acquisitions == 2)
        assert not any(screen.poll() for _ in range(20)) and session.acquisitions == 2
        for masked in (False, True, False):
            threading.Timer(0.1, session.draw, [texture], {"masked": masked}).start()
            assert screen.wait_for_change(600) and not session.frames
            screen.poll()
            assert screen.blind_spots.regions == (video,) * masked and ("protected" in screen.notice) == masked


def test_a_window_that_hides_from_capture_gets_a_hole_where_it_shows(monkeypatch):
    """Wine keeps no display affinity."""
    with (
        open_desktop() as desktop,
        Cover(desktop) as cover,
        Window("Vault", (9, 9)) as vault,
        Window("Page", (9, 9)) as page,
    ):
        for window, place in ((vault, Region(200, 200, 300, 200)), (page, Region(400, 100, 300, 400))):
            window.place(place)
            window.set_visible(True)
        assert not any(panes.hides_from_capture(each.native) for each in (vault, page))
        monkeypatch.setattr(panes, "hides_from_capture", lambda window: window in (vault.native, cover.native))
        screen = Screen(desktop, region := Region(100, 100, 700, 500))
        cover.cover(region)

        def is_partly_bare():
            """The window manager places and stacks them in its own time."""
            user32.BringWindowToTop(wintypes.HWND(page.native))
            wait(0.05)
            screen.poll()
            return [any(each.holds(x, 300) for each in screen.blind_spots.regions) for x in (250, 450)] == [True, False]

        eventually(is_partly_bare)
        cover.cover(region, screen.blind_spots.regions)
        gdi32 = ctypes.WinDLL("gdi32")
        gdi32.CreateRectRgn.restype = wintypes.HRGN
        outline = wintypes.HRGN(gdi32.CreateRectRgn(0, 0, 0, 0))
        assert user32.GetWindowRgn(wintypes.HWND(cover.native), outline) and "hides" in screen.notice
        assert [bool(gdi32.PtInRegion(outline, x - 100, 200)) for x in (150, 250, 450)] == [True, False, True]
        vault.set_visible(False)
        eventually(lambda: (screen.poll(), not screen.blind_spots.regions)[-1])
        cover.cover(region)
        assert not user32.GetWindowRgn(wintypes.HWND(cover.native), outline)


def test_two_covers_draw_from_one_picture(monkeypatch):
    """Wine cannot hide a window from capture, so what lies beneath them is given."""
    monitors = [Monitor("left", Region(0, 0, 200, 150)), Monitor("right", Region(200, 30, 160, 100))]
    pictures = {each: noise(seed, each.region.size) for seed, each in enumerate(monitors)}

    def feed_of(monitor, _news):
        patch = Patch(monitor.region._replace(x=0, y=0), pictures[monitor])
        return SimpleNamespace(take=lambda _: [patch], close=tuple, may_black_out_video=False)

    def is_shown(monitor):
        wait(0)
        presenter.show(Look(False, None, None), changed=presenter.stage.update(screen.poll(), settings))
        x, y, width, height = monitor.region
        shown = np.asarray(gdi.grab((x, y, x + width, y + height - 1)))
        return worst(shown[..., 2::-1], seen(pictures[monitor][:-1, :, 2::-1])) <= 1

    monkeypatch.setattr(Cover, "is_hidden_from_capture", lambda *_: True)
    with open_desktop() as desktop, Cover(desktop) as cover, mss.MSS() as gdi:
        desktop.monitors, desktop.open_feed = lambda: monitors, feed_of
        screen, settings = Screen(desktop, "all"), Settings(method="simulate")
        with closing(WindowPresenter(cover, screen, settings)) as presenter:
            eventually(lambda: all(map(is_shown, monitors)))


def test_the_systems_own_color_filter_is_noticed_when_it_comes_on(monkeypatch):
    monkeypatch.setattr("rehue.desktop.windows.desktop.COLOR_FILTER_KEY", key := r"Software\RehueTest")
    with open_desktop() as desktop, winreg.CreateKey(winreg.HKEY_CURRENT_USER, key) as handle:
        screen = Screen(desktop, REGION)
        for active in (1, 0):
            winreg.SetValueEx(handle, "Active", 0, winreg.REG_DWORD, active)
            eventually(lambda active=active: screen.follow_monitors() or screen.notice == COLOR_FILTER * active)
            assert (COLOR_FILTER in desktop.caveats()) == bool(active)
    winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)


def test_it_hears_that_a_windows_menu_holds_up_the_loop():
    held = []

    def let_go():
        held.append(True)
        user32.EndMenu()

    with open_desktop() as desktop, Window("Panel", (200, 200)) as panel, desktop.when_held(let_go):
        panel.set_visible(True)
        for _ in range(5):
            wait(0.1)
        assert not held
        user32.GetSystemMenu.restype = wintypes.HMENU
        menu = wintypes.HMENU(user32.GetSystemMenu(handle := wintypes.HWND(panel.native), False))
        user32.TrackPopupMenu(menu, 0, 50, 50, 0, handle, None)
    assert held


def test_where_duplication_is_refused_it_is_tried_ever_more_rarely(session, monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    for module in ("rehue.desktop.backoff", "rehue.desktop.windows.capture"):
        monkeypatch.setattr(f"{module}.time", clock)
    attempts = []
    monkeypatch.setattr(duplication, "Duplication", lambda _: attempts.append(clock.now) or 1 / 0)
    with open_desktop() as desktop:
        for clock.now in range(600):
            assert desktop.grab(REGION) is not None
    assert list(np.diff(attempts)) == [1, 1, 1, 2, 4, 8, 16, 32, *[60] * 8]


def test_hdr_is_told_by_the_outputs_color_space(session, monkeypatch):
    with open_desktop() as desktop:
        assert not duplication.is_hdr(desktop.monitors()[0])
        monkeypatch.setattr(duplication, "HDR_COLOR_SPACE", 0)  # this monitor's
        desktop.grab(REGION)
        assert desktop.caveats() == [capture.HDR]


def test_a_key_arrives_and_one_that_is_taken_or_types_gives_way(monkeypatch):
    def german(code, _place, keys, *_):
        return int(code == ord("Q") and keys[0x11] == keys[0x12] == 0x80)

    other = keyboard.WindowsKeyboard()
    assert other.bind(Chord.parse("Ctrl+Alt+C")) and other.layout() and not other.types(Chord.parse("Ctrl+Alt+Q"))
    monkeypatch.setattr(keyboard.user32, "ToUnicodeEx", german)
    keys = GlobalKeys(keyboard.WindowsKeyboard())
    assert keys.name_of("quit") == "Ctrl+Alt+Win+Q" and "taken Ctrl+Alt+C" in keys.complaint
    for up in (0, 2):
        for code in (0x11, 0x12, ord("N")):
            user32.keybd_event(code, 0, up, 0)
    assert eventually(keys.pressed) == ["names"]
    keys.close()
    assert other.bind(Chord.parse("Ctrl+Alt+N"))
    other.close()


def test_the_overlay_leaves_a_row_of_a_monitor_and_turns_clear_when_it_stalls():
    def opacity():
        alpha = ctypes.c_ubyte()
        assert user32.GetLayeredWindowAttributes(wintypes.HWND(cover.native), None, ctypes.byref(alpha), None)
        return alpha.value

    with open_desktop() as desktop, Cover(desktop) as cover:
        cover.cover(whole := desktop.monitors()[0].region)
        assert cover.region == whole._replace(height=whole.height - 1)
        eventually(lambda: wait(0) or opacity() == 0)
        eventually(lambda: cover.watchdog.beat(shown=True) or wait(0) or opacity() == 255)
