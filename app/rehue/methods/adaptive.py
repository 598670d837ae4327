"""Fit a smooth color map to each picture, so that the viewer loses the least contrast for the least change.

It joins Zhu's idea of optimizing what this viewer sees with Machado's pixel pairs. The map, the energy
and the optimizer are in `rehue.methods.fitting`; this module decides when to run them.
"""

import numpy as np

from rehue.color.spaces import Array
from rehue.color.vision import Viewer
from rehue.methods.fitted import FittedTableMethod
from rehue.methods.fitting import lattice
from rehue.methods.fitting.batches import Batches
from rehue.methods.fitting.descent import Descent, Schedule
from rehue.methods.fitting.energy import Energy, Prices
from rehue.methods.fixed import fixed_weights
from rehue.methods.scene import SAMPLE_SIZE, Scene

PRICES = Prices()
# The phases of a fresh fit.
TRIAL = Schedule(steps=10, first_rate=0.15, last_rate=0.08)
SHAPING = Schedule(steps=45, first_rate=0.16, last_rate=0.08)
POLISH = Schedule(steps=45, first_rate=0.08, last_rate=0.01)
BATCHES = 8
TRYING, JUDGING = slice(0, 4), slice(4, 6)
"""A start is judged on batches that it was not fitted to."""

TRACKING_RATE = 0.03
TRACKING_STEPS_A_SECOND = 30
MOST_TRACKING_STEPS = 4
DRIFT_SECONDS = 0.15, 0.6
NOISE_DRIFT, FULL_DRIFT = 0.014, 0.06

# What a start does to a color, for each unit of the component that the viewer loses.
LIGHTNESS_PUSH = np.full(3, 0.2)
TOWARD_YELLOW, TOWARD_RED = 0.7 * np.array([0.15, 0.15, -0.9]), 0.7 * np.array([0.7, -0.25, -0.25])


def starting_maps(type: str) -> list[Array]:
    """The fixed map, then maps that send the lost opponent component to each direction that the viewer sees.

    A fit can only refine the way in which its start parts two colors, so each way must be tried.
    """
    lost, hue_push = (lattice.YELLOW_BLUE, TOWARD_RED) if type == "tritan" else (lattice.RED_GREEN, TOWARD_YELLOW)
    pushes = [hue * hue_push + light * LIGHTNESS_PUSH for hue in (1, -1) for light in (1, -1)]
    return [fixed_weights(type, 1.0), *(lattice.uniform_map(lost, push) for push in pushes)]


def fit_afresh(batches: Batches, viewer: Viewer, random: np.random.Generator) -> Descent:
    drawn = [batches.draw(random) for _ in range(BATCHES)]
    # All but the polish is done for a dichromat at every severity, so that moving the slider cannot flip the map.
    energies = [Energy(batch, viewer.dichromat, PRICES) for batch in drawn]
    trials = [Descent(start) for start in starting_maps(viewer.type)]
    for trial in trials:
        trial.run(energies[TRYING], TRIAL)
    best = min(trials, key=lambda trial: sum(energy(trial.weights)[0] for energy in energies[JUDGING]))
    best.run(energies, SHAPING)
    if viewer.severity < 1:
        energies = [Energy(batch, viewer, PRICES) for batch in drawn]
        best.weights *= viewer.severity
    best.run(energies, POLISH.scaled(viewer.severity))
    return best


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


class Adaptive(FittedTableMethod):
    steadiness = 0.35
    _viewer: Viewer | None = None

    def fit(self, scene: Scene) -> Array | None:
        viewer = Viewer.of(scene.settings)
        if scene.restart or viewer != self._viewer:
            self._viewer, self._drift, self._random = viewer, Drift(scene), np.random.default_rng(0)
            self._descent = fit_afresh(Batches(scene.frame, scene.sample), viewer, self._random)
        elif unrest := self._drift.unrest(scene):
            self._track(scene, viewer, unrest)
        else:
            return None
        return lattice.bake(self._descent.weights)

    def _track(self, scene: Scene, viewer: Viewer, unrest: float) -> None:
        """The step size follows the unrest, so a still scene comes to rest."""
        energy = Energy(Batches(scene.frame, scene.sample).draw(self._random), viewer, PRICES)
        for _ in range(min(max(1, round(scene.elapsed * TRACKING_STEPS_A_SECOND)), MOST_TRACKING_STEPS)):
            self._descent.step(energy, TRACKING_RATE * unrest * viewer.severity)


METHOD = Adaptive
