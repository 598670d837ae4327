"""Fit the `fixed` method's maps to a prior of colors, and write them to assets/fixed.json.

    python benchmarks/fit_fixed.py

No photograph is used. Run it again after changing the lattice or the table's axes.
"""

import json
from pathlib import Path

import numpy as np
from skimage.color import lab2xyz

from rehue.color.spaces import LINEAR_FROM_XYZ, srgb_from_linear
from rehue.color.vision import Viewer
from rehue.methods.fitting import lattice
from rehue.methods.fitting.descent import Descent
from rehue.methods.fitting.energy import URGENCY, Batch, Energy
from rehue.methods.fixed import SEVERITIES
from rehue.settings import TYPES

COUNT = 4096
CHROMA_SCALE = 12
WARMTH = 2, 6  # the mean a* and b*: most scenes lean toward yellow
PRESENCE = {"protan": 1.0, "deutan": 1.0, "tritan": 1.0}


def draw_batch(random, type):
    """Colors with uniform lightness and Laplacian chroma, each paired with a similar one and with any other."""
    lab = np.c_[random.uniform(15, 90, COUNT), random.laplace(WARMTH, CHROMA_SCALE, (COUNT, 2))]
    similar = lab + random.laplace(0, (8, 5, 6), lab.shape)
    colors = srgb_from_linear(lab2xyz(np.vstack([lab, similar])) @ LINEAR_FROM_XYZ.T)
    own = np.arange(COUNT)
    ones = np.ones(2 * COUNT, np.float32)
    return Batch(
        colors=np.ascontiguousarray(colors.T, np.float32),
        presence=ones * PRESENCE[type] / len(ones),
        first=np.r_[own, own],
        second=np.r_[own + COUNT, random.permutation(own)],
        importance=ones / len(ones),
        urgency=ones * URGENCY,
    )


def fit(type):
    """From the dichromat down, so that neighboring severities part colors in the same way."""
    random = np.random.default_rng(0)
    batches = [draw_batch(random, type) for _ in range(16)]
    weights, fitted = np.zeros(lattice.SHAPE), []
    for severity in reversed(SEVERITIES):
        descent = Descent(weights * severity)
        descent.run([Energy(batch, Viewer(type, severity)) for batch in batches], 400, 0.04, 0.002)
        weights = descent.weights
        fitted.insert(0, np.rint(weights * 1000).astype(int).ravel().tolist())
    return fitted


if __name__ == "__main__":
    maps = {"about": "Lattice weights in thousandths, written by benchmarks/fit_fixed.py."}
    maps |= {type: fit(type) for type in TYPES.labels}
    lines = [f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in maps.items()]
    (Path(__file__).parents[1] / "assets/fixed.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
