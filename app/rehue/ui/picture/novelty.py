"""Which changes to a screen are worth an analysis: those that bring a color, or take one away for good.

Typed text and a blinking cursor do neither. Only a change and its surroundings are looked at, so the cost
does not grow with the screen.
"""

from collections.abc import Sequence

import numpy as np

from rehue.color.spaces import Array
from rehue.frames import RgbFrame
from rehue.regions import Region
from rehue.sources.base import Change

LARGE_SHARE, LARGE_AREA = 0.02, 64 * 64
"""A change that exceeds both is always news."""
SURROUNDINGS = 96, 24  # pixels to each side, and above and below: some letters of this line and the next
GRAY = 4  # codes between the largest channel and the smallest
BITS = 4  # a channel, in a color's bin
GRAY_BIN = 2 ** (3 * BITS)
STRAY_SHARE, STRAY_PIXELS = 0.25, 12
"""Fewer than both of a change's colored pixels may be strange, as on the fringe of a subpixel letter."""
BLINK_SECONDS = 1.5
"""A color that comes back within this time was never gone."""


class Novelty:
    def __init__(self) -> None:
        self._known = np.zeros(GRAY_BIN + 1, bool)
        self._missed_at = np.full(GRAY_BIN + 1, np.inf)

    def forget(self) -> None:
        """Any color may have come or gone."""
        self._known[:], self._missed_at[:] = False, np.inf

    def is_news(self, frame: RgbFrame, changes: Sequence[Change], now: float) -> bool:
        """The frame already holds the changes."""
        whole = Region(0, 0, *frame.size)
        if sum(each.box.area for each in changes) > max(LARGE_SHARE * whole.area, LARGE_AREA):
            self.forget()
            return True
        return sum(self._brings_color(frame.pixels, whole, each, now) for each in changes) > 0

    def has_lost_color(self, now: float) -> bool:
        """True once for each loss."""
        if now - self._missed_at.min() < BLINK_SECONDS:
            return False
        missed = np.isfinite(self._missed_at)
        self._known[missed], self._missed_at[missed] = False, np.inf
        return True

    def _brings_color(self, pixels: Array, whole: Region, change: Change, now: float) -> bool:
        box = change.box
        before, after = _bins(change.before), _bins(pixels[box.slices_within(whole)])
        went, came = (each[(before != after) & (each != GRAY_BIN)] for each in (before, after))
        if not (len(went) or len(came)):
            return False
        near = box.grown(*SURROUNDINGS).overlap(whole) or box
        bins = _bins(pixels[near.slices_within(whole)])
        has = _set_of(bins)
        bins[box.slices_within(near)] = before
        self._known |= _set_of(bins)
        self._missed_at[has] = np.inf
        if len(gone := _strangers(went, has)):
            self._missed_at[gone] = now
        brought = _strangers(came, self._known)
        self._known[brought] = True
        return len(brought) > 0


def _bins(pixels: Array) -> Array:
    """Each pixel's place in a coarse histogram, in which all grays share one."""
    first, second, third = (pixels[..., channel].astype(np.int16) for channel in range(3))
    chroma = np.maximum(np.maximum(first, second), third) - np.minimum(np.minimum(first, second), third)
    dropped = 8 - BITS
    return np.where(chroma < GRAY, GRAY_BIN, (first >> dropped << BITS | second >> dropped) << BITS | third >> dropped)


def _set_of(bins: Array) -> Array:
    return np.bincount(bins.ravel(), minlength=GRAY_BIN + 1) > 0


def _strangers(bins: Array, familiar: Array) -> Array:
    """The bins that are not familiar, or none if they are only strays."""
    strange = bins[~familiar[bins]]
    return strange if len(strange) >= min(STRAY_SHARE * len(bins), STRAY_PIXELS) else strange[:0]
