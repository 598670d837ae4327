"""What every method is told of a frame: a sample of its colors, the time since the last, and if it follows a cut."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rehue.color.spaces import Array
from rehue.frames import Frame, scattered
from rehue.settings import Settings

SAMPLE_SIZE = 32768  # enough to land some 80 times on a 2-pixel line across a 720p chart
BINS = 16
LONGEST_GAP = 1.0
"""Frames further apart than this many seconds are eased as if they were this far apart."""
CHANGED_PIXEL = 0.1  # in its most changed channel
ALIKE_HISTOGRAMS = 0.65  # a Bhattacharyya coefficient


@dataclass(frozen=True)
class Sample:
    """Single pixels in random order. Averaging the frame down would erase thin lines."""

    colors: Array

    @classmethod
    def of(cls, frame: Frame) -> "Sample":
        colors, visible = frame.colors_at(*scattered(frame.size, SAMPLE_SIZE))
        if visible.all():
            return cls(colors)
        return cls(np.resize(colors[visible], colors.shape))  # black, if nothing is visible

    @cached_property
    def bins(self) -> Array:
        """Each color's place in the histogram."""
        red, green, blue = (self.colors.T * (BINS - 1e-3)).astype(np.int16)
        return ((red * BINS + green) * BINS + blue).astype(np.intp)

    @cached_property
    def counts(self) -> Array:
        return np.bincount(self.bins, minlength=BINS**3)

    def mean_colors(self, bins: Array) -> Array:
        """The mean color within each of these bins."""
        sums = np.stack([np.bincount(self.bins, channel, BINS**3)[bins] for channel in self.colors.T], axis=1)
        return sums / self.counts[bins, None]

    def common_colors(self, most: int) -> tuple[Array, Array]:
        """The fullest bins' mean colors, fullest first, and their counts."""
        bins = np.argsort(-self.counts, kind="stable")[: min(most, np.count_nonzero(self.counts))]
        return self.mean_colors(bins), self.counts[bins]


@dataclass(frozen=True)
class Scene:
    frame: Frame
    sample: Sample
    settings: Settings
    elapsed: float
    """Seconds of video time since the last scene."""
    restart: bool
    """Nothing learned so far applies: this is a first frame, or follows a cut or a seek."""
    revision: int
    """Counts the changes to the frame, which a window may alter in place."""
    fringed: bool
    """It has subpixel text."""
    beside_film: bool
    """All that changes is a film, which plays on a part of a screen."""
    cut: bool = False
    """The restart is for a cut within one video, or a switch of windows, so some things may have stayed."""

    def ease(self, seconds: float) -> float:
        """How far a value with this time constant should move toward its target now."""
        return 1.0 if self.restart else 1 - math.exp(-min(self.elapsed, LONGEST_GAP) / seconds)

    def following(self, skipped: "Scene") -> "Scene":
        """This scene, for someone who never saw the one before it."""
        restarts = [each for each in (self, skipped) if each.restart]
        cut = bool(restarts) and all(each.cut for each in restarts)
        return replace(self, elapsed=self.elapsed + skipped.elapsed, restart=bool(restarts), cut=cut)


def is_cut(before: Sample, after: Sample) -> bool:
    """Did most of the colored pixels change, and to other colors?

    Motion changes pixels but not the histogram; a slow fade moves the histogram but no pixel by much.
    Grays count for little, so that a new chart on the same white page is a cut.
    """
    count = SAMPLE_SIZE // 4
    old, new = before.colors.T[:, :count], after.colors.T[:, :count]
    old_weight, new_weight = (np.ptp(channels, axis=0) ** 2 + 1e-4 for channels in (old, new))
    weight = np.maximum(old_weight, new_weight)
    if weight[np.abs(new - old).max(axis=0) > CHANGED_PIXEL].sum() < 0.5 * weight.sum():
        return False
    old_shares = np.bincount(before.bins[:count], old_weight, BINS**3) / old_weight.sum()
    new_shares = np.bincount(after.bins[:count], new_weight, BINS**3) / new_weight.sum()
    return bool(np.sqrt(old_shares * new_shares).sum() < ALIKE_HISTOGRAMS)
