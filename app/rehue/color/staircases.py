"""Finds a viewer's type and severity from which faint rings they can see.

A gapped ring differs from its ground along one of the three confusion directions. The staircases along
them share one Bayesian model (QUEST+, Watson 2017): each plate has the direction and contrast whose
answer will tell most. Severity shows in how much more contrast one direction needs than the others, so
the viewer's overall sensitivity is estimated too, and does not bias it.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from rehue.color.plates import Dots
from rehue.color.spaces import Array, lab_from_linear
from rehue.color.vision import WEAK_CONE, Viewer, confusion_axis
from rehue.settings import TYPES

MIN_TRIALS, MAX_TRIALS = 48, 110
MIN_CERTAINTY = 0.985
"""Between those two, the test ends once the type is this certain. Mild protans and deutans take longest."""
GAPS = {"right": 1, "down": 1j, "left": -1, "up": -1j}
RING, GAP_WIDTH = (0.38, 0.72), 0.17
GRAY, LIGHTNESS_NOISE, PAPER = 0.24, 0.28, 0.1
CONTRASTS = np.geomspace(0.012, 0.9, 54)
NORMAL_BELOW = 0.2
TEACHING_CONTRAST = len(CONTRASTS) - 5

# The hypotheses.
SEVERITIES = np.linspace(0, 1, 21)
DEFICIENT = SEVERITIES >= NORMAL_BELOW
THRESHOLDS = np.geomspace(1.2, 20, 44)  # dE
LIGHTNESS_WEIGHTS = np.array([0.15, 0.5, 1.0])  # how much lightness shows through the dots' noise
SLOPE, LAPSE_RATE, GUESS_RATE = 6.0, 0.05, 0.12  # of the Weibull psychometric function


class Plate(NamedTuple):
    pixels: Array
    gap: str


class Finding(NamedTuple):
    type: str
    severity: float
    """0 for normal vision."""
    reliable: bool
    """False if plain rings were missed in every direction."""


@cache
def directions() -> Array:
    """In linear RGB. The last two lean away from each other, since mild protans and deutans differ little."""
    protan, deutan, tritan = (confusion_axis(type) for type in TYPES.labels)
    protan, deutan = protan * np.sign(protan[0]), deutan * np.sign(deutan[0])  # toward red
    tritan = tritan * np.sign(tritan[2])  # toward blue
    axes = np.array([protan, deutan, tritan, protan - 0.3 * tritan, deutan + 0.25 * tritan])
    return axes / np.abs(axes).max(axis=1, keepdims=True)


@cache
def _likelihoods() -> Array:
    """The chance of a right answer, for every stimulus, then every type, severity, lightness weight and threshold."""
    tints = (directions()[:, None] * CONTRASTS[:, None]).reshape(-1, 3)
    sides = GRAY * (1 + np.array([tints, -tints]))
    seen = np.array(
        [
            [lab_from_linear(np.clip(Viewer(type, each).seen_linear(sides), 0, 1)) for each in SEVERITIES]
            for type in TYPES.labels
        ]
    )
    step = np.moveaxis(seen[:, :, 0] - seen[:, :, 1], 2, 0)
    visible = np.sqrt((step[..., :1] * LIGHTNESS_WEIGHTS) ** 2 + (step[..., 1:] ** 2).sum(axis=-1, keepdims=True))
    noticed = 1 - np.exp(-((visible[..., None] / THRESHOLDS) ** SLOPE))
    return (GUESS_RATE + (1 - GUESS_RATE - LAPSE_RATE) * noticed).astype(np.float32)


@cache
def _dots() -> Dots:
    return Dots(side=600, across=38)


def _in_ring(positions: Array) -> Array:
    """With the gap to the right."""
    in_gap = (positions.real > 0) & (abs(positions.imag) < GAP_WIDTH)
    return (RING[0] < abs(positions)) & (abs(positions) < RING[1]) & ~in_gap


def _entropy(chance: Array) -> Array:
    return -chance * np.log(chance) - (1 - chance) * np.log(1 - chance)


class VisionTest:
    def __init__(self, seed: int | None = None):
        self._random = np.random.default_rng(seed)
        self._likelihood = _likelihoods()
        self._posterior = np.ones(self._likelihood.shape[1:], np.float32)
        self._posterior[:, 0] *= 4  # normal vision is common
        self.answered = 0
        self.plate = self._next_plate()

    @property
    def finished(self) -> bool:
        by_viewer = self._posterior_by_viewer()
        certainty = by_viewer[:, DEFICIENT].sum(axis=1).max() + by_viewer[:, ~DEFICIENT].sum()
        return self.answered >= (MIN_TRIALS if certainty > MIN_CERTAINTY else MAX_TRIALS)

    def answer(self, gap: str | None) -> None:
        """None means "I can't see it"."""
        chance = self._likelihood[self._stimulus]
        self._posterior *= chance if gap == self.plate.gap else 1 - chance
        self._posterior /= self._posterior.sum()
        self.answered += 1
        self.plate = self._next_plate()

    def finding(self) -> Finding:
        by_viewer = self._posterior_by_viewer()
        best = int(by_viewer[:, DEFICIENT].sum(axis=1).argmax())
        mean_severity = float(by_viewer[best] @ SEVERITIES / by_viewer[best].sum())
        severity = 0.0 if by_viewer[:, ~DEFICIENT].sum() > 0.5 else round(mean_severity * 20) / 20
        threshold = THRESHOLDS[self._posterior.sum(axis=(0, 1, 2)).argmax()]
        return Finding(list(TYPES.labels)[best], severity, reliable=bool(threshold < THRESHOLDS[-2]))

    def _posterior_by_viewer(self) -> Array:
        """The probability of each type and severity."""
        return self._posterior.sum(axis=(2, 3)) / self._posterior.sum()

    def _next_plate(self) -> Plate:
        self._stimulus = self._most_informative()
        direction, contrast = divmod(self._stimulus, len(CONTRASTS))
        gap, dots = str(self._random.choice(list(GAPS))), _dots()
        sign = np.where(_in_ring(dots.positions / GAPS[gap]), 1, -1)[:, None]
        tint = sign * CONTRASTS[contrast] * directions()[direction]
        lightness = GRAY * np.exp(self._random.uniform(-LIGHTNESS_NOISE, LIGHTNESS_NOISE, sign.shape))
        return Plate(dots.draw(lightness * (1 + tint), PAPER), gap)

    def _most_informative(self) -> int:
        if self.answered < len(WEAK_CONE):  # one plain ring for each cone teaches the task
            return (len(WEAK_CONE) - 1 - self.answered) * len(CONTRASTS) + TEACHING_CONTRAST
        # The mutual information of answer and viewer. Only type and severity count, so the rest is summed out.
        posterior = self._posterior.reshape(len(TYPES.labels) * len(SEVERITIES), -1) / self._posterior.sum() + 1e-20
        of_viewer = posterior.sum(axis=1)
        by_viewer = self._likelihood.reshape(-1, *posterior.shape).swapaxes(0, 1)
        seen = (by_viewer @ posterior[..., None])[..., 0].T  # BLAS takes less than half of einsum's time
        return int((_entropy(seen.sum(axis=1)) - _entropy(seen / of_viewer) @ of_viewer).argmax())
