"""Fit the `fixed` method's maps to a prior of colors, and write them to assets/fixed.json.

    python benchmarks/fit_fixed.py

No photograph is used. Run it again after changing the lattice or the table's axes.
"""

import json
import warnings
from pathlib import Path

import numpy as np
from skimage.color import lab2xyz

from rehue.color.spaces import LINEAR_FROM_XYZ, linear_from_srgb, srgb_from_linear
from rehue.color.vision import Viewer, confusion_axis
from rehue.methods.fitting import lattice
from rehue.methods.fitting.descent import Descent
from rehue.methods.fitting.energy import Batch, Energy, Prices
from rehue.methods.fixed import SEVERITIES
from rehue.settings import TYPES

COUNT = 4096
# A map that cannot see the picture must mostly stretch, since any turn takes contrast from some pictures.
FLAT = Prices(shift_growth=0, invented_growth=0)
PRICES = {
    "protan": FLAT._replace(shift=0.085, invented=0.02, taken=1.5),
    "deutan": FLAT._replace(shift=0.045, invented=0.05, taken=1.5),
    "tritan": FLAT._replace(shift=0.11, invented=0.1),
}
# The share of pairs that are two vivid colors on one confusion line, as in charts.
GRAPHIC_PAIRS = {"protan": 0.06, "deutan": 0.04, "tritan": 0}
WARMTH = 8  # the mean b*: most scenes lean toward yellow
# How far yellows lean toward red. A tritan's map would only turn the lean into shift.
LEAN = {"protan": 0.2, "deutan": 0.28, "tritan": 0.05}


def draw_confused(random, type, count):
    """Pairs from anywhere in the RGB cube, near the two ends of a confusion line."""
    linear = linear_from_srgb(random.random((count, 3)))
    axis = confusion_axis(type)
    limits = np.stack([-linear / axis, (1 - linear) / axis])
    ends = limits.min(axis=0).max(axis=1), limits.max(axis=0).min(axis=1)
    return srgb_from_linear(np.array([linear + (end * random.uniform(0.7, 1, count))[:, None] * axis for end in ends]))


def draw_batch(random, type):
    """Pairs of colors from scenes that range from drab to vivid, with Laplacian chroma."""
    vividness = np.exp(random.uniform(np.log(0.3), np.log(1.6), COUNT))

    def draw_chroma():
        b = random.laplace(WARMTH, 13, COUNT) * vividness
        return np.c_[random.laplace(0, 12, COUNT) * vividness * random.uniform(0.3, 1.3, COUNT) + LEAN[type] * b, b]

    first = np.c_[random.uniform(8, 97, COUNT), draw_chroma()]
    lightness = np.clip(first[:, 0] + random.laplace(0, 15, COUNT), 3, 100)
    # The partner is the same surface in other light, or lies some way toward another color.
    shaded = np.c_[lightness, first[:, 1:] * random.uniform(0, 1.3, (COUNT, 1)) + random.laplace(0, 2, (COUNT, 2))]
    other = first + (np.c_[lightness, draw_chroma()] - first) * random.uniform(0.3, 1, (COUNT, 1))
    second = np.where(random.random((COUNT, 1)) < 0.3, shaded, other)

    with warnings.catch_warnings(action="ignore"):  # of colors outside the gamut, which are clipped
        colors = srgb_from_linear(lab2xyz(np.vstack([first, second])) @ LINEAR_FROM_XYZ.T)
    graphic = round(GRAPHIC_PAIRS[type] * COUNT)
    colors[:graphic], colors[COUNT : COUNT + graphic] = draw_confused(random, type, graphic)
    # Half of them differ in lightness too, which the map must not undo.
    relit = colors[COUNT : COUNT + graphic // 2]
    relit[:] = np.clip(relit * random.uniform(0.6, 1.6, (len(relit), 1)), 0, 1)
    share = np.full(COUNT, 1 / COUNT, np.float32)
    pairs = np.arange(2 * COUNT).reshape(2, COUNT)
    return Batch(
        np.ascontiguousarray(colors.T, np.float32), np.r_[share, share] / 2, *pairs, share, 0 * share, 0 * share
    )


def fit(type):
    """From the dichromat down, so that neighboring severities part colors in the same way."""
    random = np.random.default_rng(0)
    batches = [draw_batch(random, type) for _ in range(16)]
    weights, fitted = np.zeros(lattice.SHAPE), []
    for severity in reversed(SEVERITIES):
        descent = Descent(weights * severity)
        descent.run([Energy(batch, Viewer(type, severity), PRICES[type]) for batch in batches], 400, 0.08, 0.003)
        weights = descent.weights
        fitted.insert(0, np.rint(weights * 1000).astype(int).ravel().tolist())
    return fitted


if __name__ == "__main__":
    maps = {"about": "Lattice weights in thousandths, written by benchmarks/fit_fixed.py."}
    maps |= {type: fit(type) for type in TYPES.labels}
    lines = [f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in maps.items()]
    (Path(__file__).parents[1] / "assets/fixed.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
