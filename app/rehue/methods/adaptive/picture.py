"""Fits a smooth departure from the steady map to one picture, and then follows the picture as it changes.

It joins Zhu's idea of optimizing what this viewer sees with Machado's pixel pairs.
"""

import numpy as np

from rehue.color.spaces import Array, smoothstep
from rehue.color.vision import Viewer
from rehue.methods.adaptive.base import steady_weights
from rehue.methods.adaptive.batches import Batch, Batches, camouflage_of
from rehue.methods.adaptive.marks.pins import Pins
from rehue.methods.adaptive.optimize import lattice
from rehue.methods.adaptive.optimize.adam import Cost, Descent, Schedule, summed
from rehue.methods.adaptive.optimize.loss import Energy
from rehue.methods.adaptive.optimize.prices import PICTURE as PRICES
from rehue.methods.scene import SAMPLE_SIZE, Sample, Scene

# The phases of a fresh fit.
TRIAL = Schedule(steps=10, first_rate=0.15, last_rate=0.08)
SHAPING = Schedule(steps=45, first_rate=0.16, last_rate=0.08)
POLISH = Schedule(steps=45, first_rate=0.08, last_rate=0.01)
BATCHES = 8
TRYING, JUDGING = slice(0, 4), slice(4, 6)
"""A start is judged on batches that it was not fitted to."""

TRACKING_RATE = 0.02
TRACKING_STEPS_A_SECOND = 18
TRACKING_SECONDS, MOST_TRACKING_STEPS = 0.15, 4
"""Drawing a batch costs more than a step, so each serves a few steps."""
DRIFT_SECONDS = 0.15, 0.6
NOISE_DRIFT, FULL_DRIFT = 0.014, 0.06
STEADINESS = 0.6  # the time constant of the easing, in seconds
AT_REST = 0.01  # of a weight: half a code

PRESENT = 0.002
"""The share of a picture's colors near a node from which the map departs there freely."""
TETHER_COLORS = 600
MILDER = 0.8
# What a bolder start does to a color, for each unit of the component that the viewer loses.
LIGHTNESS_PUSH = np.full(3, 0.2)
TOWARD_YELLOW, TOWARD_RED = 0.7 * np.array([0.15, 0.15, -0.9]), 0.7 * np.array([0.7, -0.25, -0.25])


def starting_maps(type: str, batch: Batch) -> list[Array]:
    """A fit can only refine the way in which its start parts two colors, so several are tried, all of one polarity.

    They are the steady map; one that is milder on this picture's colors; and two that are bolder, and send the lost
    opponent component to lightness too.
    """
    lost, hue_push = (lattice.YELLOW_BLUE, TOWARD_RED) if type == "tritan" else (lattice.RED_GREEN, TOWARD_YELLOW)
    present = smoothstep(0, PRESENT, lattice.Basis(batch.colors).occupancy(batch.presence))
    milder = -MILDER * steady_weights(type, 1.0)
    bolder = [lattice.uniform_map(lost, hue_push + light) for light in (LIGHTNESS_PUSH, -LIGHTNESS_PUSH)]
    return [present * start for start in (0 * milder, milder, *bolder)]


def tether(sample: Sample) -> Cost:
    """Colors that the picture has little of stay at home. A mark that the census missed or misread is among them."""
    colors, counts = sample.common_colors(TETHER_COLORS)
    occupancy = lattice.Basis(colors.T.astype(np.float32)).occupancy(counts / SAMPLE_SIZE)
    price = (PRICES.straying_if_rare * smoothstep(PRESENT, 0, occupancy)).astype(np.float32)
    return lambda weights: (float((price * weights**2).sum()), 2 * price * weights)


class Drift:
    """The distance between a fast and a slow running mean of the histogram, which sensor noise barely moves."""

    def __init__(self, scene: Scene):
        self._means = np.array([self._histogram(scene)] * len(DRIFT_SECONDS))

    def unrest(self, scene: Scene) -> float:
        """Takes in the next scene. 0 if the colors have been still of late, and at most 1."""
        eases = np.array([[scene.ease(seconds)] for seconds in DRIFT_SECONDS])
        self._means += eases * (self._histogram(scene) - self._means)
        drift = np.linalg.norm(self._means[0] - self._means[1])
        return float(np.clip((drift - NOISE_DRIFT) / (FULL_DRIFT - NOISE_DRIFT), 0, 1))

    @staticmethod
    def _histogram(scene: Scene) -> Array:
        return np.sqrt(scene.sample.counts / SAMPLE_SIZE)


class PictureFit:
    """`pins`, if any, holds the marks to their places."""

    def __init__(self, scene: Scene, viewer: Viewer, pins: Pins | None):
        self._viewer, self._drift, self._random = viewer, Drift(scene), np.random.default_rng(0)
        self._camouflage, self._untracked = camouflage_of(scene.frame), 0.0
        drawn = self._draw(scene, BATCHES)
        # All but the polish is done for a dichromat at every severity, so that moving the slider cannot flip the map.
        costs = self._costs_of(drawn, scene, viewer.dichromat, pins)
        trials = [Descent(start, PRICES) for start in starting_maps(viewer.type, drawn[0])]
        for trial in trials:
            trial.run(costs[TRYING], TRIAL)
        self._descent = best = min(trials, key=lambda trial: sum(cost(trial.weights)[0] for cost in costs[JUDGING]))
        best.run(costs, SHAPING)
        if viewer.severity < 1:
            costs = self._costs_of(drawn, scene, viewer, pins)
            best.weights *= viewer.severity
        best.run(costs, POLISH.scaled(viewer.severity**2))
        self.weights = best.weights
        """Eased toward the last fitted ones."""

    def follow(self, scene: Scene, pins: Pins | None) -> bool:
        """Returns whether the weights moved. The step size follows the unrest, so a still scene comes to rest."""
        unrest, self._untracked = self._drift.unrest(scene), self._untracked + scene.elapsed
        if unrest and self._untracked >= TRACKING_SECONDS:
            (cost,) = self._costs_of(self._draw(scene, 1), scene, self._viewer, pins)
            for _ in range(min(round(self._untracked * TRACKING_STEPS_A_SECOND), MOST_TRACKING_STEPS)):
                self._descent.step(cost, TRACKING_RATE * unrest * self._viewer.severity)
            self._untracked = 0.0
        gap = self._descent.weights - self.weights
        if moved := bool(np.abs(gap).max() > AT_REST):
            self.weights = self.weights + np.float32(scene.ease(STEADINESS)) * gap
        return moved

    def _draw(self, scene: Scene, count: int) -> list[Batch]:
        batches = Batches(scene.frame, scene.sample, self._camouflage)
        return [batches.draw(self._random) for _ in range(count)]

    def _costs_of(self, batches: list[Batch], scene: Scene, viewer: Viewer, pins: Pins | None) -> list[Cost]:
        prices = PRICES.emboldened(self._camouflage).at_a_desk(pins.on_screen if pins else 0.0)
        home, tethered = steady_weights(viewer.type, viewer.severity), tether(scene.sample)
        return [summed(Energy(batch, viewer, prices, home), tethered, *[pins] if pins else []) for batch in batches]
