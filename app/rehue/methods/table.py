"""The 3D table through which a color map that was fitted on the CPU reaches the shader.

The table holds each color's change. Its axes are not R, G and B but two opponent components and
lightness, so the grays lie along one line of nodes, which hardware interpolation keeps exactly in
place. The opponent axes are companded: nodes crowd near gray, as the colors of real pictures do.
"""

from functools import cache
from typing import ClassVar

import numpy as np

from rehue.color.spaces import Array, smoothstep
from rehue.gpu.device import Gpu, Uniforms
from rehue.gpu.shaders import Constants
from rehue.methods.base import Method
from rehue.settings import Settings

SHAPE = 9, 33, 33
"""Lightness, yellow-blue, red-green. A table has this shape, then 3 channels."""
KNEE = 0.25
OPPONENTS_FROM_SRGB = np.array([[1 / 3, 1 / 3, 1 / 3], [0.5, 0.5, -1], [1, -1, 0]], np.float32)
NEUTRAL_FADE = 0.015, 0.12
"""The chroma up to which a color is pinned, and from which it is free to change."""
TABLE_CONSTANTS = {"table_size": SHAPE[::-1], "table_knee": (KNEE,)}
"""What `lib/table.glsl` needs."""
INVISIBLE = 0.5 / 255
CATCH_UP_SECONDS = 0.07
"""The time constant for showing a table that the user is waiting for: after a cut, or with a new setting."""


def position_of(opponents: Array) -> Array:
    """Where colors lie in the table, 0 to 1 on each axis. Channels are on the first axis."""
    chroma = opponents[1:]
    return np.concatenate([opponents[:1], 0.5 + 0.5 * (1 + KNEE) * chroma / (np.abs(chroma) + KNEE)])


@cache
def node_opponents() -> Array:
    """The inverse of `position_of`, at every node."""
    grid = np.stack(np.meshgrid(*(np.linspace(0, 1, nodes) for nodes in SHAPE), indexing="ij"))
    signed = 2 * grid[1:] - 1
    grid[1:] = KNEE * signed / (1 + KNEE - np.abs(signed))
    return grid.astype(np.float32)


@cache
def node_colors() -> Array:
    """A flat list of every node's sRGB color, or of the nearest one that exists."""
    return np.clip(node_opponents().reshape(3, -1).T @ np.linalg.inv(OPPONENTS_FROM_SRGB).T, 0, 1)


def table_with_neutrals_pinned(changes: Array) -> Array:
    """A table from the change at each of `node_colors`, faded out toward gray."""
    return changes.reshape(*SHAPE, 3) * smoothstep(*NEUTRAL_FADE, np.hypot(*node_opponents()[1:]))[..., None]


class TableMethod(Method):
    """Moves the table that it shows toward a goal."""

    shader = "methods/table.glsl"
    constants: ClassVar[Constants] = TABLE_CONSTANTS

    def __init__(self, gpu: Gpu, *, live: bool):
        super().__init__(gpu, live=live)
        self.goal: Array | None = None
        self.moved = False
        self._shown, self._texels = np.zeros((3, *SHAPE), np.float32), np.zeros((*SHAPE, 4), np.float32)
        self._texture = gpu.context.texture3d(SHAPE[::-1], 4, self._texels, dtype="f4")
        self._texture.repeat_x = self._texture.repeat_y = self._texture.repeat_z = False

    def approach_goal(self, share: float) -> None:
        """Short of a jump, nodes that are as good as there stay, so that their colors need no redrawing."""
        assert self.goal is not None
        goal = np.moveaxis(self.goal, -1, 0)
        gap = goal - self._shown
        self.moved = moved = np.abs(gap).max(axis=0) > (INVISIBLE if share < 1 else 0)
        if moved.any():
            self._shown = self._shown + np.float32(share) * moved * gap if share < 1 else goal
            for channel, changes in enumerate(self._shown):
                self._texels[..., channel] = changes
            self._texture.write(self._texels)

    def uniforms(self, settings: Settings) -> Uniforms:
        return {"table": self._texture}
