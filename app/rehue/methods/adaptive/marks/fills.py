"""A fill is a color that covers patches of 2 by 2 samples exactly, and is a spike among the colors around it.

A photograph's colors come in clouds, and a smooth scale's in strings, so neither has spikes.
"""

import numpy as np

from rehue.color.spaces import Array, distance, lab_from_srgb
from rehue.frames import Survey
from rehue.methods.adaptive.marks.base import GRAYISH, MAX_MARKS, PAGE
from rehue.methods.adaptive.marks.histogram import BINS, bins_around, bins_of, channels_of

SPIKE = 0.4
"""A fill's least share of the samples in its own bin of the histogram, and the bins around that."""
GRAIN_WEIGHT = 0.1  # in that share, of a sample that lies in no patch
STRAY_PATCHES = 4
DITHER, MIN_POOLED_PATCHES, MAX_POOLED = 2, 24, 256
"""A codec renders one fill as several codes, up to DITHER apart."""
SAME_LOOK_DE = 3.0
"""A fill this close to a larger one, in CIELAB, needs no look of its own."""
SCALE_STEP, SCALE_STEPS, LIKE_SIZE = 0.12, 2, 8
"""A fill with more than this many others of like size, this close in sRGB, is a step of a scale."""


def find_fills(survey: Survey, corners: Array, bins: Array) -> tuple[Array, Array]:
    """Their codes, and how many patches they fill; the largest first."""
    right, below, across = survey.codes[:-1:2, 1::2], survey.codes[1::2, :-1:2], survey.codes[1::2, 1::2]
    flat = (corners == right) & (corners == below) & (corners == across)
    found, patches = np.unique(corners[flat], return_counts=True)
    if has_page := patches.max(initial=0) > PAGE * corners.size:
        found, patches = _pooled(found, patches)
    around, spikes = bins_around(found, 1), np.zeros(len(found), bool)
    grain = GRAIN_WEIGHT * np.bincount(bins[~flat], minlength=BINS)[around].sum(axis=1)
    if has_page:  # there, a gray dot has the color of black words' edges
        grain *= np.ptp(survey.decode(channels_of(found)), axis=1) > GRAYISH
    else:
        grain += STRAY_PATCHES
    for _ in range(2):  # a pale tint stands out only once the white beside it is set aside
        rest = np.bincount(bins_of(found), patches * ~spikes, BINS)[around].sum(axis=1)
        spikes |= patches >= SPIKE * (rest + grain)
    largest = np.flatnonzero(spikes)[np.argsort(-patches[spikes], kind="stable")[: 4 * MAX_MARKS]]
    colors = survey.decode(channels_of(found[largest]))
    lab = lab_from_srgb(colors)
    repeats = np.tril(distance(lab[:, None], lab) < SAME_LOOK_DE, -1).any(axis=1)
    kept = largest[~repeats & ~are_steps(colors, patches[largest])][:MAX_MARKS]
    return found[kept], patches[kept]


def _pooled(found: Array, patches: Array) -> tuple[Array, Array]:
    """Each common code gives its patches to the commonest one next to it."""
    count = min(max(np.count_nonzero(patches >= MIN_POOLED_PATCHES), 1), MAX_POOLED)
    common = np.argsort(-patches, kind="stable")[:count]
    channels = channels_of(found[common]).T.astype(np.int16)
    next_to = np.abs(channels[:, :, None] - channels[:, None]).max(axis=0) <= DITHER
    pools = np.arange(len(found))
    pools[common] = common[next_to.argmax(axis=1)]
    pooled = np.bincount(pools, patches, len(found))
    return found[pooled > 0], pooled[pooled > 0]


def are_steps(colors: Array, sizes: Array) -> Array:
    """Each step of a scale would pull its own way, so they are left to the smooth fit. Grays are exempt."""
    colored = np.ptp(colors, axis=1) > SCALE_STEP
    apart = np.where((LIKE_SIZE * sizes > sizes[:, None]) & colored, distance(colors[:, None], colors), np.inf)
    steps = colored & ((apart < SCALE_STEP).sum(axis=1) > SCALE_STEPS)
    for _ in range(3):  # and so are its ends
        steps |= colored & (apart[:, steps] < 2 * SCALE_STEP).any(axis=1)
    return steps
