"""Holds a color map to the marks' looks: softly while it is fitted, and then exactly."""

import numpy as np

from rehue.color.spaces import Array, distance, smoothstep
from rehue.methods import table
from rehue.methods.adaptive.marks.base import Marks
from rehue.methods.adaptive.optimize import lattice

EDGE_SHARES = 0.35, 0.7
"""A mark's blends with its ground are pinned too, so that its edges and its pale fills match it."""
SLACK, EDGE_SLACK = 0.0005, 0.05
"""The variance of a pin's miss, over that of the correction: where two pins disagree, an edge yields."""
REACH_NODES = 1.3, 2.2, 2.2
"""How far a correction spreads along each axis of the table. It is wide, so that it draws no band."""
MISS_WEIGHT = 3.0
"""In a picture's fit, the loss for the square of a pin's miss in sRGB: a smooth map, against the picture's contrast."""


def _hats(position: Array, nodes: int) -> Array:
    """Each node's weight in the shader's linear interpolation."""
    return np.maximum(1 - np.abs(position[:, None] * (nodes - 1) - np.arange(nodes, dtype=np.float32)), 0)


def _covariance(nodes: int, reach: float) -> Array:
    """Matérn's, of order 3/2. A Gaussian would overshoot between two pins that pull apart."""
    away = np.abs(np.subtract.outer(*[np.arange(nodes, dtype=np.float32)] * 2)) / np.float32(reach)
    return (1 + away) * np.exp(-away)


class Pins:
    def __init__(self, marks: Marks, looks: Array):
        edged = (marks.colors != marks.grounds).any(axis=1)
        ground = distance(marks.grounds[edged, None], marks.colors).argmin(axis=1) if edged.any() else []
        own = np.eye(len(looks), dtype=np.float32)
        blends = np.vstack([own, *(share * own[edged] + (1 - share) * own[ground] for share in EDGE_SHARES)])
        colors, self._changes = (blends @ marks.colors).T, (blends @ (looks - marks.colors)).T
        self._basis = lattice.Basis(colors)

        # What each pin reads of the table, and what its correction moves: along lightness, and in the plane of color.
        self._light, yellow, red = map(_hats, table.position_of(table.OPPONENTS_FROM_SRGB @ colors), table.SHAPE)
        along_light, along_yellow, along_red = map(_covariance, table.SHAPE, REACH_NODES)
        plane = yellow[:, :, None] * red[:, None]
        movable = smoothstep(*lattice.NEUTRAL_FADE, np.hypot(*table.node_opponents()[1:, 0]))
        self._plane, self._light_spread = plane.reshape(len(plane), movable.size), self._light @ along_light
        self._plane_spread = (movable * (along_yellow @ (movable * plane) @ along_red)).reshape(self._plane.shape)
        slack = np.where(np.arange(len(blends)) < len(looks), SLACK, EDGE_SLACK)
        self._overlap = (self._light @ self._light_spread.T) * (self._plane @ self._plane_spread.T) + np.diag(slack)

    def __call__(self, fitted: Array) -> tuple[float, Array]:
        """A lattice's loss, and the gradient."""
        miss = self._basis.changes(fitted) - self._changes
        return MISS_WEIGHT * float((miss**2).sum()), self._basis.pull_back(2 * MISS_WEIGHT * miss)

    def enforced(self, changes: Array, held: Array | bool = False) -> Array:
        """The table, with the smoothest correction that makes it meet the pins: a Gaussian process's mean.

        The marks that are `held` keep the looks that the table gives them.
        """
        layers = np.moveaxis(changes, -1, 0).reshape(3 * table.SHAPE[0], -1)  # so that each way is one product
        at_pins = (layers @ self._plane.T).reshape(3, table.SHAPE[0], len(self._plane))
        misses = self._changes - np.einsum("nl,cln->cn", self._light, at_pins)
        misses[:, np.flatnonzero(held)] = 0
        amounts = np.linalg.solve(self._overlap, misses.T).T.astype(np.float32)
        correction = (amounts[:, None] * self._light_spread.T).reshape(len(layers), len(self._plane))
        return np.moveaxis((layers + correction @ self._plane_spread).reshape(3, *table.SHAPE), 0, -1)
