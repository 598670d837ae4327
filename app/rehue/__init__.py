"""Rehue gives color-blind viewers back the contrast that they lose.

For example:

    recolorer = rehue.Recolorer(type="deutan", severity=0.8)
    result = recolorer.recolor(frame)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rehue.errors import RehueError

if TYPE_CHECKING:
    from rehue.color.spectral import simulation_matrix
    from rehue.recolorer import Recolorer

__version__ = "0.2.0"
__all__ = ["Recolorer", "RehueError", "simulation_matrix"]

# Loaded on first use, so that `rehue --help` pays for neither NumPy nor OpenGL.
_HOMES = {"Recolorer": "rehue.recolorer", "simulation_matrix": "rehue.color.spectral"}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'rehue' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
