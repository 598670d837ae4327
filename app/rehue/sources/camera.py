"""A camera as a source. A thread reads it and keeps only the newest frame, and reopens it when it is lost."""

import threading
import time

import cv2
import numpy as np

from rehue.color.spaces import Array
from rehue.errors import RehueError
from rehue.frames import RgbFrame
from rehue.sources.base import Shot, Source
from rehue.sources.camera_devices import FIRST_FRAME_SECONDS, MAX_FAILED_READS, Device, list_cameras, open_camera

SILENT_SECONDS, FROZEN_SECONDS, RETRY_SECONDS = 1.5, 2.5, 0.5
REFUSAL_SECONDS = 3.0
ABANDON_SECONDS = 5.0
"""A read cannot be interrupted, so after this long a new thread takes over."""
MAX_READERS = 4


class Camera(Source):
    def __init__(self, number: int | None):
        """With no number, the first camera."""
        cameras = list_cameras()
        unlisted = Device(number or 0, "The camera" if number is None else f"Camera {number}")
        self.device = next((each for each in cameras if number in (None, each.number)), unlisted)
        self.name = self.device.name
        self._newest: Array | None = None
        self._last_polled: Array | None = None
        self._failure: str | None = None
        self._answered, self._closed = threading.Event(), threading.Event()
        self._heard_at = self._changed_at = time.monotonic()
        self._readers: list[threading.Thread] = []
        self._start_reader()

    def require_picture(self) -> None:
        """Raise if the camera refuses soon. A slow one gets longer, with the window open."""
        self._answered.wait(REFUSAL_SECONDS)
        if self._failure:
            self.close()
            raise RehueError(self._failure)

    @property
    def camera_number(self) -> int:
        return self.device.number

    @property
    def trouble(self) -> str | None:
        now = time.monotonic()
        if self._failure:
            return self._failure
        if not self._answered.is_set():
            return f"Starting {self.name}..."
        if now - self._heard_at > SILENT_SECONDS:
            return f"{self.name} is not responding. The picture resumes when it does."
        if now - self._changed_at > FROZEN_SECONDS:
            return f"The picture from {self.name} is frozen. Check its shutter, or plug it in again."
        return None

    def poll(self) -> Shot | None:
        self._replace_stuck_reader()
        bgr = self._newest
        if self.paused or bgr is None or bgr is self._last_polled:
            return None
        self._last_polled = bgr
        return Shot(RgbFrame(cv2.cvtColor(cv2.flip(bgr, 1) if self.mirror else bgr, cv2.COLOR_BGR2RGBA)))

    def close(self) -> None:
        self._closed.set()
        self._reader.join(0.3)  # long enough to free the device, unless its read is blocked

    def _replace_stuck_reader(self) -> None:
        self._readers = [each for each in self._readers if each.is_alive()]
        stuck = time.monotonic() - max(self._heard_at, self._open_deadline) > ABANDON_SECONDS
        if stuck and self._answered.is_set() and len(self._readers) < MAX_READERS:
            self._start_reader()

    def _start_reader(self) -> None:
        self._reader = threading.Thread(target=self._read, name="rehue-camera", daemon=True)
        self._open_deadline = time.monotonic()
        self._readers.append(self._reader)
        self._reader.start()

    def _is_wanted(self) -> bool:
        return not self._closed.is_set() and threading.current_thread() is self._reader

    def _read(self) -> None:
        while self._is_wanted():
            try:
                self._stream()
            except RehueError as error:
                self._failure = str(error)
            self._heard_at = time.monotonic()
            self._answered.set()
            self._closed.wait(RETRY_SECONDS)
            # Plugged in again, a camera may come back under another number.
            if self.device not in (cameras := list_cameras()):
                self.device = next((each for each in cameras if each.name == self.name), self.device)

    def _stream(self) -> None:
        self._open_deadline = time.monotonic() + FIRST_FRAME_SECONDS
        capture, failed = open_camera(self.device), 0
        self._open_deadline = self._heard_at = time.monotonic()
        try:
            while self._is_wanted():
                delivered, bgr = capture.read()
                failed = 0 if delivered else failed + 1
                if delivered:
                    self._publish(bgr)
                elif failed >= MAX_FAILED_READS or time.monotonic() - self._heard_at > SILENT_SECONDS:
                    raise RehueError(f"{self.name} was disconnected. The picture resumes when it is back.")
        except cv2.error as error:
            raise RehueError(f"{self.name} sent a picture that cannot be read. Trying again.") from error
        finally:
            capture.release()

    def _publish(self, bgr: Array) -> None:
        self._heard_at = time.monotonic()
        # A live sensor's noise makes every frame differ.
        if self._newest is None or not np.array_equal(bgr[::8], self._newest[::8]):
            self._changed_at = self._heard_at
        self._newest, self._failure = bgr, None
        self._answered.set()
