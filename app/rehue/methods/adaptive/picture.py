"""Fits a smooth map to everything that is no mark, and follows it as it changes.

It joins Zhu's idea of optimizing what this viewer sees with Machado's pixel pairs.
"""

import numpy as np

from rehue.color.spaces import Array
from rehue.color.vision import Viewer
from rehue.methods.adaptive.base import steady_lattice
from rehue.methods.adaptive.batches import Picture
from rehue.methods.adaptive.marks.pins import Pins
from rehue.methods.adaptive.optimize.adam import Adam, Cost, Schedule, summed
from rehue.methods.adaptive.optimize.loss import Loss, LossWeights
from rehue.methods.scene import SAMPLE_SIZE, Sample

PHOTOGRAPH = LossWeights()
SCREEN = LossWeights(dimming=0.2, confusion=0.14, harm=3, steepness=2, lightness_order=9, shift=0.04, lightness=0.02)
"""A chart's scale needs to be clear and no more."""
PLATE = LossWeights(figure=2, steepness=0.1, lightness_order=0.5, shift=0.004, lightness=0.002)
"""Seeing the figure is worth ten times the change."""
HARM_ALONE, HARMLESS = SCREEN._replace(dimming=0, polarity=0, shift=0, lightness=0, rgb_change=0), 0.1
FIT = Schedule(steps=64, first_rate=0.2, last_rate=0.005)
TRACKING, MAX_TRACKING_SECONDS = Schedule(steps=2, first_rate=0.16, last_rate=0.16), 0.4
"""Its rates are for each second that has passed, up to that many."""
BATCHES = 8
RARE_COLOR_WEIGHT = 0.007
"""The square of a rare node's departure from the steady map: a mark that the scan missed, against contrast."""
NEGLIGIBLE = 0.8
"""A picture whose every node is this rare needs no fit."""

DRIFT_SECONDS = 0.15, 0.6
NOISE_DRIFT, FULL_DRIFT, OTHER_PICTURE = 0.014, 0.06, 0.12
"""Distances between histograms."""


class PictureFit:
    def __init__(self, picture: Picture, pins: Pins, viewer: Viewer, style: str):
        self._viewer, self._steady, self._random = viewer, steady_lattice(viewer, style), np.random.default_rng(0)
        self._weights = (PLATE if picture.is_plate else SCREEN if picture.on_screen else PHOTOGRAPH).for_style(style)
        self._adam = Adam(self._steady)
        self._learned: Array | None = None
        if picture.on_screen and picture.rarity.min() < NEGLIGIBLE:
            self._choose_start(picture, style)
        self._adam.run(self._costs(picture, pins, BATCHES), FIT, viewer.severity)
        self._fitted_to = _histogram(picture.sample)
        self._means = np.array([self._fitted_to] * len(DRIFT_SECONDS))
        self.unrest = 0.0
        """0 if the colors have been still of late, and at most 1. Sensor noise barely raises it."""

    @property
    def lattice(self) -> Array:
        return self._adam.lattice

    @property
    def is_stale(self) -> bool:
        """It has come to rest on another picture, whose map should not depend on the way there."""
        return not self.unrest and bool(np.linalg.norm(self._means[0] - self._fitted_to) > OTHER_PICTURE)

    def notice(self, sample: Sample, seconds: float) -> None:
        """Unrest is the distance between a fast and a slow running mean of the histogram."""
        self._means += -np.expm1(-seconds / np.c_[list(DRIFT_SECONDS)]) * (_histogram(sample) - self._means)
        drift = np.linalg.norm(self._means[0] - self._means[1])
        self.unrest = float(np.clip((drift - NOISE_DRIFT) / (FULL_DRIFT - NOISE_DRIFT), 0, 1))

    def follow(self, picture: Picture, pins: Pins, seconds: float) -> None:
        """The step size follows the unrest, so a still scene comes to rest."""
        pace = self.unrest * self._viewer.severity * min(seconds, MAX_TRACKING_SECONDS)
        self._adam.run(self._costs(picture, pins, 1), TRACKING, pace)

    def _choose_start(self, picture: Picture, style: str) -> None:
        """Doing nothing is a candidate: a scale that the steady map would harm starts from its own colors.

        But reds and greens may be marks that compression has hidden from the scan, so they keep their bold looks.
        """
        untouched, judge = self._steady * picture.rarity, Loss(picture.draw(self._random), self._viewer, HARM_ALONE)
        harms = judge(self._steady)[0] > judge(untouched)[0] + HARMLESS
        if style == "bold" and (picture.has_red_and_green or not harms):
            self._learned = self._steady
        elif harms:
            self._adam = Adam(untouched)

    def _costs(self, picture: Picture, pins: Pins, count: int) -> list[Cost]:
        """None at all, if the frame has hardly any color but its marks."""
        if picture.rarity.min() >= NEGLIGIBLE:
            return []

        def straying(lattice: Array) -> tuple[float, Array]:
            pull = RARE_COLOR_WEIGHT * picture.rarity * (lattice - self._steady)
            return float((pull * (lattice - self._steady)).sum()), 2 * pull

        losses = (Loss(picture.draw(self._random), self._viewer, self._weights, self._learned) for _ in range(count))
        return [summed(loss, straying, pins) for loss in losses]


def _histogram(sample: Sample) -> Array:
    return np.sqrt(sample.counts / SAMPLE_SIZE)
