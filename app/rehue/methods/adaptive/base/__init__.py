"""The steady maps: one for each style and type of viewer, whatever is on the screen. `fit.py` makes them."""

import json
from functools import cache
from importlib.resources import files

import numpy as np

from rehue.color.spaces import Array
from rehue.color.vision import Viewer
from rehue.methods.adaptive.optimize.lattice import SHAPE, bake
from rehue.settings import Settings

STYLES = "natural", "bold"
SEVERITIES = 0.5, 1.0
"""The ones that were fitted."""
FILE = files("rehue.assets") / "steady.json"


@cache
def _fitted(style: str, type: str) -> Array:
    hundredths = json.loads(FILE.read_bytes())[f"{style} {type}"]
    return np.array(hundredths, np.float32).reshape(len(SEVERITIES), *SHAPE) / 100


def steady_lattice(viewer: Viewer, style: str) -> Array:
    shares = [float(np.interp(viewer.severity, (0, *SEVERITIES), (0, *unit))) for unit in np.eye(len(SEVERITIES))]
    return np.tensordot(np.array(shares, np.float32), _fitted(style, viewer.type), 1)


def steady_table(settings: Settings) -> Array:
    return bake(steady_lattice(Viewer.of(settings), settings.style_in_force))
