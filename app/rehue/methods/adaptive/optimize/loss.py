"""What a color map costs this viewer. Differences are in dE00, unless they are said to be in CIELAB."""

from typing import NamedTuple

import numpy as np

from rehue.color.metrics import CLEAR
from rehue.color.spaces import Array
from rehue.color.vision import NORMAL_VISION, Viewer
from rehue.methods.adaptive.optimize.appearance import Appearance, length
from rehue.methods.adaptive.optimize.lattice import Basis

CLEAR_DE = 20.0
"""Colors this far apart need no more help."""
KEPT_CONTRAST = 0.9
"""A pair is harmed if it keeps less than this share of what the viewer had."""
MAX_SLOPE, NOISE_DE = 1.3, 0.7
"""A pair may end this many times as far apart as anyone saw it, plus the noise."""
DE_PER_RGB = 40.0
"""What a unit of sRGB is worth along a typical scale. Where the eye sees less than that, a map may be steeper."""
STEP_DE, KEPT_LIGHTNESS = 8.0, 0.6
"""Colors about this close may be neighbors on a scale, and keep this share of their step in lightness."""
NATURAL_HUE_PER_SHIFT = 300.0
PALING = 0.8
"""The radians of hue that are as bad as losing all chroma."""
GRAYISH_TINT = 0.06
"""In sRGB. Nearer to gray than this, a color has less and less of a hue to keep."""
LARGE_SHIFT = 60.0
"""A shift this large, in CIELAB, costs double."""
FREE_LIGHTNESS = 3.0
"""The L* by which a look may pass both what the viewer had and what normal vision has."""


class LossWeights(NamedTuple):
    dimming: float = 1.0
    """A pair's lost contrast in CIELAB, which unlike CIEDE2000 values a photograph's vividness. This is the unit."""
    confusion: float = 0.01
    """The square of its lost contrast: confused pairs, against those that are only dimmed."""
    harm: float = 0.3
    """Lost contrast counts this much more if the viewer had it: no harm, against help."""
    steepness: float = 0.7
    """The square of a pair's excess over MAX_SLOPE: no bands or halos, against contrast."""
    lightness_order: float = 3.0
    """A step of a scale that runs backward in lightness, against contrast from lightness."""
    polarity: float = 0.3
    """Confused colors that part the other way than greens bluer than reds: a rule to learn, against contrast."""
    shift: float = 0.03
    """A look that is other than it was: familiar colors, against contrast."""
    lightness: float = 0.008
    """The square of a shift beyond FREE_LIGHTNESS: readable words and shapes, against contrast from lightness."""
    rgb_change: float = 2.0
    """The square of the change in sRGB, or grass would turn orange wherever the viewer cannot tell."""
    hue_change: float = 0.0
    """The square of the angle by which the hue turns, and of paling: colors' names, against contrast."""
    figure: float = 0.0
    """A step on the axis that the viewer loses, missing from the one that they keep: a plate's figure, against all."""

    def for_style(self, style: str) -> "LossWeights":
        natural = self._replace(hue_change=NATURAL_HUE_PER_SHIFT * self.shift, polarity=0.0)
        return natural if style == "natural" else self


class Batch(NamedTuple):
    """Colors, and the pairs of them whose contrast matters."""

    colors: Array
    presence: Array
    """For each color, how much its change matters."""
    first: Array
    second: Array
    importance: Array

    @classmethod
    def of_pairs(cls, pairs: Array, weight: float = 1.0) -> "Batch":
        """From (2, N, 3) colors, all pairs alike."""
        count = pairs.shape[1]
        colors, share = np.ascontiguousarray(pairs.reshape(-1, 3).T, np.float32), np.float32(weight / count)
        first = np.arange(count)
        return cls(colors, np.full(2 * count, share / 2), first, first + count, np.full(count, share))

    def steps(self, values: Array) -> Array:
        """Within each pair, from a value for each color."""
        return values.take(self.first, axis=-1) - values.take(self.second, axis=-1)

    def pull_back(self, by_steps: Array) -> Array:
        """The transpose of `steps`."""
        count = len(self.presence)
        rows = [np.bincount(self.first, row, count) - np.bincount(self.second, row, count) for row in by_steps]
        return np.array(rows, np.float32)


