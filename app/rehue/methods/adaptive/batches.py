"""Draws the pairs of pixels that the picture's fit learns from. Arrays of colors are (N, 3), until they are a batch."""

import numpy as np

from rehue.color.metrics import NEIGHBORHOOD
from rehue.color.spaces import Array, distance, dot, lab_from_srgb, smoothstep
from rehue.frames import Frame, scattered
from rehue.methods.adaptive.marks.base import Marks
from rehue.methods.adaptive.optimize.lattice import Basis
from rehue.methods.adaptive.optimize.loss import Batch
from rehue.methods.scene import BINS, SAMPLE_SIZE, Sample

PIXELS = 800  # in a batch, and a neighbor for each
RARE_SHARES = 0.08, 0.25
"""In a photograph and on a screen: the share that is drawn as if all colors were equally common, for small things."""
STRAY_PIXELS = 8  # added to a bin's count, so that a few stray pixels are not rare
PRESENT = 0.002
"""The share of a frame's pixels near a node from which the map leaves the steady one freely there."""
BLEND_ERROR = 0.035
FRINGE_STEP = 0.15
VIVID_CHROMA = 30


class Picture:
    """The part of a frame that is no mark."""

    def __init__(self, frame: Frame, sample: Sample, marks: Marks, *, fringed: bool, is_plate: bool):
        self._frame, self.sample, self._places = frame, sample, np.array(scattered(frame.size, SAMPLE_SIZE))
        self.on_screen, self.is_plate = marks.on_screen, is_plate
        bins = np.flatnonzero(sample.counts)
        colors, is_free = sample.mean_colors(bins).astype(np.float32), np.zeros(BINS**3, bool)
        is_free[bins] = ~_are_blends(colors, marks)
        self._free = np.flatnonzero(is_free[sample.bins])
        if fringed:
            left, right = (self._colors_at(self._free, np.array([[step], [0]])) for step in (-1, 1))
            self._free = self._free[distance(left, right) < FRINGE_STEP]
        counts = np.bincount(sample.bins[self._free], minlength=BINS**3)
        self._colors, self._shares = colors[counts[bins] > 0], counts[counts > 0] / np.float32(SAMPLE_SIZE)
        self.rarity = smoothstep(PRESENT, 0, Basis(self._colors.T).occupancy(self._shares)).astype(np.float32)
        """For each node of the lattice: 1 if the picture has no color near it, and 0 if enough."""
        equalized, share = 1 / (counts[sample.bins[self._free]] + STRAY_PIXELS), RARE_SHARES[self.on_screen]
        self._odds = np.cumsum((1 - share) * equalized.sum() + share * len(equalized) * equalized)

    @property
    def has_red_and_green(self) -> bool:
        _, redness, yellowness = lab_from_srgb(self._colors).T
        reds, greens = (redness > VIVID_CHROMA) & (yellowness > VIVID_CHROMA / 2), redness < -VIVID_CHROMA
        return bool(min(self._shares[reds].sum(), self._shares[greens].sum()) * SAMPLE_SIZE > STRAY_PIXELS)

    def draw(self, random: np.random.Generator) -> Batch:
        """Pairs of neighbors weigh half, and pairs from anywhere the other half."""
        chosen = self._free[np.searchsorted(self._odds, random.random(PIXELS) * self._odds[-1])]
        offsets = np.rint(random.normal(0, NEIGHBORHOOD * min(self._frame.size), (2, PIXELS))).astype(np.intp)
        near = Batch.of_pairs(np.array([self.sample.colors[chosen], self._colors_at(chosen, offsets)]))
        own = np.tile(near.first, 2)
        first, second = np.r_[near.first, own], np.r_[near.second, random.permutation(own)]
        importance = np.r_[near.importance / 2, near.importance[own] / 4]
        return near._replace(first=first, second=second, importance=importance)

    def _colors_at(self, chosen: Array, offsets: Array) -> Array:
        """Beside these pixels of the sample. Where the frame is transparent, their own."""
        places = np.clip(self._places[:, chosen] + offsets, 0, np.array(self._frame.size)[:, None] - 1)
        colors, visible = self._frame.colors_at(*places)
        return np.where(visible[:, None], colors, self.sample.colors[chosen])


def _are_blends(colors: Array, marks: Marks) -> Array:
    """Which colors lie between some mark and its ground."""
    ways, offsets = marks.colors - marks.grounds, colors[:, None] - marks.grounds
    shares = np.clip(dot(offsets, ways) / (dot(ways, ways) + 1e-6), 0, 1)
    return distance(offsets, shares[..., None] * ways).min(axis=1, initial=1) < BLEND_ERROR
