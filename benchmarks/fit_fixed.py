"""Fit the `fixed` method's maps to a prior of colors, and write them to assets/fixed.json.

    python benchmarks/fit_fixed.py

The map is fitted to no photograph, but the recipes were chosen by their scores on eighteen: twelve of the Kodak
suite and six of scikit-image. Run it again after changing the lattice or the table's axes.
"""

import json
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
from skimage.color import lab2xyz

from rehue.color.spaces import LINEAR_FROM_XYZ, linear_from_srgb, srgb_from_linear
from rehue.color.vision import Viewer, confusion_axis
from rehue.methods.fitting import lattice
from rehue.methods.fitting.descent import Descent, Schedule
from rehue.methods.fitting.energy import Batch, Energy, Prices
from rehue.methods.fixed import SEVERITIES
from rehue.settings import TYPES

COUNT = 4096
SCHEDULE = Schedule(steps=400, first_rate=0.08, last_rate=0.003)
WARMTH = 8  # the mean b*: most scenes lean toward yellow


class Recipe(NamedTuple):
    drabbest: float
    """The least vividness of a scene, where 1 is usual."""
    lean: float
    """How far yellows lean toward red."""
    graphic: float
    """The share of pairs that are two vivid colors on one confusion line, as in charts."""
    shift: float
    invented: float
    taken: float

    @property
    def prices(self):
        return Prices(self.shift, 0, self.invented, 0, self.taken)


RECIPES = {
    "protan": Recipe(0.55, 0.08, 0.09, 0.027, 0.02, 4.5),
    "deutan": Recipe(0.4, 0.08, 0.012, 0.03, 0.06, 2.9),
    "tritan": Recipe(0.3, 0.0, 0, 0.12, 0.1, 0),
}


def draw_confused(random, type, count):
    """Pairs from anywhere in the RGB cube, near the two ends of a confusion line."""
    linear = linear_from_srgb(random.random((count, 3)))
    axis = confusion_axis(type)
    limits = np.stack([-linear / axis, (1 - linear) / axis])
    ends = limits.min(axis=0).max(axis=1), limits.max(axis=0).min(axis=1)
    return srgb_from_linear(np.array([linear + (end * random.uniform(0.7, 1, count))[:, None] * axis for end in ends]))


def draw_batch(random, type):
    """Pairs of colors from scenes that range from drab to vivid, with Laplacian chroma."""
    vividness = np.exp(random.uniform(np.log(RECIPES[type].drabbest), np.log(1.6), COUNT))

    def draw_chroma():
        b = random.laplace(WARMTH, 13, COUNT) * vividness
        a = random.laplace(0, 12, COUNT) * vividness * random.uniform(0.3, 1.3, COUNT)
        return np.c_[a + RECIPES[type].lean * b, b]

    first = np.c_[random.uniform(8, 97, COUNT), draw_chroma()]
    lightness = np.clip(first[:, 0] + random.laplace(0, 15, COUNT), 3, 100)
    # The partner is the same surface in other light, or lies some way toward another color.
    shaded = np.c_[lightness, first[:, 1:] * random.uniform(0, 1.3, (COUNT, 1)) + random.laplace(0, 2, (COUNT, 2))]
    other = first + (np.c_[lightness, draw_chroma()] - first) * random.uniform(0.3, 1, (COUNT, 1))
    second = np.where(random.random((COUNT, 1)) < 0.3, shaded, other)

    with warnings.catch_warnings(action="ignore"):  # of colors outside the gamut, which are clipped
        colors = srgb_from_linear(lab2xyz(np.vstack([first, second])) @ LINEAR_FROM_XYZ.T)
    graphic = round(RECIPES[type].graphic * COUNT)
    colors[:graphic], colors[COUNT : COUNT + graphic] = draw_confused(random, type, graphic)
    # Half of them differ in lightness too, which the map must not undo.
    relit = colors[COUNT : COUNT + graphic // 2]
    relit[:] = np.clip(relit * random.uniform(0.6, 1.6, (len(relit), 1)), 0, 1)
    share = np.full(COUNT, 1 / COUNT, np.float32)
    pairs = np.arange(2 * COUNT).reshape(2, COUNT)
    channels, presence, nothing = np.ascontiguousarray(colors.T, np.float32), np.r_[share, share] / 2, 0 * share
    return Batch(channels, presence, *pairs, importance=share, urgency=nothing, overshoot=nothing)


def fit(type):
    """From the dichromat down, so that neighboring severities part colors in the same way."""
    random = np.random.default_rng(0)
    batches = [draw_batch(random, type) for _ in range(16)]
    weights, fitted = np.zeros(lattice.SHAPE), []
    for severity in reversed(SEVERITIES):
        descent = Descent(weights * severity)
        descent.run([Energy(batch, Viewer(type, severity), RECIPES[type].prices) for batch in batches], SCHEDULE)
        weights = descent.weights
        fitted.insert(0, np.rint(weights * 1000).astype(int).ravel().tolist())
    return fitted


if __name__ == "__main__":
    maps = {"about": "Lattice weights in thousandths, written by benchmarks/fit_fixed.py."}
    maps |= {type: fit(type) for type in TYPES.labels}
    lines = [f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in maps.items()]
    (Path(__file__).parents[1] / "assets/fixed.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
