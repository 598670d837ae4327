"""Finds cameras, opens them, and tells why one will not open."""

import os
import statistics
import time
from typing import NamedTuple

import cv2
from cv2_enumerate_cameras import enumerate_cameras

from rehue.desktop import system
from rehue.errors import RehueError

cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
os.environ.setdefault("OPENCV_VIDEOIO_V4L_SELECT_TIMEOUT", "2")
os.environ.setdefault("OPENCV_AVFOUNDATION_SKIP_AUTH", "1")  # OpenCV can only ask on the main thread

BACKEND = getattr(cv2, system().camera_api)
HD, VGA = (1280, 720), (640, 480)
RATE, LOWEST_SMOOTH_RATE = 30, 20
LOWEST_MEASURED_RATE, TIMED_FRAMES = 12.5, 5
"""Raw HD over USB 2 gives 10 frames a second. Dim light halves the usual rate, at any size."""
FIRST_FRAME_SECONDS, TIMEOUT_SECONDS = 10.0, 0.5
"""A read that takes the latter to fail has timed out, as DirectShow's does in a second. Others are refusals."""
MAX_FAILED_READS = 5  # a single spoiled MJPG frame is not an unplug
MJPG = cv2.VideoWriter.fourcc(*"MJPG")


class Device(NamedTuple):
    number: int
    name: str


def list_cameras() -> list[Device]:
    return sorted(Device(each.index, each.name or f"Camera {each.index}") for each in enumerate_cameras(BACKEND))


def open_camera(device: Device) -> cv2.VideoCapture:
    """It has delivered a frame, since a busy camera often opens and only fails to stream."""
    if system().forbids_camera(device.number):
        raise RehueError(f"Rehue is not allowed to use {device.name}. {system().camera_advice}")
    capture = cv2.VideoCapture(device.number, BACKEND)
    if capture.isOpened():
        _ask_for_smooth_hd(capture)
        if _starts(capture) and (not _is_too_slow(capture) or _restarts_in_vga(capture)):
            return capture
    capture.release()
    if _is_present(device):
        raise RehueError(f"{device.name} is busy, or sends no picture. Close any other program that uses it.")
    raise RehueError(f"{device.name} was not found. Plug it in, check that it is switched on, and try again.")


def _ask_for_smooth_hd(capture: cv2.VideoCapture) -> None:
    # Over USB 2, only MJPG reaches 30 fps in HD. V4L2 wants it set before the size, and DirectShow after.
    capture.set(cv2.CAP_PROP_FOURCC, MJPG)
    _ask_for_size(capture, *HD)
    capture.set(cv2.CAP_PROP_FPS, RATE)
    capture.set(cv2.CAP_PROP_FOURCC, MJPG)
    if capture.get(cv2.CAP_PROP_FOURCC) != MJPG and 0 < capture.get(cv2.CAP_PROP_FPS) < LOWEST_SMOOTH_RATE:
        _ask_for_size(capture, *VGA)  # smooth matters more than sharp
    # With one buffer, some drivers skip every other frame. The reader never lets two fill up.
    capture.set(cv2.CAP_PROP_BUFFERSIZE, 2)


def _ask_for_size(capture: cv2.VideoCapture, width: int, height: int) -> None:
    capture.set(cv2.CAP_PROP_FRAME_WIDTH, width)
    capture.set(cv2.CAP_PROP_FRAME_HEIGHT, height)


def _starts(capture: cv2.VideoCapture) -> bool:
    deadline, refusals = time.monotonic() + FIRST_FRAME_SECONDS, 0
    while refusals < MAX_FAILED_READS and (began := time.monotonic()) < deadline:
        if capture.read()[0]:
            return True
        refusals += time.monotonic() - began < TIMEOUT_SECONDS
    return False


def _is_too_slow(capture: cv2.VideoCapture) -> bool:
    """By the clock, since DirectShow reports whatever rate it was asked for."""
    if capture.get(cv2.CAP_PROP_FOURCC) == MJPG or capture.get(cv2.CAP_PROP_FRAME_WIDTH) <= VGA[0]:
        return False
    waits = []
    for _ in range(TIMED_FRAMES):
        began = time.monotonic()
        capture.read()
        waits.append(time.monotonic() - began)
    return statistics.median(waits) > 1 / LOWEST_MEASURED_RATE


def _restarts_in_vga(capture: cv2.VideoCapture) -> bool:
    _ask_for_size(capture, *VGA)
    return _starts(capture)


def _is_present(device: Device) -> bool:
    known = system().has_camera(device.number)
    return device.number in (each.number for each in list_cameras()) if known is None else known
