"""The family of color maps that the fit chooses from.

    change(color) = A(color) · k(color)

k is the color's two opponent components, softly limited and faded to zero at gray, so that no choice
of A can move a gray. A is a 2x3 matrix that varies smoothly over a coarse lattice in the table's
space; with so few nodes and quadratic B-splines between them, a gradient cannot band.

Arrays of colors in this package hold their channels on the first axis, which NumPy runs faster.
"""

from functools import cache

import numpy as np

from rehue.color.spaces import Array, smoothstep
from rehue.methods import table

NODES = 6, 9, 9
SHAPE = 2, 3, *NODES
"""Of a map's weights: the opponent component, the changed channel, then the lattice."""
YELLOW_BLUE, RED_GREEN = 0, 1
SOFT_LIMIT = 0.2
NEUTRAL_FADE = 0.008, 0.045


def splines(position: Array, nodes: int) -> Array:
    """Each node's weight at each position from 0 to 1."""
    away = np.abs(position * np.float32(nodes - 2) + 0.5 - np.arange(nodes, dtype=np.float32)[:, None])
    return 0.5 * np.maximum(1.5 - away, 0) ** 2 - 1.5 * np.maximum(0.5 - away, 0) ** 2


def drive(opponents: Array) -> Array:
    """k."""
    chroma = np.sqrt(opponents[1] ** 2 + opponents[2] ** 2)
    return opponents[1:] * (smoothstep(*NEUTRAL_FADE, chroma) / np.sqrt(1 + (chroma / SOFT_LIMIT) ** 2))


def uniform_map(component: int, change: Array) -> Array:
    """The weights that turn one opponent component into this change of RGB, for all colors alike."""
    weights = np.zeros(SHAPE, np.float32)
    weights[component] = change[:, None, None, None]
    return weights


class Basis:
    """The linear map from weights to the change of some given colors."""

    def __init__(self, colors: Array):
        opponents = table.OPPONENTS_FROM_SRGB @ colors
        light, yellow, red = map(splines, table.position_of(opponents), NODES)
        self._chroma = (yellow[:, None] * red).reshape(NODES[1] * NODES[2], -1)
        self._driven = drive(opponents)[:, None] * light

    def changes(self, weights: Array) -> Array:
        planes = weights.reshape(-1, len(self._chroma)) @ self._chroma
        return np.einsum("kcln,kln->cn", planes.reshape(*SHAPE[:3], -1), self._driven)

    def occupancy(self, presence: Array) -> Array:
        """How much of the colors' presence bears on each node."""
        return ((np.hypot(*self._driven) * presence) @ self._chroma.T).reshape(NODES) / SOFT_LIMIT

    def pull_back(self, by_change: Array) -> Array:
        """The transpose of `changes`: a gradient over the weights, from one over the changes."""
        planes = self._driven[:, None] * by_change[:, None]
        return (planes.reshape(-1, by_change.shape[1]) @ self._chroma.T).reshape(SHAPE)


@cache
def _at_table_nodes() -> tuple[Array, ...]:
    axes = (np.linspace(0, 1, size, dtype=np.float32) for size in table.SHAPE)
    return *map(splines, axes, NODES), drive(table.node_opponents())


def bake(weights: Array) -> Array:
    """The map as a table."""
    light, yellow, red, k = _at_table_nodes()
    planes = (yellow.T @ weights @ red).reshape(*SHAPE[:3], -1)
    matrices = (light.T @ planes).reshape(2, 3, *table.SHAPE)
    return np.moveaxis(matrices[0] * k[0] + matrices[1] * k[1], 0, -1)
