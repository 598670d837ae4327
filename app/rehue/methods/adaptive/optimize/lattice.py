"""The family of color maps that the fit chooses from.

    change(color) = A(color) · k(color)

k is the color's two opponent components, softly limited and faded to zero at gray, so that no choice
of A can move a gray. A is a 2x3 matrix that varies smoothly over a coarse lattice in the table's
space; with so few nodes and quadratic B-splines between them, a gradient cannot band.
"""

import math
from functools import cache

import numpy as np

from rehue.color.spaces import Array, smoothstep
from rehue.methods import table

NODES = 6, 9, 9
SHAPE = 2, 3, *NODES
"""Of a lattice: the opponent component, the changed channel, then the lattice."""
SOFT_LIMIT = 0.2
NEUTRAL_FADE = 0.008, 0.045


def splines(position: Array, nodes: int) -> Array:
    """Each node's weight at each position from 0 to 1."""
    away = np.abs(position * np.float32(nodes - 2) + 0.5 - np.arange(nodes, dtype=np.float32)[:, None])
    return 0.5 * np.maximum(1.5 - away, 0) ** 2 - 1.5 * np.maximum(0.5 - away, 0) ** 2


def soft_chroma(opponents: Array) -> Array:
    """k: (3, N) opponents to (2, N), zero at gray."""
    chroma = np.sqrt(opponents[1] ** 2 + opponents[2] ** 2)
    return opponents[1:] * (smoothstep(*NEUTRAL_FADE, chroma) / np.sqrt(1 + (chroma / SOFT_LIMIT) ** 2))


class Basis:
    """The linear map from a lattice to the change of some given colors."""

    def __init__(self, colors: Array):
        opponents = table.OPPONENTS_FROM_SRGB @ colors
        light, yellow, red = map(splines, table.position_of(opponents), NODES)
        self._plane = (yellow[:, None] * red).reshape(NODES[1] * NODES[2], -1)
        self._light = soft_chroma(opponents)[:, None] * light

    def changes(self, lattice: Array) -> Array:
        planes = lattice.reshape(-1, len(self._plane)) @ self._plane
        return np.einsum("kcln,kln->cn", planes.reshape(*SHAPE[:3], -1), self._light)

    def occupancy(self, presence: Array) -> Array:
        """How much of the colors' presence bears on each node."""
        return ((np.hypot(*self._light) * presence) @ self._plane.T).reshape(NODES) / SOFT_LIMIT

    def pull_back(self, by_change: Array) -> Array:
        """The transpose of `changes`: a gradient over the lattice, from one over the changes."""
        planes = self._light[:, None] * by_change[:, None]
        return (planes.reshape(math.prod(SHAPE[:3]), -1) @ self._plane.T).reshape(SHAPE)


@cache
def _at_table_nodes() -> tuple[Array, ...]:
    axes = (np.linspace(0, 1, size, dtype=np.float32) for size in table.SHAPE)
    return *map(splines, axes, NODES), soft_chroma(table.node_opponents())


def bake(lattice: Array) -> Array:
    """The map as a table."""
    light, yellow, red, k = _at_table_nodes()
    planes = (yellow.T @ lattice @ red).reshape(*SHAPE[:3], -1)
    matrices = (light.T @ planes).reshape(2, 3, *table.SHAPE)
    return np.moveaxis(matrices[0] * k[0] + matrices[1] * k[1], 0, -1)
