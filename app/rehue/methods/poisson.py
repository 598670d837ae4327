"""The gradient method's solver: screened Poisson equations by Jacobi iteration, coarse to fine."""

import math
from itertools import pairwise

import moderngl

from rehue.frames import Size
from rehue.gpu.device import Feedback, Gpu, Target, Uniforms

COARSEST_SIDE = 8
KAPPA = 0.15
"""Stands in for the paper's early stop. That keeps the coarse levels' work too, but under a warm start its
result would go on drifting from frame to frame."""
COARSEST_KAPPA = 0.02
CHI_LIMIT = 3.0
"""χ grows without bound as the lost gradient vanishes."""


class Level:
    def __init__(self, gpu: Gpu, size: Size, kappa: float):
        self.size = size
        self.kappa = kappa
        self.image = Target(gpu, size, smooth=True)
        self.wanted = Target(gpu, size, 2)
        self.equation = Target(gpu, size)
        self.field = Feedback(gpu, size, 1, smooth=True)


class Pyramid:
    """Draw the picture into `levels[0].image`, then call `solve`."""

    def __init__(self, gpu: Gpu, size: Size):
        self.gpu = gpu
        sizes = [size]
        while max(sizes[-1]) > COARSEST_SIDE:
            sizes.append((math.ceil(sizes[-1][0] / 2), math.ceil(sizes[-1][1] / 2)))
        self.levels = [Level(gpu, each, COARSEST_KAPPA if each == sizes[-1] else KAPPA) for each in sizes]
        self._zero = Target(gpu, (1, 1), 1)

    def solve(self, uniforms: Uniforms, sweeps: int, *, cold: bool) -> moderngl.Texture:
        """The finest φ. Unless `cold`, each level goes on from where the last frame left it."""
        for finer, coarser in pairwise(self.levels):
            self.gpu.shader("gradient/halve.frag").draw(coarser.image.framebuffer, {"finer": finer.image.texture})
        jacobi = self.gpu.shader("gradient/jacobi.frag")
        field = self._zero.texture
        for level in reversed(self.levels):
            inputs = {
                **uniforms,
                "image": level.image.texture,
                "wanted": level.wanted.texture,
                "coarser": field,
                "kappa": level.kappa,
                "chi_limit": CHI_LIMIT,
            }
            self.gpu.shader("gradient/edges.frag").draw(level.wanted.framebuffer, inputs)
            self.gpu.shader("gradient/system.frag").draw(level.equation.framebuffer, inputs)
            # The coarsest level is tiny, and has no better level to start from.
            for sweep in range(sweeps * (4 if cold and level is self.levels[-1] else 1)):
                level.field.step(jacobi, {**inputs, "equation": level.equation.texture, "cold": cold and sweep == 0})
            field = level.field.latest.texture
        return field
