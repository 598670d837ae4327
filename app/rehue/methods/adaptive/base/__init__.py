"""The steady map, which gives each color a home. `benchmarks/fit_fixed.py` fits it once, and explains it."""

import json
from functools import cache
from importlib.resources import files

import numpy as np

from rehue.color.spaces import Array
from rehue.methods.adaptive.optimize import lattice

SEVERITIES = 0.5, 1.0
"""The ones that were fitted."""


@cache
def _fitted(type: str) -> Array:
    hundredths = json.loads((files("rehue.assets") / "steady.json").read_bytes())[type]
    return np.array(hundredths, np.float32).reshape(len(SEVERITIES), *lattice.SHAPE) / 100


def steady_weights(type: str, severity: float) -> Array:
    shares = [float(np.interp(severity, (0, *SEVERITIES), (0, *unit))) for unit in np.eye(len(SEVERITIES))]
    return np.tensordot(np.array(shares, np.float32), _fitted(type), 1)
