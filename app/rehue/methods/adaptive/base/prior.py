"""The colors that the steady maps are fitted to. Each function draws (2, count, 3) pairs of sRGB colors."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from rehue.color.metrics import NEIGHBORHOOD
from rehue.color.spaces import Array
from rehue.frames import Frame, pixel_pairs

ANY_HUE, REDS, GREENS = (0, 360), (-12, 25), (116, 158)  # in degrees of HSV
YELLOWS_TO_TEALS = 60, 170
"""Most scales pass through these, and there a bold map is steepest."""


def _from_hsv(hue: Array, saturation: Array, value: Array) -> Array:
    sextant = (hue[..., None] / 60 + (5, 3, 1)) % 6
    return value[..., None] * (1 - saturation[..., None] * np.clip(np.minimum(sextant, 4 - sextant), 0, 1))


def _accents(random: Generator, count: int, hues: tuple[int, int]) -> Array:
    """As saturated and as bright as designers make them."""
    value = random.triangular(0.4, 1, 1, count)
    return _from_hsv(random.uniform(*hues, count), np.minimum(random.uniform(0.35, 1.1, count), 1), value)


def _pages(random: Generator, count: int) -> Array:
    return np.where(random.random((count, 1)) < 0.5, 1, random.uniform(0, 0.16, (count, 1)))


def _tinted(random: Generator, pairs: Array) -> Array:
    """Some of the pairs as faint fills on a light or dark page, like the rows of a diff."""
    page = _pages(random, count := pairs.shape[1])
    opacity = np.where(random.random((count, 1)) < 0.3, random.uniform(0.12, 0.6, (count, 1)), 1)
    return page + opacity * (pairs - page)


def chart_pairs(random: Generator, count: int) -> Array:
    """Any two colors of an interface. One in four is a page or another gray."""
    pairs = np.array([_accents(random, count, ANY_HUE) for _ in range(2)])
    pairs = _tinted(random, pairs)
    pairs[1, ::8], pairs[1, 4::8] = _pages(random, count)[::8], random.random((count, 1))[4::8]
    return pairs


def status_pairs(random: Generator, count: int) -> Array:
    """A red, then a green."""
    return _tinted(random, np.array([_accents(random, count, hues) for hues in (REDS, GREENS)]))


def greens(random: Generator, count: int) -> Array:
    """(count, 3), from pastel to vivid."""
    pastel = np.arange(count) % 5 < 2
    saturation = random.uniform(np.where(pastel, 0.12, 0.45), np.where(pastel, 0.5, 1.15))
    value = random.uniform(np.where(pastel, 0.8, 0.25), np.where(pastel, 1, 1.1))
    return _from_hsv(random.uniform(*GREENS, count), *np.minimum([saturation, value], 1))


def scale_pairs(random: Generator, count: int) -> Array:
    """A step along a blend of two colors of neighboring hues, or of one and a gray."""
    hue = np.where(np.arange(count) % 2, random.uniform(*ANY_HUE, count), random.uniform(*YELLOWS_TO_TEALS, count))
    saturation = random.uniform(0.1, 1.15, count) + random.normal(0, 0.2, (2, count))
    value = random.triangular(0.25, 1, 1.1, count) + random.normal(0, 0.12, (2, count))
    saturation[1, ::5] = 0
    hues = np.array([hue, hue + random.uniform(-70, 70, count)])
    start, end = _from_hsv(hues, *np.clip([saturation, value], 0, 1))
    way = (end - start) / np.maximum(np.linalg.norm(end - start, axis=1, keepdims=True), 0.1)
    first = start + random.uniform(0, 0.7, (count, 1)) * (end - start)
    return np.clip([first, first + np.exp(random.uniform(np.log(0.05), np.log(0.4), (count, 1))) * way], 0, 1)


def photo_pairs(random: Generator, count: int, photos: Sequence[Frame]) -> Array:
    """Near and far pairs. Exposure, saturation and hue vary, so that a few photographs stand for all others."""
    parts = []
    for photo in photos:
        near = np.array(pixel_pairs(photo, random.normal(0, NEIGHBORHOOD * min(photo.size), (12_000, 2))))
        pairs = near[:, random.integers(near.shape[1], size=count // len(photos))]
        pairs[1, ::2] = random.permutation(pairs[1, ::2])
        parts.append(pairs)
    colors = np.concatenate(parts, axis=1)
    gray, count = colors.mean(axis=-1, keepdims=True), colors.shape[1]
    saturation, exposure, balance = (
        np.exp(random.normal(0, spread, (count, channels))) for spread, channels in ((0.25, 1), (0.25, 1), (0.06, 3))
    )
    tint = colors - gray + np.cross(colors, np.ones(3)) * random.normal(0, 0.15, (count, 1))
    return np.clip((gray + tint * saturation) * exposure * balance, 0, 1)
