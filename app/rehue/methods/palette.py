"""Optimize the dominant colors for this viewer's severity, and propagate their change to all others.

Zhu, Toyoura, Go, Kashiwagi, Fujishiro, Wong and Mao 2021, "Personalized Image Recoloring for Color
Vision Deficiency Compensation". Distances are in encoded sRGB, and T is the whole simulation.
"""

from collections.abc import Callable

import numpy as np

from rehue.color.spaces import Array, distance, smoothstep
from rehue.color.vision import Viewer
from rehue.methods.fitted import FittedTableMethod, Job
from rehue.methods.scene import Sample, Scene
from rehue.methods.table import NEUTRAL_FADE, node_colors, table_with_neutrals_pinned

BETA, SIGMA, EPSILON = 0.2, 0.2, 1e-3  # eq. 11, 15
STEP = 0.01  # eq. 19
COLD_STEPS, WARM_STEPS = 300, 12
RADII = np.arange(20, 101, 10) / 255  # of similarity, up to the paper's limit
CANDIDATES, MAX_COLORS = 160, 24
GRAYS = np.linspace(0, 1, 5)[:, None] * np.ones(3)
STIFFNESS = 0.05  # of the propagation; the inverse of eq. 20's γ plays this part


def dominant_colors(sample: Sample) -> Array:
    """Merge similar colors at a growing radius, until few enough are left."""
    colors, counts = sample.common_colors(CANDIDATES)
    for radius in RADII:
        near = distance(colors[:, None], colors) < radius
        free, groups = np.ones(len(colors), bool), []
        for leader in np.argsort(-counts, kind="stable"):
            if free[leader]:
                groups.append(near[leader] & free)
                free &= ~near[leader]
        weights = np.array(groups) * counts
        counts = weights.sum(axis=1)
        colors = weights @ colors / counts[:, None]
        if len(colors) <= MAX_COLORS:
            break
    return colors


class Energy:
    """Eq. 11."""

    def __init__(self, colors: Array, viewer: Viewer):
        self._simulate = viewer.seen_srgb
        self._seen = viewer.seen_srgb(colors)
        self._alpha = np.exp(-(distance(self._seen, colors) ** 2) / (2 * np.pi * SIGMA**2)) + EPSILON  # eq. 15
        self._contrast = distance(colors[:, None], colors) ** 2  # eq. 14

    def __call__(self, recolored: Array) -> tuple[float, Array]:
        """The energy and its gradient. Eq. 17 has misprints, so this is derived anew."""
        delta = 1e-5  # the simulation's Jacobian is found by finite differences
        seen, *perturbed = self._simulate(recolored + delta * np.eye(4, 3, -1)[:, None])
        drift, apart = seen - self._seen, seen[:, None] - seen
        error = (apart**2).sum(axis=2) - self._contrast
        energy = BETA * self._alpha @ (drift**2).sum(axis=1) + (error**2).sum()  # eq. 12, 13
        gradient_in_seen = 2 * BETA * self._alpha[:, None] * drift + 8 * np.einsum("ij,ijc->ic", error, apart)
        return float(energy), np.einsum("kic,ic->ik", (np.array(perturbed) - seen) / delta, gradient_in_seen)


def descend(energy: Energy, start: Array, mobility: Array, steps: int) -> Array:
    """Eq. 19, within the gamut, and with a step that shortens whenever it would go uphill."""
    recolored, step = start, STEP
    value, gradient = energy(recolored)
    for _ in range(steps):
        trial = np.clip(recolored - step * mobility * gradient, 0, 1)
        trial_value, trial_gradient = energy(trial)
        if trial_value <= value:
            recolored, value, gradient, step = trial, trial_value, trial_gradient, min(2 * step, STEP)
        else:
            step /= 2
    return recolored


def propagation(colors: Array, changes: Array) -> Callable[[Array], Array]:
    """A smoothing spline through these changes: what eq. 20 becomes when every color is a neighbor."""
    anchors, targets = np.vstack([colors, GRAYS]), np.vstack([changes, np.zeros_like(GRAYS)])
    count = len(anchors)
    system = np.ones((count + 1, count + 1))
    system[:count, :count] = distance(anchors[:, None], anchors) - STIFFNESS * np.eye(count)
    system[count, count] = 0
    weights = np.linalg.solve(system, np.vstack([targets, np.zeros(3)]))

    def change_at(points: Array) -> Array:
        centers, spline = anchors.astype(points.dtype), weights.astype(points.dtype)
        squared = np.einsum("nc,nc->n", points, points)[:, None] - 2 * points @ centers.T + (centers**2).sum(axis=1)
        return np.sqrt(np.maximum(squared, 0)) @ spline[:count] + spline[count]

    return change_at


class Palette(FittedTableMethod):
    steadiness = 0.8
    _change_at: Callable[[Array], Array]
    _fitted_to: Scene | None = None

    def job_for(self, scene: Scene) -> Job:
        return lambda: self._fit(scene)

    def _fit(self, scene: Scene) -> Array | None:
        last, self._fitted_to = self._fitted_to, scene
        if last and last.sample is scene.sample and last.settings == scene.settings and not scene.restart:
            return None
        colors = dominant_colors(scene.sample)
        mobility = smoothstep(*NEUTRAL_FADE, np.ptp(colors, axis=1))[:, None]  # neutrals stay
        start = colors if scene.restart else np.clip(colors + mobility * self._change_at(colors), 0, 1)
        energy = Energy(colors, Viewer.of(scene.settings))
        recolored = descend(energy, start, mobility, COLD_STEPS if scene.restart else WARM_STEPS)
        self._change_at = propagation(colors, recolored - colors)
        return table_with_neutrals_pinned(self._change_at(node_colors()))


METHOD = Palette
