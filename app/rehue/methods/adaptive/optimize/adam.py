"""Gradient descent on a map's weights: Adam, with steps smoothed over the lattice."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from rehue.color.spaces import Array, gaussian_weights
from rehue.methods.adaptive.optimize.lattice import NODES, SHAPE
from rehue.methods.adaptive.optimize.prices import Prices

Cost = Callable[[Array], tuple[float, Array]]
"""From a map's weights to an energy and its gradient."""

MOMENTUM, MEMORY = 0.8, 0.95
SMOOTHING = 0.45
"""The width, in nodes, over which a step is spread."""
FLOOR = 0.3
"""Nodes whose gradient is below this share of the typical one move slowly: few colors lie near them."""


def _blur(nodes: int) -> Array:
    kernel = gaussian_weights(nodes, SMOOTHING)
    return kernel / kernel.sum(axis=0)


def _laplacian(nodes: int) -> Array:
    difference = np.diff(np.eye(nodes), axis=0)
    return difference.T @ difference


# Each operator on the lattice has a part along lightness, and a part in the plane of color.
LIGHT, YELLOW, RED = NODES
FLAT = -1, LIGHT, YELLOW * RED
LIGHT_BLUR, PLANE_BLUR, LIGHT_LAPLACIAN, PLANE_LAPLACIAN = (
    each.astype(np.float32)
    for each in (
        _blur(LIGHT),
        np.kron(_blur(YELLOW), _blur(RED)),
        _laplacian(LIGHT),
        np.kron(_laplacian(YELLOW), np.eye(RED)) + np.kron(np.eye(YELLOW), _laplacian(RED)),
    )
)


def summed(*costs: Cost) -> Cost:
    def total(weights: Array) -> tuple[float, Array]:
        energies, gradients = zip(*(cost(weights) for cost in costs), strict=True)
        return sum(energies), np.add.reduce(gradients)

    return total


class Schedule(NamedTuple):
    steps: int
    first_rate: float
    last_rate: float

    def scaled(self, factor: float) -> "Schedule":
        return Schedule(self.steps, factor * self.first_rate, factor * self.last_rate)


class Descent:
    """Rough weights cost extra, and so do large ones."""

    def __init__(self, start: Array, prices: Prices):
        self._prices = prices
        self.weights = start.astype(np.float32)
        self._velocity = self._power = np.zeros(SHAPE, np.float32).reshape(FLAT)
        self._steps = 0

    def step(self, energy: Cost, rate: float) -> None:
        flat = self.weights.reshape(FLAT)
        roughness = LIGHT_LAPLACIAN @ flat + flat @ PLANE_LAPLACIAN
        stiffness = 2 * (self._prices.roughness * roughness + self._prices.straying * flat)
        gradient = LIGHT_BLUR @ (energy(self.weights)[1].reshape(FLAT) + stiffness) @ PLANE_BLUR.T
        self._steps += 1
        self._velocity = MOMENTUM * self._velocity + (1 - MOMENTUM) * gradient
        self._power = MEMORY * self._power + (1 - MEMORY) * gradient**2
        # One scale for a node's six weights, so that a step keeps its direction in color.
        scale = np.sqrt(self._power.mean(axis=0) / (1 - MEMORY**self._steps))
        move = self._velocity / (1 - MOMENTUM**self._steps) / (scale + FLOOR * scale.mean() + 1e-5)
        self.weights = (flat - rate * (LIGHT_BLUR.T @ move @ PLANE_BLUR)).reshape(SHAPE)

    def run(self, energies: Sequence[Cost], schedule: Schedule) -> None:
        """The energies take turns."""
        rates = np.linspace(schedule.first_rate, schedule.last_rate, schedule.steps).tolist()
        for energy, rate in zip(cycle(energies), rates):
            self.step(energy, rate)
