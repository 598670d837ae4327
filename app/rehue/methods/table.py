"""The 3D table through which a color map that was fitted on the CPU reaches the shader.

The table holds each color's change. Its axes are not R, G and B but two opponent components and
lightness, so the grays lie along one line of nodes, which hardware interpolation keeps exactly in
place. The opponent axes are companded: nodes crowd near gray, as the colors of real pictures do.
"""

from abc import abstractmethod
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from typing import ClassVar

import numpy as np

from rehue.color.spaces import Array, smoothstep
from rehue.gpu.device import Gpu, Uniforms
from rehue.gpu.surfaces import Surface
from rehue.methods.base import Method
from rehue.methods.scene import Scene
from rehue.settings import Settings

SHAPE = 9, 33, 33
"""Lightness, yellow-blue, red-green. A table has this shape, then 3 channels."""
KNEE = 0.25
OPPONENTS_FROM_SRGB = np.array([[1 / 3, 1 / 3, 1 / 3], [0.5, 0.5, -1], [1, -1, 0]], np.float32)
INVISIBLE = 0.5 / 255
CATCH_UP_SECONDS = 0.07  # time constant for showing a new fit that came late

_worker = ThreadPoolExecutor(1, "rehue-fit")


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
    return changes.reshape(*SHAPE, 3) * smoothstep(0.015, 0.12, np.hypot(*node_opponents()[1:]))[..., None]


class TableMethod(Method):
    shader = "methods/table.glsl"

    def __init__(self, gpu: Gpu, *, live: bool):
        super().__init__(gpu, live=live)
        self._texels = np.zeros((*SHAPE, 4), np.float32)
        self._texture = gpu.context.texture3d((SHAPE[2], SHAPE[1], SHAPE[0]), 4, self._texels, dtype="f4")
        self._texture.repeat_x = self._texture.repeat_y = self._texture.repeat_z = False

    def show(self, table: Array) -> None:
        for channel in range(3):
            self._texels[..., channel] = table[..., channel]
        self._texture.write(self._texels)

    def uniforms(self, settings: Settings) -> Uniforms:
        return {"table": self._texture, "table_size": SHAPE[::-1], "table_knee": KNEE}


class FittedTableMethod(TableMethod):
    """Eases the shown table toward the last fitted one. When live, fitting runs on another thread."""

    steadiness: ClassVar[float]
    """The time constant of the easing, in seconds."""

    def __init__(self, gpu: Gpu, *, live: bool):
        super().__init__(gpu, live=live)
        self._shown = self._fitted = np.zeros((*SHAPE, 3), np.float32)
        self._job: tuple[Future[Array | None], bool] | None = None
        self._waiting: Scene | None = None
        self._settings: Settings | None = None
        self._hurry = 0.0
        self._moved = False

    @abstractmethod
    def fit(self, scene: Scene) -> Array | None:
        """A new table, or None if the last one still holds. It must not touch OpenGL."""

    @property
    def moved(self) -> bool:
        return self._moved

    @property
    def busy(self) -> bool:
        return self._hurry > 0

    def analyze(self, scene: Scene, surface: Surface) -> None:
        if self.live:
            self._fit_in_background(scene)
            seconds = CATCH_UP_SECONDS if self.busy else self.steadiness
            ease = replace(scene, restart=False).ease(seconds)
        else:
            self._accept(self.fit(scene))
            ease = scene.ease(self.steadiness)
        self._moved = self._shown is not self._fitted
        if self._moved:
            gap = self._fitted - self._shown
            arrived = ease == 1 or np.abs(gap).max() < INVISIBLE
            self._shown = self._fitted if arrived else self._shown + np.float32(ease) * gap
            self.show(self._shown)

    def _accept(self, table: Array | None) -> None:
        if table is not None:
            self._fitted = table.astype(np.float32, copy=False)

    def _fit_in_background(self, scene: Scene) -> None:
        self._hurry -= scene.elapsed
        if skipped := self._waiting:
            scene = replace(scene, elapsed=scene.elapsed + skipped.elapsed, restart=scene.restart or skipped.restart)
        self._waiting = scene
        # The user is waiting to see a cut or a new setting take effect.
        urgent = scene.restart or scene.settings != self._settings
        if urgent or (self._job and self._job[1]):
            self._hurry = 6 * CATCH_UP_SECONDS
        if self._job and self._job[0].done():
            self._accept(self._job[0].result())
            self._job = None
        if self._job is None:
            self._job = _worker.submit(self.fit, scene), urgent
            self._waiting, self._settings = None, scene.settings
