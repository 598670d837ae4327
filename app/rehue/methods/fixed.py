"""`adaptive`'s kind of map, fitted once to the colors of pictures in general (`benchmarks/fit_fixed.py`)."""

import json
from functools import cache
from importlib.resources import files

import numpy as np

from rehue.color.spaces import Array
from rehue.gpu.device import Uniforms
from rehue.methods.fitting import lattice
from rehue.methods.table import TableMethod
from rehue.settings import Settings

SEVERITIES = 0.5, 1.0
"""The ones that were fitted."""


@cache
def _fitted(type: str) -> Array:
    thousandths = json.loads((files("rehue.assets") / "fixed.json").read_bytes())[type]
    return np.array(thousandths, np.float32).reshape(len(SEVERITIES), *lattice.SHAPE) / 1000


def fixed_weights(type: str, severity: float) -> Array:
    shares = [float(np.interp(severity, (0, *SEVERITIES), (0, *unit))) for unit in np.eye(len(SEVERITIES))]
    return np.tensordot(np.array(shares, np.float32), _fitted(type), 1)


class Fixed(TableMethod):
    analyzes = False
    _shown_for: tuple[str, float] | None = None

    def uniforms(self, settings: Settings) -> Uniforms:
        if self._shown_for != (viewer := (settings.type, settings.severity)):
            self.show(lattice.bake(fixed_weights(*viewer)))
            self._shown_for = viewer
        return super().uniforms(settings)


METHOD = Fixed
