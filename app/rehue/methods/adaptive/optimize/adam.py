"""Adam (Kingma and Ba 2015) on a lattice, with each step smoothed over neighboring nodes."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from rehue.color.spaces import Array
from rehue.methods.adaptive.optimize.lattice import NODES, SHAPE

Cost = Callable[[Array], tuple[float, Array]]
"""From a lattice to a loss and its gradient."""

ADAM_BETA1, ADAM_BETA2 = 0.8, 0.95
STEP_BLUR_NODES = 0.45
RELATIVE_EPSILON = 0.3
"""Nodes whose gradient is below this share of the typical one move slowly: few colors lie near them."""
ROUGHNESS = 0.00004
"""The loss for the square of the difference between neighboring nodes: a smooth map, against a close fit."""


def _blur(nodes: int) -> Array:
    kernel = np.exp(-0.5 * (np.subtract.outer(*[np.arange(nodes)] * 2) / STEP_BLUR_NODES) ** 2)
    kernel *= kernel > 1e-6  # or products of them are denormal, and slow
    return kernel / kernel.sum(axis=0)


def _laplacian(nodes: int) -> Array:
    difference = np.diff(np.eye(nodes), axis=0)
    return difference.T @ difference


# Each operator on the lattice has a part along lightness, and a part in the plane of color.
LIGHT, YELLOW, RED = NODES
FLAT = -1, LIGHT, YELLOW * RED
LIGHT_BLUR, PLANE_BLUR = _blur(LIGHT).astype("f4"), np.kron(_blur(YELLOW), _blur(RED)).astype("f4")
LIGHT_LAPLACIAN = _laplacian(LIGHT).astype("f4")
PLANE_LAPLACIAN = (np.kron(_laplacian(YELLOW), np.eye(RED)) + np.kron(np.eye(YELLOW), _laplacian(RED))).astype("f4")


def summed(*costs: Cost) -> Cost:
    def total(lattice: Array) -> tuple[float, Array]:
        losses, gradients = zip(*(cost(lattice) for cost in costs), strict=True)
        return sum(losses), np.add.reduce(gradients)

    return total


class Schedule(NamedTuple):
    steps: int
    first_rate: float
    last_rate: float


class Adam:
    def __init__(self, start: Array):
        self.lattice = start.astype(np.float32)
        self._mean = self._mean_square = np.zeros(SHAPE, np.float32).reshape(FLAT)
        self._steps = 0

    def run(self, costs: Sequence[Cost], schedule: Schedule, pace: float = 1.0) -> None:
        """The costs take turns. `pace` scales the rates."""
        rates = np.linspace(schedule.first_rate, schedule.last_rate, schedule.steps).tolist()
        for cost, rate in zip(cycle(costs), rates):
            self._step(cost, pace * rate)

    def _step(self, cost: Cost, rate: float) -> None:
        flat = self.lattice.reshape(FLAT)
        by_roughness = 2 * ROUGHNESS * (LIGHT_LAPLACIAN @ flat + flat @ PLANE_LAPLACIAN)
        gradient = LIGHT_BLUR @ (cost(self.lattice)[1].reshape(FLAT) + by_roughness) @ PLANE_BLUR.T
        self._steps += 1
        self._mean = ADAM_BETA1 * self._mean + (1 - ADAM_BETA1) * gradient
        self._mean_square = ADAM_BETA2 * self._mean_square + (1 - ADAM_BETA2) * gradient**2
        # One scale for a node's six numbers, so that a step keeps its direction in color.
        scale = np.sqrt(self._mean_square.mean(axis=0) / (1 - ADAM_BETA2**self._steps))
        move = self._mean / (1 - ADAM_BETA1**self._steps) / (scale + RELATIVE_EPSILON * scale.mean() + 1e-5)
        self.lattice = (flat - rate * (LIGHT_BLUR.T @ move @ PLANE_BLUR)).reshape(SHAPE)
