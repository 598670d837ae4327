"""Find the chroma axis along which the viewer loses most, and turn it onto the axis that they see.

Machado 2010, "A Model for Simulation of Color Vision Deficiency and a Color Contrast Enhancement
Technique for Dichromats", chapter 5. Every step runs on the GPU, and the axis never leaves it.
`shaders/pca/common.glsl` lists the passes.
"""

import math

import moderngl
import numpy as np

from rehue.gpu.device import Feedback, Gpu, Target, Uniforms
from rehue.gpu.surfaces import Surface
from rehue.methods.base import Method
from rehue.methods.scene import Scene
from rehue.settings import Settings

PLANE_DEGREES = {"protan": -11.48, "deutan": -8.11, "tritan": 46.37}  # figure 5.2
CELLS = 128, 32  # llvmpipe gives each thread a tile of 64 by 64
PAIRS_PER_CELL = 8
BLOCKS = 8, 8
EASE_SECONDS = 0.4


def visible_axis(type: str) -> tuple[float, float]:
    """The dichromat's plane, as a direction in (a*, b*)."""
    angle = math.radians(PLANE_DEGREES[type])
    return math.sin(angle), math.cos(angle)


class Pca(Method):
    shader = "methods/pca.glsl"
    full_from_severity = 1.0

    def __init__(self, gpu: Gpu, *, live: bool):
        super().__init__(gpu, live=live)
        self._pairs = gpu.texture((CELLS[0], CELLS[1] * PAIRS_PER_CELL), 4, "float32")
        random, count = np.random.default_rng(0), math.prod(self._pairs.size)
        self._pairs.write(np.hstack([random.random((count, 2)), random.normal(size=(count, 2))]).astype(np.float32))
        self._cells, self._blocks, self._total = (Target(gpu, size) for size in (CELLS, BLOCKS, (1, 1)))
        self._state = Feedback(gpu, (1, 1))
        self._axis_block = gpu.context.buffer(reserve=4 * np.float32().itemsize, dynamic=True)

    def analyze(self, scene: Scene, surface: Surface) -> None:
        variance = 2 / math.pi * math.sqrt(2 * min(surface.size))  # section 5.1.1
        uniforms = {
            **surface.uniforms,
            "pairs": self._pairs,
            "pairs_per_cell": PAIRS_PER_CELL,
            "spread": math.sqrt(variance),
            "visible_axis": visible_axis(scene.settings.type),
            "restart": scene.restart,
            "ease": scene.ease(EASE_SECONDS),
        }
        moments = self._reduced("pca/pairs.frag", surface, uniforms)
        self._state.step(self.gpu.shader("pca/axis.frag"), {**uniforms, "moments": moments})
        if scene.settings.exaggerate:
            peak = self._reduced("pca/chroma.frag", surface, {**uniforms, "state": self._state.latest.texture})
            self._state.step(self.gpu.shader("pca/gain.frag"), {**uniforms, "peak": peak})
        # As a uniform block, the axis costs the full-size pass no fetch, and the CPU no wait.
        self._state.latest.framebuffer.read_into(self._axis_block, components=4, dtype="f4")

    def _reduced(self, shader: str, surface: Surface, uniforms: Uniforms) -> moderngl.Texture:
        self.gpu.shader(shader, source=surface.source_shader).draw(self._cells.framebuffer, uniforms)
        for values, target in ((self._cells, self._blocks), (self._blocks, self._total)):
            block = values.size[0] // target.size[0], values.size[1] // target.size[1]
            self.gpu.shader("pca/reduce.frag").draw(target.framebuffer, {"values": values.texture, "block": block})
        return self._total.texture

    def uniforms(self, settings: Settings) -> Uniforms:
        return {"Axis": self._axis_block, "visible_axis": visible_axis(settings.type)}


METHOD = Pca
