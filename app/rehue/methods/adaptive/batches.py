"""Chooses which of a frame's colors and pairs the fit attends to.

Three groups, since each alone misses something. Pixels drawn evenly stand for the picture as a whole.
Pixels drawn in inverse proportion to their color's frequency stand for small things. Key colors, the
sharp peaks of the histogram, stand for a chart's lines, where the single closest pair decides.
"""

from typing import NamedTuple

import numpy as np

from rehue.color.metrics import NEIGHBORHOOD
from rehue.color.spaces import Array, chroma_of, lab_from_srgb, smoothstep
from rehue.frames import Frame, pixel_pairs, scattered
from rehue.methods.adaptive.optimize.prices import ATTENTION
from rehue.methods.scene import BINS, SAMPLE_SIZE, Sample

EVEN = 640
RARE = 320
KEYS = 24
DAPPLED_LIGHTNESS, DAPPLED_SHARE, COLORFUL = (9, 14), (0.05, 0.25), 15
STRAY_PIXELS = 8  # added to a bin's count, so that a few stray pixels are neither rare nor a peak


class Batch(NamedTuple):
    """Colors, how much each one's shift matters, and pairs of them whose contrast matters."""

    colors: Array
    presence: Array
    first: Array
    second: Array
    importance: Array
    urgency: Array
    """Per pair: the weight of the squared loss, which puts the worst pairs first."""
    overshoot: Array
    """Per pair: the dE wanted beyond normal vision's, if it is fully confused."""

    def steps(self, values: Array) -> Array:
        """Within each pair, from a value for each color."""
        return values.take(self.first, axis=-1) - values.take(self.second, axis=-1)

    def spread_to_ends(self, by_steps: Array) -> Array:
        """The transpose of `steps`, for one channel."""
        by_steps, count = by_steps.astype(float), len(self.presence)
        return (np.bincount(self.first, by_steps, count) - np.bincount(self.second, by_steps, count)).astype(np.float32)


def key_colors(sample: Sample) -> tuple[Array, Array]:
    """The colors that stand out from their surroundings in the histogram, and how much, 0 to 1."""
    around = np.pad(sample.counts.reshape(BINS, BINS, BINS), 1)
    around = around[:-2] + around[1:-1] + around[2:]
    around = around[:, :-2] + around[:, 1:-1] + around[:, 2:]
    around = around[:, :, :-2] + around[:, :, 1:-1] + around[:, :, 2:]
    prominence = (sample.counts / (around.ravel() + STRAY_PIXELS)) ** 3
    bins = np.argpartition(-prominence, KEYS)[:KEYS]
    bins = bins[prominence[bins] > 0]
    return sample.mean_colors(bins).T, prominence[bins]


def camouflage_of(frame: Frame) -> float:
    """1 if, as on a dot plate, most colored neighbors differ much in lightness. 0 for photographs."""
    offsets = np.random.default_rng(0).normal(0, NEIGHBORHOOD * min(frame.size), (2048, 2))
    lab = lab_from_srgb(np.array(pixel_pairs(frame, offsets)))
    colored = (chroma_of(lab) > COLORFUL).all(axis=0)
    if not colored.any():
        return 0.0
    dappling = np.median(np.abs(lab[0, colored, 0] - lab[1, colored, 0]))
    return float(smoothstep(*DAPPLED_LIGHTNESS, dappling) * smoothstep(*DAPPLED_SHARE, colored.mean()))


class Pairing(NamedTuple):
    """Some of a `Batch`'s pairs."""

    first: Array
    second: Array
    importance: Array | float
    urgency: float
    overshoot: float = 0.0


class Batches:
    def __init__(self, frame: Frame, sample: Sample, camouflage: float):
        self._overshoot = ATTENTION.overshoot + camouflage * ATTENTION.overshoot_on_plates
        self._frame, self._sample = frame, sample
        self._keys, self._prominence = key_colors(sample)
        self._rarity = np.cumsum((1 / (sample.counts + STRAY_PIXELS))[sample.bins])

    def draw(self, random: np.random.Generator) -> Batch:
        rare = self._rare_colors(random)
        colors = np.hstack([self._even_pairs(random), rare, self._keys], dtype=np.float32)
        even_presence, rare_presence = np.full(2 * EVEN, 0.5 / EVEN), np.full(RARE, ATTENTION.rare_colors / RARE)
        presence = np.r_[even_presence, rare_presence, self._prominence * ATTENTION.key_color].astype(np.float32)
        first, second, *weights = np.hstack([np.broadcast_arrays(*each) for each in self._pairings(random)])
        return Batch(colors, presence, first.astype(np.intp), second.astype(np.intp), *np.array(weights, np.float32))

    def _pairings(self, random: np.random.Generator) -> list[Pairing]:
        even, rare, keys = np.split(np.arange(2 * EVEN + RARE + len(self._prominence)), [2 * EVEN, 2 * EVEN + RARE])
        one, other = np.triu_indices(len(keys), 1)
        key_importance = ATTENTION.key_color * np.sqrt(self._prominence[one] * self._prominence[other])
        # Near pairs weigh half, and pairs from anywhere the other half.
        near = Pairing(even[:EVEN], even[EVEN:], 0.5 / EVEN, ATTENTION.worst_pairs, self._overshoot)
        far = [
            Pairing(even, random.permutation(even), 0.25 / len(even), ATTENTION.worst_pairs, self._overshoot)
            for _ in range(2)
        ]
        partners = random.permutation(rare), random.permutation(rare), even[:RARE]
        small = [
            Pairing(rare, each, ATTENTION.rare_pairs / len(partners) / RARE, ATTENTION.worst_pairs) for each in partners
        ]
        return [near, *far, *small, Pairing(keys[one], keys[other], key_importance, ATTENTION.worst_key_pairs)]

    def _rare_colors(self, random: np.random.Generator) -> Array:
        chosen = np.searchsorted(self._rarity, (np.arange(RARE) + random.random()) * self._rarity[-1] / RARE)
        return self._sample.colors.T[:, chosen]

    def _even_pairs(self, random: np.random.Generator) -> Array:
        """Pixels of the sample, then a near neighbor for each."""
        size = np.array(self._frame.size)[:, None]
        chosen = random.integers(SAMPLE_SIZE, size=EVEN)
        places = np.array([axis[chosen] for axis in scattered(self._frame.size, SAMPLE_SIZE)])
        offsets = np.rint(random.normal(0, NEIGHBORHOOD * size.min(), places.shape)).astype(np.intp)
        colors, visible = self._frame.colors_at(*np.hstack([places, np.clip(places + offsets, 0, size - 1)]))
        return np.where(visible, colors.T, np.tile(self._sample.colors.T[:, chosen], 2))
