"""Capture monitor by monitor, and what is kept from it, on the macOS back end over simulated frameworks.

That shows Rehue's own logic to be right. It shows nothing of what macOS really does.
"""

import sys
from importlib import import_module
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rehue.desktop.protected import BLOCK, BlackAreas, Pane, hidden_parts
from rehue.regions import Monitor, Region
from rehue.sources.screen import Screen
from support.programs import eventually

RETINA, PLAIN = Monitor("1", Region(0, 0, 320, 200), 2.0), Monitor("2", Region(-400, -50, 400, 300))
FRAMEWORKS = "AppKit", "CoreMedia", "Quartz", "ScreenCaptureKit", "objc", "rehue.desktop.macos.keyboard"


def as_dictionary(box):
    return dict(zip(("X", "Y", "Width", "Height"), map(float, box), strict=True))


def noise(seed, size):
    return np.random.default_rng(seed).integers(1, 256, (size[1], size[0], 4), np.uint8)


class Mac:
    """A sample, and its image, is a namespace with pixels and dirty rectangles."""

    def __init__(self):
        self.modules = {name: mock.MagicMock() for name in FRAMEWORKS}
        app, media, quartz, kit = (self.modules[name] for name in FRAMEWORKS[:4])
        self.quartz, self.receivers, self.setups = quartz, {}, {}
        app.NSObject = type("NSObject", (), {"alloc": classmethod(lambda cls: cls()), "init": lambda self: self})
        media.CMSampleBufferGetImageBuffer = lambda sample: sample
        media.CMSampleBufferGetSampleAttachmentsArray = lambda sample, _: [
            {kit.SCStreamFrameInfoDirtyRects: sample.dirty}
        ]
        quartz.CGRectMake = Region
        quartz.CGWindowListCopyWindowInfo.return_value = []
        quartz.CVPixelBufferGetWidth = lambda image: image.rows.shape[1] - 8
        quartz.CVPixelBufferGetHeight = lambda image: len(image.rows)
        quartz.CVPixelBufferGetBytesPerRow = lambda image: image.rows.strides[0]
        quartz.CVPixelBufferGetBaseAddress = lambda image: SimpleNamespace(
            as_buffer=lambda size: image.rows.tobytes()[:size]
        )
        content = mock.Mock(windows=list, displays=lambda: [mock.Mock(displayID=each.__int__) for each in (1, 2)])
        kit.SCShareableContent.getShareableContentExcludingDesktopWindows_onScreenWindowsOnly_completionHandler_ = (
            lambda *given: given[-1](content, None)
        )
        kit.SCContentFilter.alloc().initWithDisplay_excludingApplications_exceptingWindows_ = lambda display, *_: (
            display
        )
        kit.SCStreamConfiguration.alloc().init = mock.Mock
        kit.SCStream.alloc().initWithFilter_configuration_delegate_ = self._open_stream

    def _open_stream(self, display, setup, receiver):
        self.receivers[str(display.displayID())], self.setups[str(display.displayID())] = receiver, setup
        stream = mock.Mock(startCaptureWithCompletionHandler_=lambda done: done(None))
        stream.addStreamOutput_type_sampleHandlerQueue_error_.return_value = True, None
        return stream

    def draw(self, monitor, pixels, *dirty):
        sample = SimpleNamespace(rows=np.pad(pixels, ((0, 0), (0, 8), (0, 0))), dirty=[*map(as_dictionary, dirty)])
        self.receivers[monitor.name].stream_didOutputSampleBuffer_ofType_(None, sample, 0)

    def window(self, box, *, hides=False, layer=0):
        quartz = self.quartz
        return {
            quartz.kCGWindowBounds: as_dictionary(box),
            quartz.kCGWindowSharingState: quartz.kCGWindowSharingNone if hides else 1,
            quartz.kCGWindowAlpha: 1.0,
            quartz.kCGWindowLayer: layer,
            quartz.kCGWindowNumber: 7,
        }


@pytest.fixture
def mac():
    mac = Mac()
    with mock.patch.dict(sys.modules, mac.modules):
        with mock.patch.object(sys, "platform", "darwin"):
            mac.desktop = import_module("rehue.desktop.macos.desktop").MacDesktop()
        mac.stream = sys.modules["rehue.desktop.macos.stream"]
        mac.stream.RECHECK_SECONDS = 1e9
        mac.desktop.monitors = lambda: [RETINA, PLAIN]
        yield mac