class Loss:
    """Called with a lattice, it gives that map's cost on the batch, and the gradient."""

    def __init__(self, batch: Batch, viewer: Viewer, weights: LossWeights, learned: Array | None = None):
        """With `learned`, a lattice, the viewer expects colors as that map shows them, and not as they were."""
        self._batch, self._viewer, self._weights, self._basis = batch, viewer, weights, Basis(batch.colors)
        original, seen = Appearance(batch.colors, NORMAL_VISION), Appearance(batch.colors, viewer)
        normal_steps, steps = batch.steps(original.uniform), batch.steps(seen.uniform)
        self._wanted_lab = np.minimum(length(batch.steps(original.lab)), CLEAR)
        normal, before = length(normal_steps), length(steps)
        confusion = np.clip(1 - 1.5 * before / normal, 0, 1) * np.minimum(normal / CLEAR_DE, 1)

        self._wanted = np.minimum(normal, CLEAR_DE)
        self._had = KEPT_CONTRAST * np.minimum(before, self._wanted)
        typical = DE_PER_RGB * np.linalg.norm(batch.steps(batch.colors), axis=0)
        self._allowed = MAX_SLOPE * np.maximum.reduce([normal, before, typical]) + NOISE_DE

        # Along each axis: the sign and the least size that a pair's step should have, and the price of less.
        self._signs, self._least, self._order_prices = np.zeros((3, *steps.shape), np.float32)
        lost_steps = normal_steps[3 - viewer.hue_axis]
        self._signs[0], self._signs[viewer.hue_axis] = np.sign(steps[0]), np.sign(lost_steps)
        self._least[0] = KEPT_LIGHTNESS * np.abs(steps[0])
        self._order_prices[0] = weights.lightness_order * np.exp(-np.minimum((normal / STEP_DE) ** 2 / 2, 30))
        self._order_prices[viewer.hue_axis] = weights.polarity * confusion + weights.figure
        self._least[viewer.hue_axis] = np.abs(lost_steps) * viewer.severity * bool(weights.figure)

        self._expected_change, self._expected = np.zeros_like(batch.colors), seen.lab
        if learned is not None:
            self._expected_change = self._basis.changes(learned)
            self._expected = Appearance(batch.colors + self._expected_change, viewer).lab
        dimmed = original.lab[0] - self._expected[0]
        self._free_lightness = np.minimum(dimmed, 0) - FREE_LIGHTNESS, np.maximum(dimmed, 0) + FREE_LIGHTNESS
        tint = batch.colors - batch.colors.mean(axis=0)
        tint /= np.einsum("cn,cn->n", tint, tint) + GRAYISH_TINT**2
        self._along_hue, self._across_hue = PALING * tint, np.cross(tint, np.full(3, 3**-0.5, np.float32), axis=0)

    def __call__(self, lattice: Array) -> tuple[float, Array]:
        batch, change = self._batch, self._basis.changes(lattice)
        after = Appearance(batch.colors + change, self._viewer)
        of_pairs, by_steps = self._of_pairs(batch.steps(after.uniform))
        of_dimming, by_lab_steps = self._of_dimming(batch.steps(after.lab))
        of_shifts, by_shifts = self._of_shifts(after.lab - self._expected)
        of_changes, by_changes = self._of_changes(change - self._expected_change)
        by_changes += after.pull_back(batch.pull_back(by_steps), batch.pull_back(by_lab_steps) + by_shifts)
        return float(of_pairs + of_dimming + of_shifts + of_changes), self._basis.pull_back(by_changes)

    def _of_pairs(self, steps: Array) -> tuple[float, Array]:
        weights, importance, apart = self._weights, self._batch.importance, length(steps)
        lost, taken = np.maximum(self._wanted - apart, 0), np.maximum(self._had - apart, 0)
        excess, backward = np.maximum(apart - self._allowed, 0), np.maximum(self._least - self._signs * steps, 0)
        costs = weights.confusion * lost**2 + weights.harm * taken + weights.steepness * excess**2
        costs += (self._order_prices * backward).sum(axis=0)
        by_apart = 2 * (weights.steepness * excess - weights.confusion * lost) - weights.harm * np.sign(taken)
        by_steps = steps * (by_apart / apart) - self._order_prices * self._signs * np.sign(backward)
        return importance @ costs, importance * by_steps

    def _of_dimming(self, steps: Array) -> tuple[float, Array]:
        price, apart = self._weights.dimming * self._batch.importance, length(steps)
        lost = np.maximum(self._wanted_lab - apart, 0)
        return price @ lost, steps * (-price * np.sign(lost) / apart)

    def _of_shifts(self, shifts: Array) -> tuple[float, Array]:
        weights, presence, sizes = self._weights, self._batch.presence, length(shifts)
        excess = shifts[0] - np.clip(shifts[0], *self._free_lightness)
        by_shifts = shifts * (weights.shift * (1 / sizes + 2 / LARGE_SHIFT))
        by_shifts[0] += 2 * weights.lightness * excess
        costs = weights.shift * (sizes + sizes**2 / LARGE_SHIFT) + weights.lightness * excess**2
        return presence @ costs, presence * by_shifts

    def _of_changes(self, change: Array) -> tuple[float, Array]:
        turn = (change * self._across_hue).sum(axis=0) * self._across_hue
        turn += np.minimum((change * self._along_hue).sum(axis=0), 0) * self._along_hue
        pull = self._batch.presence * (self._weights.rgb_change * change + self._weights.hue_change * turn)
        return (pull * change).sum(), 2 * pull
