"""Keeps a full-size picture of a region, from the changed parts that the extension sends."""

import io
import threading
import time

import numpy as np
from PIL import Image

from rehue.color.spaces import Array
from rehue.desktop.gnome.channel import Channel, Message
from rehue.regions import Region

MIN_PAUSE_SECONDS = 0.1
PAUSE_PER_WORK = 4
"""The shell must encode each sample, so a busy screen is sampled less often: for a fifth of the time at most."""


def pixels_of(message: Message) -> Array:
    """As BGRX."""
    with Image.open(io.BytesIO(message["data"]), formats=["PNG"]) as image:
        packed = image.convert("RGB").tobytes("raw", "BGRX")
        return np.frombuffer(packed, np.uint8).reshape(image.height, image.width, 4)


class Samples:
    wanted = True
    """If not, only a new region is sampled."""

    def __init__(self, channel: Channel):
        self._channel = channel
        self._lock = threading.Lock()
        self._region: Region | None = None
        self._picture = np.zeros((0, 0, 4), np.uint8)
        self._has_changed = self._is_pending = False
        self._due = 0.0

    def take(self, region: Region) -> Array | None:
        """The picture if it has changed. It never waits."""
        with self._lock:
            moved = region != self._region
            picture = self._picture.copy() if self._has_changed and not moved else None
            self._region, self._has_changed = region, False
            ask = moved or (self.wanted and not self._is_pending and time.monotonic() >= self._due)
            self._is_pending |= ask
        if ask:
            self._channel.send("watch", region=region)
        return picture

    def add(self, sample: Message) -> None:
        region, part, scale = Region(*sample["region"]), Region(*sample["part"]), sample["scale"]
        pixels, shape = pixels_of(sample), (region.height * scale, region.width * scale, 4)
        with self._lock:
            self._is_pending = False
            if region != self._region:
                return
            if self._picture.shape != shape:
                self._picture = np.zeros(shape, np.uint8)
            self._picture[part.slices_within(region, scale)] = pixels
            self._has_changed = True
            self._due = time.monotonic() + max(MIN_PAUSE_SECONDS, PAUSE_PER_WORK * sample["seconds"])