def test_displays_of_different_scale_are_joined_and_only_dirty_rectangles_are_read(mac):
    screen, plain, retina = Screen(mac.desktop, "all"), noise(0, (400, 300)), noise(1, (640, 400))
    assert screen.poll() is None
    mac.draw(PLAIN, plain)
    assert screen.poll() is None  # or the other display would be covered in black
    mac.draw(RETINA, retina, Region(0, 0, 1, 1))
    expected = screen.poll().frame.pixels.copy()
    assert np.array_equal(expected[:300, :400], plain) and np.array_equal(expected[:, 400:], retina)

    mac.draw(RETINA, noise(2, (640, 400)), first := Region(10, 10, 8, 8))  # this one is never taken
    mac.draw(RETINA, newest := noise(3, (640, 400)), second := Region(600, 380, 40, 20))
    assert screen.wait_for_change(600)
    whole = Region(0, 0, 640, 400)
    for area in (each.grown(1, 1).overlap(whole).slices_within(whole) for each in (first, second)):
        expected[:, 400:][area] = newest[area]
    assert np.array_equal(screen.poll().frame.pixels, expected) and screen.poll() is None

    mac.stream.RECHECK_SECONDS = 0
    assert np.array_equal(screen.poll().frame.pixels[:, 400:], newest)

    mac.receivers["1"].stream_didStopWithError_(None, mock.Mock(localizedDescription=lambda: "it sleeps"))
    assert screen.poll() is None and "it sleeps" in screen.trouble and not screen.is_pictured


def test_a_region_is_captured_alone(mac):
    screen = Screen(mac.desktop, Region(-300, 0, 100, 50))
    screen.poll()
    mac.setups["2"].setSourceRect_.assert_called_once_with((100, 50, 100, 50))
    for seed in range(2):
        mac.draw(PLAIN, picture := noise(seed, (100, 50)), Region(100, 50, 5, 5))
        assert np.array_equal(screen.poll().frame.pixels, picture) and list(mac.setups) == ["2"]


def test_hidden_windows_and_black_video_are_blind_spots(mac):
    screen, picture = Screen(mac.desktop, 1), noise(0, (640, 400))
    screen.poll()
    picture[64:320, 128:576] = 0, 0, 0, 255
    mac.draw(RETINA, picture)
    screen.poll()
    video = Region(64, 32, 224, 128)
    assert screen.blind_spots.regions == (video,)
    mac.quartz.CGWindowListCopyWindowInfo.return_value = [
        mac.window(RETINA.region, hides=True, layer=25),
        mac.window(Region(20, 0, 100, 100)),
        mac.window(Region(-10, 0, 60, 40), hides=True),
    ]
    eventually(lambda: screen.poll() or screen.blind_spots.regions == (Region(0, 0, 20, 40), video))


def test_a_window_that_may_be_clear_does_not_close_a_hole():
    vault = Pane(Region(0, 0, 50, 50), hides=True, is_opaque=True, is_floating=False)
    sheet = Pane(PLAIN.region.grown(500, 500), hides=False, is_opaque=False, is_floating=True)
    assert hidden_parts([sheet, vault], list) == [vault.region]
    assert hidden_parts([sheet._replace(is_opaque=True), vault], list) == []


boxes = st.builds(Region, st.integers(0, 499), st.integers(0, 299), st.integers(1, 500), st.integers(1, 300))


@given(st.lists(st.tuples(boxes, st.booleans()), max_size=6))
def test_black_areas_follow_changes_and_never_hold_a_color(strokes):
    picture, whole = np.zeros((300, 500, 4), np.uint8), Region(0, 0, 500, 300)
    areas = BlackAreas(picture)
    assert areas.find() == [Region(0, 0, 500 // BLOCK * BLOCK, 300 // BLOCK * BLOCK)]
    for box, is_black in strokes:
        picture[box.slices_within(whole)] = 0, int(not is_black), 0, 255
        areas.note_change(box.overlap(whole))
        assert areas.find() == BlackAreas(picture).find()
        assert not any(picture[each.slices_within(whole)][..., :3].any() for each in areas.find())
