"""CIEDE2000, which knows that two vivid blues look alike, and what counts as confused by it.

Sharma, Wu and Dalal 2005, "The CIEDE2000 Color-Difference Formula: Implementation Notes, Supplementary Test Data,
and Mathematical Observations". The equation numbers are theirs.
"""

import numpy as np

from rehue.color.spaces import Array

LIGHTNESS_GROWTH, CHROMA_GROWTH, HUE_GROWTH = 0.015, 0.045, 0.015  # of S_L, S_C and S_H: eq. 18 to 20
CONFUSED_DE, DISTINCT_DE = 10.0, 15.0
"""A pair is confused if the viewer sees less than the first in it, and normal vision at least the second."""


def vividness(chroma: Array) -> Array:
    """The root in eq. 4 and 17: 0 for grays, and near 1 from a chroma of 40."""
    ratio = chroma / 25
    squared = ratio * ratio
    power = squared * squared * squared * ratio
    return np.sqrt(power / (power + 1))


def ciede2000(first: Array, second: Array) -> Array:
    """Between CIELAB colors, whose channels are on the last axis."""
    (light_1, a_1, b_1), (light_2, a_2, b_2) = np.moveaxis(first, -1, 0), np.moveaxis(second, -1, 0)
    stretch = 1.5 - 0.5 * vividness((np.sqrt(a_1 * a_1 + b_1 * b_1) + np.sqrt(a_2 * a_2 + b_2 * b_2)) / 2)
    a_1, a_2 = a_1 * stretch, a_2 * stretch
    chroma_1, chroma_2 = np.sqrt(a_1 * a_1 + b_1 * b_1), np.sqrt(a_2 * a_2 + b_2 * b_2)
    chroma, product = (chroma_1 + chroma_2) / 2, chroma_1 * chroma_2
    hue_step = np.copysign(np.sqrt(2 * np.maximum(product - a_1 * a_2 - b_1 * b_2, 0)), a_1 * b_2 - b_1 * a_2)  # eq. 11
    hue = np.arctan2(b_1 * chroma_2 + b_2 * chroma_1, a_1 * chroma_2 + a_2 * chroma_1)  # eq. 14, from -π to π

    degree = np.pi / 180
    hue_weight = 1 - 0.17 * np.cos(hue - 30 * degree) + 0.24 * np.cos(2 * hue)  # T, eq. 15
    hue_weight += 0.32 * np.cos(3 * hue + 6 * degree) - 0.2 * np.cos(4 * hue - 63 * degree)
    from_middle = ((light_1 + light_2) / 2 - 50) ** 2
    by_light = (light_2 - light_1) / (1 + LIGHTNESS_GROWTH * from_middle / np.sqrt(20 + from_middle))
    by_chroma = (chroma_2 - chroma_1) / (1 + CHROMA_GROWTH * chroma)
    by_hue = hue_step / (1 + HUE_GROWTH * chroma * hue_weight)
    among_blues = np.exp(-np.minimum(((hue / degree + 85) / 25) ** 2, 30))  # bounded, since denormals are slow
    rotation = -2 * vividness(chroma) * np.sin(60 * degree * among_blues)  # eq. 16 and 21
    return np.sqrt(by_light**2 + by_chroma**2 + by_hue**2 + rotation * by_chroma * by_hue)
