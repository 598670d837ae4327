"""Fit a smooth color map to each picture, so that the viewer loses the least contrast for the least change.

It joins Zhu's idea of optimizing what this viewer sees with Machado's pixel pairs. The map, the energy
and the optimizer are in `rehue.methods.fitting`; this module decides when to run them.
"""

import numpy as np

from rehue.color.spaces import Array
from rehue.color.vision import Viewer
from rehue.gpu.device import Gpu
from rehue.methods.fitting import lattice
from rehue.methods.fitting.batches import Batches
from rehue.methods.fitting.descent import Descent
from rehue.methods.fitting.energy import Energy, Prices
from rehue.methods.fixed import fixed_weights
from rehue.methods.scene import SAMPLE_SIZE, Scene
from rehue.methods.table import FittedTableMethod

PRICES = Prices()
# Each phase of a fresh fit: its steps, then its first and last step size.
TRIAL = 10, 0.15, 0.08
SHAPING = 45, 0.16, 0.08
POLISH = 45, 0.08, 0.01
TRACKING_RATE = 0.03
TRACKING_STEPS_A_SECOND = 30
MOST_TRACKING_STEPS = 4
DRIFT_SECONDS = 0.15, 0.6
"""Drift is the distance between two running means of the histogram, which sensor noise barely moves."""
NOISE_DRIFT, FULL_DRIFT = 0.014, 0.06

LIGHTER = np.array([0.5, 0.5, 0.5])
VISIBLE_HUE = {
    "protan": np.array([0.15, 0.15, -0.9]),
    "deutan": np.array([0.15, 0.15, -0.9]),
    "tritan": np.array([0.7, -0.25, -0.25]),
}


def starting_maps(type: str) -> list[Array]:
    """The fixed map, then maps that send the lost opponent component to each direction that the viewer sees.

    A fit can only refine the way in which its start parts two colors, so each way must be tried.
    """
    starts = [fixed_weights(type, 1.0)]
    for hue in (1, -1):
        for light in (1, -1):
            start = np.zeros(lattice.SHAPE, np.float32)
            start[0 if type == "tritan" else 1] = (0.7 * hue * VISIBLE_HUE[type] + 0.4 * light * LIGHTER)[
                :, None, None, None
            ]
            starts.append(start)
    return starts


def fit_afresh(batches: Batches, viewer: Viewer, random: np.random.Generator) -> Descent:
    drawn = [batches.draw(random) for _ in range(8)]
    # All but the polish is done for a dichromat at every severity, so that moving the slider cannot flip the map.
    energies = [Energy(batch, viewer.dichromat, PRICES) for batch in drawn]
    trials = [Descent(start) for start in starting_maps(viewer.type)]
    for trial in trials:
        trial.run(energies[:4], *TRIAL)
    best = min(trials, key=lambda trial: sum(energy(trial.weights)[0] for energy in energies[4:6]))
    best.run(energies, *SHAPING)
    if viewer.severity < 1:
        energies = [Energy(batch, viewer, PRICES) for batch in drawn]
        best.weights *= viewer.severity
    steps, first_rate, last_rate = POLISH
    best.run(energies, steps, first_rate * viewer.severity, last_rate * viewer.severity)
    return best


class Adaptive(FittedTableMethod):
    steadiness = 0.35

    def __init__(self, gpu: Gpu, *, live: bool):
        super().__init__(gpu, live=live)
        self._viewer: Viewer | None = None

    def fit(self, scene: Scene) -> Array | None:
        viewer = Viewer.of(scene.settings)
        colors = np.sqrt(scene.sample.counts / SAMPLE_SIZE)
        if scene.restart or viewer != self._viewer:
            self._random = np.random.default_rng(0)
            self._descent = fit_afresh(Batches(scene.frame, scene.sample), viewer, self._random)
            self._viewer, self._means = viewer, np.array([colors, colors])
            return lattice.bake(self._descent.weights)

        # The step size follows how far the colors have drifted of late, so a still scene comes to rest.
        self._means += np.array([[scene.ease(seconds)] for seconds in DRIFT_SECONDS]) * (colors - self._means)
        drift = float(np.linalg.norm(self._means[0] - self._means[1]))
        unrest = min((drift - NOISE_DRIFT) / (FULL_DRIFT - NOISE_DRIFT), 1)
        if unrest <= 0:
            return None
        energy = Energy(Batches(scene.frame, scene.sample).draw(self._random), viewer, PRICES)
        for _ in range(min(max(1, round(scene.elapsed * TRACKING_STEPS_A_SECOND)), MOST_TRACKING_STEPS)):
            self._descent.step(energy, TRACKING_RATE * unrest * viewer.severity)
        return lattice.bake(self._descent.weights)


METHOD = Adaptive
