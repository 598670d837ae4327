"""The terms of the energy. Given how a batch's colors now look, each returns its cost and the gradient over Lab."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rehue.color.metrics import CLEAR
from rehue.color.spaces import Array, smoothstep
from rehue.methods.adaptive.batches import Batch
from rehue.methods.adaptive.optimize.appearance import WHITE_LIGHTNESS, length
from rehue.methods.adaptive.optimize.prices import Prices

Term = Callable[[Array], tuple[float, Array]]

# In dE, but for the hue.
INVENTED_ALLOWANCE = 2.3
POLARITY_MARGIN = 15.0
LARGE_SHIFT = 100.0
"""A shift this large costs double."""
FREE_LIGHTNESS = 10.0
SKIN_HUE = 46  # degrees in the a*b* plane
MOVABLE_CHROMA, LEAST_MOVABLE_SHARE = 6, 0.02


class Looks(NamedTuple):
    """A batch's colors, in Lab."""

    normal: Array
    before: Array
    """As the viewer sees the original."""
    at_home: Array
    expected: Array
    """What a shift is reckoned from."""
    confusion: Array
    """Per pair, from 0 to 1."""


def contrast(batch: Batch, looks: Looks, prices: Prices) -> Term:
    """Pairs should lie as far apart as normal vision sees them, up to a clear difference, and no further."""
    normal, before = length(batch.steps(looks.normal)), length(batch.steps(looks.before))
    wanted = np.minimum(normal, CLEAR) + batch.overshoot * looks.confusion
    had = np.minimum(before, wanted)
    allowed = np.maximum(np.maximum(normal, before), wanted) + INVENTED_ALLOWANCE

    def term(lab: Array) -> tuple[float, Array]:
        steps = batch.steps(lab)
        apart = length(steps)
        lost, taken, invented = (np.maximum(each, 0) for each in (wanted - apart, had - apart, apart - allowed))
        mean_invented = batch.importance @ invented
        invented_price = prices.invented + prices.invented_growth * mean_invented**2
        energy = batch.importance @ (lost + batch.urgency * lost**2 + prices.taken * taken)
        energy += (2 * prices.invented + invented_price) / 3 * mean_invented  # the price's integral
        by_apart = invented_price * np.sign(invented) - prices.taken * np.sign(taken) - np.sign(lost)
        by_apart -= 2 * batch.urgency * lost
        return energy, np.array([batch.spread_to_ends(row) for row in steps * (batch.importance * by_apart / apart)])

    return term


def reversal(batch: Batch, looks: Looks, prices: Prices, hue_axis: int) -> Term:
    """Of two confused colors, the one that is bluer at home stays the bluer."""
    at_home = batch.steps(looks.at_home[hue_axis])
    side, margin = np.sign(at_home), np.minimum(np.abs(at_home), POLARITY_MARGIN)
    price = prices.reversal * batch.importance * looks.confusion

    def term(lab: Array) -> tuple[float, Array]:
        short, by_lab = np.maximum(margin - side * batch.steps(lab[hue_axis]), 0), np.zeros_like(lab)
        by_lab[hue_axis] = batch.spread_to_ends(-price * side * np.sign(short))
        return price @ short, by_lab

    return term


def shift(batch: Batch, looks: Looks, prices: Prices) -> Term:
    """Colors should look as the viewer expects."""
    # Grays cannot move, so a white page must not dilute the mean shift of what is drawn on it.
    movable = float(batch.presence @ smoothstep(0, MOVABLE_CHROMA, length(looks.normal[1:]))) + LEAST_MOVABLE_SHARE

    def term(lab: Array) -> tuple[float, Array]:
        drift = lab - looks.expected
        shifts = length(drift)
        total = batch.presence @ (shifts + shifts**2 / LARGE_SHIFT)
        price = prices.shift + prices.shift_growth * total / movable
        by_lab = drift * (price * batch.presence * (1 / shifts + 2 / LARGE_SHIFT))
        return (prices.shift + price) / 2 * total, by_lab  # the price's integral

    return term


def pallor(batch: Batch, looks: Looks, prices: Prices) -> Term:
    """Skin may warm, but must not go gray."""
    price = prices.pallor * _skin_likeness(looks.normal) * batch.presence
    seen_hue = looks.before / length(looks.before[1:])
    seen_hue[0] = 0

    def term(lab: Array) -> tuple[float, Array]:
        paled = np.maximum(np.einsum("cn,cn->n", looks.before - lab, seen_hue), 0)
        return price @ (paled - np.log1p(paled)), -seen_hue * (price * paled / (paled + 1))

    return term


def _skin_likeness(lab: Array) -> Array:
    """Near 1 for light and dark skin alike, which differ in lightness far more than in hue."""
    hue, chroma = np.degrees(np.arctan2(lab[2], lab[1])), length(lab[1:])
    not_gray, not_vivid = smoothstep(4, 9, chroma), smoothstep(42, 32, chroma)
    return smoothstep(42, 28, np.abs(hue - SKIN_HUE)) * not_gray * not_vivid


def fading(batch: Batch, looks: Looks, prices: Prices) -> Term:
    """Text and thin lines are read by their lightness, so it may only move so far."""
    headroom = np.minimum((WHITE_LIGHTNESS - looks.before[0]) / 4, FREE_LIGHTNESS)
    price = prices.fading * batch.presence

    def term(lab: Array) -> tuple[float, Array]:
        drift, by_lab = lab[0] - looks.before[0], np.zeros_like(lab)
        excess = drift - np.clip(drift, -FREE_LIGHTNESS, headroom)
        by_lab[0] = 2 * price * excess
        return price @ excess**2, by_lab

    return term
