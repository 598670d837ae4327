"""What a color-blind viewer sees, by three published models. All of them act on linear light.

Machado, Oliveira and Fernandes 2009, "A Physiologically-based Model for Simulation of Color Vision
Deficiency". Brettel, Viénot and Mollon 1997, "Computerized simulation of color appearance for
dichromats". Viénot, Brettel and Mollon 1999, "Digital video colourmaps for checking the legibility of
displays by dichromats".
"""

import json
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from rehue.color.spaces import (
    LINEAR_FROM_XYZ,
    XYZ_FROM_LINEAR,
    Array,
    lab_from_linear,
    linear_from_srgb,
    srgb_from_linear,
    transform,
)
from rehue.settings import Settings

# Smith and Pokorny 1975, scaled as in Viénot 1999.
LMS_FROM_XYZ = np.array([[0.15514, 0.54312, -0.03286], [-0.15514, 0.45684, 0.03286], [0, 0, 0.01608]])
LINEAR_FROM_LMS = np.linalg.inv(LMS_FROM_XYZ @ XYZ_FROM_LINEAR)
WEAK_CONE = {"protan": 0, "deutan": 1, "tritan": 2}

# Spectral lights that look the same to a dichromat and to normal vision (Brettel 1997), in CIE 1931 XYZ.
_475_AND_575_NM = (0.1421, 0.1126, 1.0419), (0.8425, 0.9154, 0.0018)
_485_AND_660_NM = (0.05795, 0.1693, 0.6162), (0.1649, 0.0610, 0.0)
WHITE = np.ones(3)


class Simulation(NamedTuple):
    """One matrix for each side of a plane through the grays. Only Brettel's two differ."""

    front: Array
    back: Array
    divider: Array


def confusion_axis(type: str) -> Array:
    """The unit direction in linear RGB along which only the weak cone's response changes."""
    axis = LINEAR_FROM_LMS[:, WEAK_CONE[type]]
    return axis / np.linalg.norm(axis)


@dataclass(frozen=True)
class Viewer:
    type: str
    severity: float = 1.0
    model: str = "auto"

    @classmethod
    def of(cls, settings: Settings) -> "Viewer":
        return cls(settings.type, settings.severity, settings.model)

    @cached_property
    def dichromat(self) -> "Viewer":
        return replace(self, severity=1.0)

    @property
    def hue_axis(self) -> int:
        """Of Lab's a* and b*, the index of the one that this viewer keeps."""
        return 1 if self.type == "tritan" else 2

    @cached_property
    def simulation(self) -> Simulation:
        # Machado's model does not cover tritanopia.
        automatic = "brettel" if self.type == "tritan" else "machado"
        build = {"machado": _machado, "brettel": _brettel, "vienot": _vienot}
        return build[automatic if self.model == "auto" else self.model](self.type, self.severity)

    def seen_linear(self, linear: Array) -> Array:
        """Not clipped: the result may lie outside the gamut."""
        front, back, divider = self.simulation
        if front is back:
            return transform(front, linear)
        return np.where(transform(divider[None], linear) >= 0, transform(front, linear), transform(back, linear))

    def seen_srgb(self, srgb: Array) -> Array:
        return srgb_from_linear(self.seen_linear(linear_from_srgb(srgb)))

    def seen_lab(self, srgb: Array) -> Array:
        return lab_from_linear(np.clip(self.seen_linear(linear_from_srgb(srgb)), 0, 1))


NORMAL_VISION = Viewer("deutan", severity=0.0)


@cache
def _machado_table(type: str) -> Array:
    table = np.array(json.loads((files("rehue.assets") / "machado.json").read_bytes())[type]).reshape(-1, 3, 3)
    # The published digits leave row sums a hair off 1, which would tint grays.
    return table / table.sum(axis=2, keepdims=True)


def _machado(type: str, severity: float) -> Simulation:
    table = _machado_table(type)
    below = min(int(severity * 10), 9)
    matrix = table[below] + (severity * 10 - below) * (table[below + 1] - table[below])
    return Simulation(matrix, matrix, np.zeros(3))


def _projection(type: str, anchor: Array, severity: float) -> Array:
    """Slide colors along the confusion axis, toward the plane through black, white and the anchor."""
    axis, normal = confusion_axis(type), np.cross(WHITE, anchor)
    return np.eye(3) - severity * np.outer(axis, normal) / (axis @ normal)


def _brettel(type: str, severity: float) -> Simulation:
    first, second = (LINEAR_FROM_XYZ @ xyz for xyz in (_485_AND_660_NM if type == "tritan" else _475_AND_575_NM))
    divider = np.cross(WHITE, confusion_axis(type))
    divider *= np.sign(divider @ first)
    return Simulation(_projection(type, first, severity), _projection(type, second, severity), divider)


def _vienot(type: str, severity: float) -> Simulation:
    red, _, blue = np.eye(3)
    matrix = _projection(type, red if type == "tritan" else blue, severity)
    return Simulation(matrix, matrix, np.zeros(3))
