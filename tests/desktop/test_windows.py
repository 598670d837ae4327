"""The Windows back end. It runs on Windows alone, and so `./run-tests --systems` runs it under Wine.

Wine has Direct3D but no Desktop Duplication, so that one COM object is simulated.
"""

import ctypes
from ctypes import wintypes
from types import SimpleNamespace

import comtypes
import mss
import numpy as np
import pytest
from dxcam._libs.d3d11 import D3D11_TEXTURE2D_DESC, DXGI_FORMAT_B8G8R8A8_UNORM, ID3D11Texture2D
from dxcam._libs.dxgi import DXGI_ERROR_ACCESS_LOST, DXGI_ERROR_WAIT_TIMEOUT
from dxcam.core import DXGIDuplicator

from rehue.chords import Chord
from rehue.desktop import open_desktop
from rehue.desktop.windows import capture, duplication, keyboard
from rehue.regions import Region
from rehue.sources.screen import Screen
from rehue.ui.overlay.cover import Cover
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.toolkit.session import wait
from support.programs import eventually

user32 = ctypes.WinDLL("user32")
REGION = Region(30, 20, 64, 48)
E_ACCESSDENIED = 0x80070005


def com_error(code):
    return comtypes.COMError(ctypes.c_int32(code).value, f"error {code:#x}", None)


class Session:
    """What Windows does to a duplication: it hands over frames, until the screen is locked."""

    def __init__(self):
        self.locked, self.frames, self.attempts = False, [], 0

    def duplicate(self, duplicator, output, device):
        self.attempts += 1
        if self.locked:
            raise com_error(E_ACCESSDENIED)
        self.device, duplicator.duplicator = device, self

    def AcquireNextFrame(self, _wait, info, resource):  # noqa: N802
        if self.locked or not self.frames:
            raise com_error(DXGI_ERROR_ACCESS_LOST if self.locked else DXGI_ERROR_WAIT_TIMEOUT)
        pixels = self.frames.pop()
        height, width, _ = pixels.shape
        description = D3D11_TEXTURE2D_DESC(width, height, 1, 1, DXGI_FORMAT_B8G8R8A8_UNORM, (1, 0))
        content = (ctypes.c_size_t * 2)(pixels.ctypes.data, 4 * width)
        texture = ctypes.cast(resource, ctypes.POINTER(ctypes.POINTER(ID3D11Texture2D)))
        self.device.device.CreateTexture2D(ctypes.byref(description), content, texture)
        info._obj.AccumulatedFrames = 1

    def ReleaseFrame(self):  # noqa: N802
        pass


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
            assert screen.trouble is None and np.array_equal(
                by_gdi, capture.Capture(desktop.monitors()[0]).grab(REGION)
            )
            noise = np.random.default_rng(seed).integers(0, 256, (whole.height, whole.width, 4), np.uint8)
            session.frames.append(noise)
            assert np.array_equal(eventually(screen.poll).frame.pixels, noise[REGION.slices_within(whole)])
            assert desktop.caveats() == []

            session.locked = True
            assert screen.poll() is None and screen.trouble == capture.NO_ACCESS
            attempts = session.attempts
            assert not any(screen.poll() for _ in range(1000)) and session.attempts == attempts
            session.locked = False


def test_where_duplication_is_refused_it_is_tried_ever_more_rarely(session, monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    for module in ("rehue.desktop.backoff", "rehue.desktop.windows.capture"):
        monkeypatch.setattr(f"{module}.time", clock)
    monkeypatch.setattr(duplication, "Duplication", lambda _: session.frames.append(clock.now) or 1 / 0)
    with open_desktop() as desktop:
        for clock.now in range(600):
            assert desktop.grab(REGION) is not None
    assert list(np.diff(session.frames)) == [1, 1, 1, 2, 4, 8, 16, 32, *[60] * 8]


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
