"""Fit the steady map, which is `fixed` and the start of `adaptive`, and write it to assets/steady.json.

    python benchmarks/fit_fixed.py PHOTOS

The shipped map was fitted with the even-numbered twelve photographs of the Kodak suite as PHOTOS.
Run it again after changing the lattice or the table's axes.
"""

import argparse
import json
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rehue.color.vision import Viewer
from rehue.formats.stills import one_frame_of
from rehue.methods.adaptive.base import SEVERITIES, prior
from rehue.methods.adaptive.batches import Batch
from rehue.methods.adaptive.optimize import lattice
from rehue.methods.adaptive.optimize.adam import Descent, Schedule, summed
from rehue.methods.adaptive.optimize.appearance import (
    FLARE,
    NORMAL_VISION,
    READABLE,
    WHITE_LIGHTNESS,
    Sight,
    length,
    luminance,
)
from rehue.methods.adaptive.optimize.loss import Energy
from rehue.methods.adaptive.optimize.prices import Prices

SCHEDULE, BATCHES = Schedule(steps=360, first_rate=0.12, last_rate=0.004), 16
NO_MAP = np.zeros(lattice.SHAPE, np.float32)
FREE = Prices(*[0.0] * len(Prices._fields))
DARK_PAGE, KEPT_CONTRAST, FREE_LIGHTNESS = 0.018, 0.9, 8  # the page as a luminance
POLARITY, TINT = 25, 25
"""The dE by which the two poles should differ, and by which a family should lie off the grays."""


class Recipe(NamedTuple):
    warm: dict[str, float]
    cool: dict[str, float]
    """The poles: warm families should look yellower than cool ones, or redder to a tritan."""
    sides: dict[str, float]
    """The side of the grays on which a family should lie, as a sign, and how much that matters."""
    in_order: tuple[int, int]
    """Between these hues, each should look cooler than the last."""
    interfaces: float
    """Their weight, where that of photographs is 1."""
    scales: float
    photo_prices: Prices
    interface_prices: Prices = FREE._replace(shift=0.05, invented=0.1, taken=1, unseen=2)
    compared: dict[tuple[str, str], float] = prior.COMPARED
    urgency: float = 0.12
    reversal: float = 0.2
    grayness: float = 0.2
    pages: float = 0.05
    """The price of shifting a dark page, which fills the screen."""


RED_GREEN = Recipe(
    warm={"red": 1},
    cool={"green": 1, "leaf": 1, "lime": 0.1},
    sides={"green": -1, "leaf": -1.5, "lime": 2},
    in_order=(70, 205),
    interfaces=0.15,
    scales=0.07,
    photo_prices=FREE._replace(shift=0.02, invented=0.06, taken=1.5, pallor=0.2, fading=0.1, unseen=4.5),
)
# Greens go to the blue side, which is crowded: these weights say from which neighbors they must part most.
CROWDED = prior.COMPARED | {("green", "blue"): 1, ("green", "slate"): 7}
RECIPES = {
    "protan": RED_GREEN._replace(interfaces=0.24, scales=0.1, urgency=0.22, compared=CROWDED),
    "deutan": RED_GREEN._replace(
        urgency=0.13,
        compared=CROWDED | {("green", "slate"): 8, ("leaf", "slate"): 2, ("cyan", "purple"): 4, ("green", "purple"): 6},
    ),
    "tritan": RED_GREEN._replace(
        warm={"yellow": 1, "orange": 1},
        cool={"blue": 1, "pink": 1},
        sides={"red": 1},
        in_order=(0, 0),
        photo_prices=RED_GREEN.photo_prices._replace(shift=0.05),
        interfaces=0.4,
        # To a tritan, purples and yellows are nearly gray, and greens, cyans and blues share a hue.
        compared=prior.COMPARED
        | {("purple", "gray"): 16, ("yellow", "gray"): 5, ("green", "slate"): 3}
        | {(name, "cyan"): 8 for name in ("leaf", "green", "blue")},
        urgency=0.25,
        reversal=0.02,
        pages=0,
    ),
}


def energy_of(pairs, viewer, prices, *more, urgency=0.0):
    """`pairs` is two by any number of colors."""
    share = np.full(pairs.shape[1], 1 / pairs.shape[1], np.float32)
    ends = np.arange(2 * len(share)).reshape(2, -1)
    batch = Batch(channels_first(pairs), np.r_[share, share] / 2, *ends, share, np.full_like(share, urgency), 0 * share)
    return Energy(batch, viewer, prices, NO_MAP, *more)


def differences(values):
    """Within each pair, whose first colors come before all the second ones."""
    return np.subtract(*np.split(values, 2, axis=-1))


def channels_first(pairs):
    return np.ascontiguousarray(pairs.reshape(-1, 3).T, np.float32)


