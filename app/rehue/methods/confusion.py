"""Cluster the chromaticities, then turn each cluster onto a confusion line of its own.

Milić, Hoffmann, Tómács, Novaković and Milosavljević 2015, "A Content-Dependent Naturalness-Preserving
Daltonization Method for Dichromatic and Anomalous Trichromatic Color Vision Deficiencies".
Colors here are (L*, u', v').
"""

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
from rehue.methods.scene import Scene
from rehue.methods.table import FittedTableMethod, node_colors, table_with_neutrals_pinned

CONFUSION_POINT = {"protan": 0.68 + 0.50j, "deutan": -1.22 + 0.78j, "tritan": 0.26 + 0.00j}  # figure 2, as u' + iv'
WHITE = 0.1978 + 0.4683j
# The paper's 5° for a protan, as a distance: the deutan point is three times as far away.
ADMISSIBLE_DISTANCE = np.radians(5) * abs(CONFUSION_POINT["protan"] - WHITE)
ADMISSIBLE_LIGHTNESS = 8.0
STILL_CONFUSED = 15.0  # dE
MOST_SEGMENTS = 8
SEGMENT_SPACING = 0.028
MEMBERSHIP_WIDTH = 0.014


def luv_from_srgb(srgb: Array) -> tuple[Array, Array]:
    """Lightness, and chromaticity as a complex number."""
    linear = linear_from_srgb(srgb) + 1e-4  # black has no chromaticity; this makes it white's
    x, y, z = transform(XYZ_FROM_LINEAR, linear).T
    return lab_from_linear(linear)[:, 0], (4 * x + 9j * y) / (x + 15 * y + 3 * z)


def srgb_from_luv(lightness: Array, chromaticity: Array) -> Array:
    u, v = chromaticity.real, np.maximum(chromaticity.imag, 0.05)
    y = np.where(lightness > 8, ((lightness + 16) / 116) ** 3, lightness * (3 / 29) ** 3)
    xyz = np.stack([y * 9 * u / (4 * v), y, y * (12 - 3 * u - 20 * v) / (4 * v)], axis=1)
    return srgb_from_linear(transform(LINEAR_FROM_XYZ, xyz) - 1e-4)


def segment(points: Array, weights: Array, last_centers: Array) -> tuple[Array, Array]:
    """Step 1: k-means. Returns the centers, of which the first is white, and each point's segment."""
    seeds = [WHITE]
    for center in last_centers[1:]:
        if np.abs(center - np.array(seeds)).min() > SEGMENT_SPACING / 2:
            seeds.append(center)
    while len(seeds) < MOST_SEGMENTS:
        gap = np.abs(points[:, None] - np.array(seeds)).min(axis=1)
        claim = weights * gap**2 * (gap > SEGMENT_SPACING)
        if not claim.any():
            break
        seeds.append(points[claim.argmax()])
    centers = np.array(seeds)
    for _ in range(8):
        members = np.abs(points[:, None] - centers).argmin(axis=1)[:, None] == np.arange(len(centers))
        mass = weights @ members
        centers = np.r_[WHITE, ((weights * points) @ members[:, 1:])[mass[1:] > 0] / mass[1:][mass[1:] > 0]]
    return centers, np.abs(points[:, None] - centers).argmin(axis=1)


def spread_evenly(positions: Array, freedom: Array) -> Array:
    """Eq. 5: the outermost two go as far out as they may, and each other seeks its neighbors' midpoint."""
    if len(positions) < 2:
        return positions
    order = np.argsort(positions)
    low, high = (positions - freedom)[order], (positions + freedom)[order]
    spread = np.r_[low[0], positions[order][1:-1], high[-1]]
    for _ in range(60):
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
    crowded = colored & ((distance(seen[:, None], seen) < STILL_CONFUSED).sum(axis=1) > 1)
    new_lightness = lightness.copy()
    for side in (crowded & (new_angles < 0), crowded & (new_angles >= 0)):
        new_lightness[side] = spread_evenly(lightness[side], np.full(side.sum(), ADMISSIBLE_LIGHTNESS))
    return new_lightness, new_centers


class Confusion(FittedTableMethod):
    for_dichromats = True
    steadiness = 1.0
    _centers = np.array([WHITE])
    _nodes = luv_from_srgb(node_colors())

    def fit(self, scene: Scene) -> Array:
        colors, counts = scene.sample.common_colors(400)
        lightness, points = luv_from_srgb(colors)
        # The root lets thin lines count; dark colors' chromaticity is mostly noise.
        weights = np.sqrt(counts) * np.clip(lightness / 10 - 1, 0, 1)
        self._centers, segments = segment(points, weights, self._centers[: 1 if scene.restart else None])
        totals = np.bincount(segments, counts, len(self._centers))
        mean_lightness = np.bincount(segments, counts * lightness, len(self._centers)) / np.maximum(totals, 1)
        new_lightness, new_centers = remap(mean_lightness, self._centers, Viewer.of(scene.settings).dichromat)

        # Step 3: every color moves as its center does. Membership is soft, or gradients would band.
        node_lightness, node_points = self._nodes
        closeness = -0.5 * (np.abs(self._centers[:, None] - node_points) / MEMBERSHIP_WIDTH) ** 2
        membership = np.exp(closeness - closeness.max(axis=0))
        membership /= membership.sum(axis=0)
        moved = srgb_from_luv(
            node_lightness + (new_lightness - mean_lightness) @ membership * np.minimum(node_lightness / 20, 1),
            node_points + (new_centers - self._centers) @ membership,
        )
        return table_with_neutrals_pinned(moved - node_colors())


METHOD = Confusion
