"""Holds a color map to the marks' looks: softly while it is fitted, and then exactly."""

from functools import cached_property

import numpy as np

from rehue.color.spaces import Array, gaussian_weights, smoothstep
from rehue.methods import table
from rehue.methods.adaptive.marks.base import Marks
from rehue.methods.adaptive.optimize import lattice
from rehue.methods.adaptive.optimize.prices import MARKS as PRICES

EDGE_SHARE, EDGE_FIRMNESS = 0.65, 0.8
"""A mark's antialiased or smeared edge is pinned too: at this blend with its ground, and less firmly."""
REACH = 1.6, 2.88, 2.88
"""Over how many nodes a correction spreads along each axis of the table. It is wide, so that it draws no band."""
PAGE_AREA = 0.01, 0.08
SLACK = 0.004


def _hats(position: Array, nodes: int) -> Array:
    """Each node's weight in the shader's linear interpolation."""
    return np.maximum(1 - np.abs(position[:, None] * (nodes - 1) - np.arange(nodes, dtype=np.float32)), 0)


class Pins:
    """Every map here is a departure from the steady one. `moves` and `firmness` have an entry for each mark."""

    def __init__(self, marks: Marks):
        self.on_screen = float(smoothstep(*PAGE_AREA, marks.areas.sum()))
        """1 if fills make this a screen, and 0 for a photograph."""
        self._edged = (marks.colors != marks.grounds).any(axis=1)
        edges = marks.grounds + EDGE_SHARE * (marks.colors - marks.grounds)
        self._colors = np.vstack([marks.colors, edges[self._edged]], dtype=np.float32).T
        self._basis = lattice.Basis(self._colors)

    def hold(self, moves: Array, firmness: Array) -> None:
        self._moves = np.hstack([moves, EDGE_SHARE * moves[:, self._edged]])
        self._firmness = np.r_[firmness, EDGE_FIRMNESS * firmness[self._edged]].astype(np.float32)

    def __call__(self, weights: Array) -> tuple[float, Array]:
        """An energy for the fit, and its gradient."""
        miss = self._basis.changes(weights) - self._moves
        pull = PRICES.missed_pin * self._firmness * miss
        return float((pull * miss).sum()), self._basis.pull_back(2 * pull)

    def enforced(self, departure: Array) -> Array:
        """The table, with the smoothest correction that makes it meet every firm pin."""
        light, plane, light_spread, plane_spread = self._footprints
        layers = np.moveaxis(departure, -1, 0).reshape(3 * table.SHAPE[0], -1)  # so that each way is one product
        shown = np.einsum("nl,cln->cn", light, (layers @ plane.T).reshape(3, table.SHAPE[0], -1))
        slack = SLACK + (1 - self._firmness) / np.maximum(self._firmness, 1e-3)
        amounts = np.linalg.solve(self._overlap + np.diag(slack), (self._moves - shown).T).T
        correction = (amounts[:, None] * light_spread.T).reshape(len(layers), -1) @ plane_spread
        return np.moveaxis((layers + correction).reshape(3, *table.SHAPE), 0, -1)

    @cached_property
    def _overlap(self) -> Array:
        """How far each pin's correction moves each other pin."""
        light, plane, light_spread, plane_spread = self._footprints
        return (light @ light_spread.T) * (plane @ plane_spread.T)

    @cached_property
    def _footprints(self) -> tuple[Array, Array, Array, Array]:
        """The nodes that each pin reads, along lightness and in the plane of color, and those that it moves."""
        light, yellow, red = map(_hats, table.position_of(table.OPPONENTS_FROM_SRGB @ self._colors), table.SHAPE)
        along_light, along_yellow, along_red = map(gaussian_weights, table.SHAPE, REACH)
        plane = yellow[:, :, None] * red[:, None]
        movable = smoothstep(*lattice.NEUTRAL_FADE, np.hypot(*table.node_opponents()[1:, 0]))
        spread = movable * (along_yellow @ (movable * plane) @ along_red)
        return light, plane.reshape(len(light), -1), light @ along_light, spread.reshape(len(light), -1)
