"""Cluster the chromaticities, then turn each cluster onto a confusion line of its own.

Milić, Hoffmann, Tómács, Novaković and Milosavljević 2015, "A Content-Dependent Naturalness-Preserving
Daltonization Method for Dichromatic and Anomalous Trichromatic Color Vision Deficiencies".
Colors here are (L*, u', v').
"""

from functools import cache

import numpy as np

from rehue.color.spaces import (
    LINEAR_FROM_XYZ,
    XYZ_FROM_LINEAR,
    Array,
    distance,
    lab_from_linear,
    linear_from_srgb,
    srgb_from_linear,
    transform,
)
from rehue.color.vision import Viewer
from rehue.methods.fitted import FittedTableMethod, Job
from rehue.methods.scene import Scene
from rehue.methods.table import node_colors, table_with_neutrals_pinned

CONFUSION_POINT = {"protan": 0.68 + 0.50j, "deutan": -1.22 + 0.78j, "tritan": 0.26 + 0.00j}  # figure 2, as u' + iv'
WHITE = 0.1978 + 0.4683j
NO_CENTERS = np.empty(0, complex)
# The paper's 5° for a protan, as a distance: the deutan point is three times as far away.
ADMISSIBLE_DISTANCE = np.radians(5) * abs(CONFUSION_POINT["protan"] - WHITE)
ADMISSIBLE_LIGHTNESS = 8.0
CONFUSED_DE = 15.0
MAX_SEGMENTS = 8
SEGMENT_SPACING = 0.028
MEMBERSHIP_WIDTH = 0.014
CLUSTERED_COLORS = 400
K_MEANS_ROUNDS, RELAXATION_ROUNDS = 8, 60
FLARE = 1e-4  # black has no chromaticity; this much light gives it white's


def luv_from_srgb(srgb: Array) -> tuple[Array, Array]:
    """Lightness, and chromaticity as a complex number."""
    linear = linear_from_srgb(srgb) + FLARE
    x, y, z = transform(XYZ_FROM_LINEAR, linear).T
    return lab_from_linear(linear)[:, 0], (4 * x + 9j * y) / (x + 15 * y + 3 * z)


def srgb_from_luv(lightness: Array, chromaticity: Array) -> Array:
    u, v = chromaticity.real, np.maximum(chromaticity.imag, 0.05)
    y = np.where(lightness > 8, ((lightness + 16) / 116) ** 3, lightness * (3 / 29) ** 3)
    xyz = np.stack([y * 9 * u / (4 * v), y, y * (12 - 3 * u - 20 * v) / (4 * v)], axis=1)
    return srgb_from_linear(transform(LINEAR_FROM_XYZ, xyz) - FLARE)


def seeds_for(points: Array, weights: Array, last_centers: Array) -> Array:
    """White, the last frame's centers, then the points that lie furthest from all of those."""
    seeds = [WHITE]
    for center in last_centers:
        if np.abs(center - np.array(seeds)).min() > SEGMENT_SPACING / 2:
            seeds.append(center)
    while len(seeds) < MAX_SEGMENTS:
        gap = np.abs(points[:, None] - np.array(seeds)).min(axis=1)
        priority = weights * gap**2 * (gap > SEGMENT_SPACING)
        if not priority.any():
            break
        seeds.append(points[priority.argmax()])
    return np.array(seeds)


def segment(points: Array, weights: Array, centers: Array) -> tuple[Array, Array]:
    """Step 1: k-means. Returns the centers, of which the first stays white, and each point's segment."""

    def nearest(centers: Array) -> Array:
        return np.abs(points[:, None] - centers).argmin(axis=1)

    for _ in range(K_MEANS_ROUNDS):
        members = nearest(centers)[:, None] == np.arange(1, len(centers))
        mass, moment = weights @ members, (weights * points) @ members
        centers = np.r_[WHITE, moment[mass > 0] / mass[mass > 0]]
    return centers, nearest(centers)


def spread_evenly(positions: Array, max_move: Array) -> Array:
    """Eq. 5: the outermost two go as far out as they may, and each other seeks its neighbors' midpoint."""
    if len(positions) < 2:
        return positions
    order = np.argsort(positions)
    low, high = (positions - max_move)[order], (positions + max_move)[order]
    spread = np.r_[low[0], positions[order][1:-1], high[-1]]
    for _ in range(RELAXATION_ROUNDS):
        spread[1:-1] = np.minimum(np.maximum((spread[:-2] + spread[2:]) / 2, low[1:-1]), high[1:-1])
    return spread[np.argsort(order)]


def remap(lightness: Array, centers: Array, viewer: Viewer) -> tuple[Array, Array]:
    """Step 2: rotate about the confusion point, then part by lightness what is still confused."""
    pivot = CONFUSION_POINT[viewer.type]
    angles = np.angle((centers - pivot) / (WHITE - pivot))
    colored = np.arange(len(centers)) > 0
    new_angles = spread_evenly(angles, colored * ADMISSIBLE_DISTANCE / abs(WHITE - pivot))
    new_centers = pivot + (centers - pivot) * np.exp(1j * (new_angles - angles))

    seen = viewer.seen_lab(srgb_from_luv(lightness, new_centers))
    crowded = colored & ((distance(seen[:, None], seen) < CONFUSED_DE).sum(axis=1) > 1)
    new_lightness = lightness.copy()
    for side in (crowded & (new_angles < 0), crowded & (new_angles >= 0)):
        new_lightness[side] = spread_evenly(lightness[side], np.full(side.sum(), ADMISSIBLE_LIGHTNESS))
    return new_lightness, new_centers


def table_for(centers: Array, lightness_changes: Array, center_changes: Array) -> Array:
    """Step 3: every color moves as its center does. Membership is soft, or gradients would band."""
    lightness, points = _luv_at_nodes()
    closeness = -0.5 * (np.abs(centers[:, None] - points) / MEMBERSHIP_WIDTH) ** 2
    membership = np.exp(closeness - closeness.max(axis=0))
    membership /= membership.sum(axis=0)
    not_black = np.minimum(lightness / 20, 1)
    moved = srgb_from_luv(lightness + lightness_changes @ membership * not_black, points + center_changes @ membership)
    return table_with_neutrals_pinned(moved - node_colors())


@cache
def _luv_at_nodes() -> tuple[Array, Array]:
    return luv_from_srgb(node_colors())


class Confusion(FittedTableMethod):
    full_from_severity = 1.0
    steadiness = 1.0
    _centers = NO_CENTERS

    def job_for(self, scene: Scene) -> Job:
        return lambda: self._fit(scene)

    def _fit(self, scene: Scene) -> Array:
        colors, counts = scene.sample.common_colors(CLUSTERED_COLORS)
        lightness, points = luv_from_srgb(colors)
        # The root lets thin lines count; dark colors' chromaticity is mostly noise.
        weights = np.sqrt(counts) * np.clip(lightness / 10 - 1, 0, 1)
        seeds = seeds_for(points, weights, NO_CENTERS if scene.restart else self._centers)
        centers, segments = segment(points, weights, seeds)
        self._centers = centers
        totals = np.bincount(segments, counts, len(centers))
        mean_lightness = np.bincount(segments, counts * lightness, len(centers)) / np.maximum(totals, 1)
        new_lightness, new_centers = remap(mean_lightness, centers, Viewer.of(scene.settings).dichromat)
        return table_for(centers, new_lightness - mean_lightness, new_centers - centers)


METHOD = Confusion
