"""A camera as OpenCV's DirectShow capture presents it, on a clock of the test's own."""

from types import SimpleNamespace

import cv2
import numpy as np
import pytest

from rehue import RehueError
from rehue.sources import camera, camera_devices
from support.programs import eventually


class DirectShow:
    """A read gives up after a second, `grab` always succeeds, and the rate is whichever was asked for."""

    def __init__(self, clock, first_frame_after, hd_rate):
        self._clock, self._ready_at, self._hd_rate = clock, clock.now + first_frame_after, hd_rate
        self._asked = {}
        self.isOpened = self.grab = self.release = lambda: True

    def set(self, name, value):
        self._asked[name] = value

    def get(self, name):
        return cv2.VideoWriter.fourcc(*"YUY2") if name == cv2.CAP_PROP_FOURCC else self._asked[name]

    def read(self):
        width = self._asked[cv2.CAP_PROP_FRAME_WIDTH]
        wait = max(self._ready_at - self._clock.now, 1 / (self._hd_rate if width > 640 else 30))
        self._clock.now += min(wait, 1)
        return (True, np.zeros((2, width, 3), np.uint8)) if wait <= 1 else (False, None)


@pytest.fixture
def plug_in(monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    for module in (camera, camera_devices):
        monkeypatch.setattr(module, "time", clock)
        monkeypatch.setattr(module, "list_cameras", lambda: [camera_devices.Device(0, "Slow camera")])
    monkeypatch.setattr(
        camera_devices, "system", lambda: SimpleNamespace(forbids_camera=bool, has_camera=lambda _: None)
    )

    def plug_in(*how):
        monkeypatch.setattr(cv2, "VideoCapture", lambda *_: DirectShow(clock, *how))
        return camera.Camera(0)

    return plug_in


@pytest.mark.parametrize(("first_frame_after", "hd_rate", "width"), [(1.2, 30, 1280), (8, 15, 1280), (1.2, 10, 640)])
def test_a_slow_start_is_waited_for_and_a_slow_rate_gives_way_to_vga(plug_in, first_frame_after, hd_rate, width):
    source = plug_in(first_frame_after, hd_rate)
    source.require_picture()
    assert eventually(source.poll).frame.size[0] == width
    source.close()


def test_one_that_never_sends_is_called_busy(plug_in):
    source = plug_in(1e9, 30)
    eventually(source._answered.is_set)
    with pytest.raises(RehueError, match="busy, or sends no picture"):
        source.require_picture()