def apart_by(wanted, axis, signs, price):
    """A term that wants each pair's first color this far beyond its second, along an axis of Lab."""

    def term(lab):
        short, by_lab = np.maximum(wanted - signs * differences(lab[axis]), 0), np.zeros_like(lab)
        slope = -signs * price * (np.sign(short) + short / 10)
        by_lab[axis] = np.r_[slope, -slope]
        return price @ (short + short**2 / 20), by_lab

    return term


def off_gray_by(wanted, axis, signs, price):
    """A term that wants each color this far from the grays, on one side of them."""

    def term(lab):
        short, by_lab = np.maximum(wanted - signs * lab[axis], 0), np.zeros_like(lab)
        by_lab[axis] = -signs * price * (short / 10)
        return price @ (short**2 / 20), by_lab

    return term


def readable(before):
    """A term that keeps words readable on a white page and on a dark one."""
    own, white, dark = luminance(before), 1 + FLARE, DARK_PAGE + FLARE
    limits = (
        dark * KEPT_CONTRAST * np.minimum(own / dark, READABLE),
        white / KEPT_CONTRAST / np.minimum(white / own, READABLE),
    )
    darkest, lightest = (WHITE_LIGHTNESS * np.cbrt(limit - FLARE) for limit in limits)
    darkest, lightest = (
        np.clip(darkest, before[0] - FREE_LIGHTNESS, before[0] - 3),
        np.minimum(lightest, before[0] + FREE_LIGHTNESS),
    )

    def term(lab):
        excess, by_lab = lab[0] - np.clip(lab[0], darkest, lightest), np.zeros_like(lab)
        by_lab[0] = 2 * excess / len(excess)
        return (excess**2).mean(), by_lab

    return term


def interface_energy(random, viewer, recipe):
    pairs, families = prior.interface_pairs(random, recipe.compared)
    normal, before = (Sight(channels_first(pairs), each).lab for each in (NORMAL_VISION, viewer))
    warm, cool, sides = (np.array([each.get(name, 0) for name in prior.NAMES])[families] for each in recipe[:3])
    poles, sides = warm[0] * cool[1] - warm[1] * cool[0], sides.ravel()
    apart = viewer.severity * np.minimum(POLARITY, length(differences(normal)) / 2)
    tinted = viewer.severity * np.minimum(TINT, length(normal[1:]) / 2)
    axis, pole_shares = viewer.hue_axis, np.abs(poles) / np.abs(poles).sum()
    polarity = apart_by(apart, axis, np.sign(poles), recipe.reversal * pole_shares)
    not_gray = off_gray_by(tinted, axis, np.sign(sides), 20 * recipe.grayness * np.abs(sides) / len(sides))
    return energy_of(
        pairs, viewer, recipe.interface_prices, readable(before), polarity, not_gray, urgency=recipe.urgency
    )


def scale_energy(random, viewer, recipe):
    """A scale must gain no band, and must not fold back."""
    pairs, hues = prior.scale_pairs(random)
    apart = length(differences(Sight(channels_first(pairs), NORMAL_VISION).lab))
    price = 5 * ((hues > recipe.in_order[0]) & (hues < recipe.in_order[1])) / len(hues)
    in_order = apart_by(0.15 * apart, viewer.hue_axis, 1, price)
    return energy_of(pairs, viewer, FREE._replace(invented=2, taken=1), in_order)


def weighted(weight, cost):
    return lambda weights: tuple(weight * each for each in cost(weights))


def fit(type, photos):
    """From the dichromat down, so that neighboring severities part colors in the same way."""
    recipe, weights, fitted = RECIPES[type], NO_MAP, []
    for severity in reversed(SEVERITIES):
        random, viewer, costs = np.random.default_rng(0), Viewer(type, severity), []
        for number in range(BATCHES):
            natural = prior.photo_pairs(random, photos) if number % 4 else prior.scene_pairs(random)
            interfaces = weighted(recipe.interfaces, interface_energy(random, viewer, recipe))
            scales = weighted(recipe.scales, scale_energy(random, viewer, recipe))
            pages = energy_of(
                prior.page_pairs(np.random.default_rng(number)), viewer, FREE._replace(shift=recipe.pages)
            )
            costs.append(summed(energy_of(natural, viewer, recipe.photo_prices), interfaces, scales, pages))
        descent = Descent(weights * severity, Prices(straying=0))
        descent.run(costs, SCHEDULE.scaled(severity))
        weights = descent.weights
        fitted.insert(0, np.rint(weights * 100).astype(int).ravel().tolist())
    return fitted


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("photos", type=Path)
    frames = [one_frame_of(path, print) for path in sorted(parser.parse_args().photos.iterdir())]
    maps = {"about": "Lattice weights in hundredths, written by benchmarks/fit_fixed.py."}
    maps |= {type: fit(type, frames) for type in RECIPES}
    lines = [f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in maps.items()]
    (Path(__file__).parents[1] / "assets/steady.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
