"""Add the gradients that the viewer misses along a direction that they see, then integrate.

Simon-Liedtke and Farup 2018, "Multiscale Daltonization in the Gradient Domain". The edit lies along
one color direction, so one scalar field is solved for. `shaders/gradient/common.glsl` lists the passes.
"""

import numpy as np

from rehue.color.spaces import XYZ_FROM_LINEAR, Array
from rehue.color.vision import Viewer, confusion_axis
from rehue.frames import Frame, Size
from rehue.gpu.device import Feedback, Gpu, Uniforms, vision_uniforms
from rehue.gpu.surfaces import Surface
from rehue.methods.base import Method
from rehue.methods.poisson import CHI_LIMIT, COARSEST_SIDE, Pyramid
from rehue.methods.scene import Scene
from rehue.settings import Settings

E_L = XYZ_FROM_LINEAR[1]  # the paper's choice: the normal of constant luminance
PROXY_SIDE = 64
COLD_SWEEPS, WARM_SWEEPS = 40, 4
CELL = 8  # proxy pixels along a side of one cell of the guide
WINDOW = 2.0  # cells
NEUTRAL = 0.08  # the largest channel less the smallest
DIRECTION_SAMPLES = 4096
HYSTERESIS = 1.3  # the other root must be this much cheaper to take over
EASE_SECONDS = 0.4


def lost_direction(colors: Array, viewer: Viewer, near: Array) -> Array:
    """e_d: the first principal component of what the viewer misses, pointing the same way as `near`."""
    missed = colors - viewer.seen_srgb(colors)
    # The small second term decides for a picture that loses nothing.
    e_d = np.linalg.eigh(np.cov(missed.T) + 1e-6 * np.outer(near, near))[1][:, -1]
    return e_d if e_d @ near >= 0 else -e_d


def thumbnail(frame: Frame) -> Array:
    """The frame at the coarsest level's size, with NaN where it is transparent or neutral.

    Neutrals cannot change, so their edges must not choose the root: on a plate they would outvote the figure.
    """
    points = 8  # along a side of one pixel
    steps = (np.arange(COARSEST_SIDE * points) + 0.5) / (COARSEST_SIDE * points)
    x, y = np.meshgrid(*((steps * side).astype(np.intp) for side in frame.size))
    colors, visible = frame.colors_at(x.ravel(), y.ravel())
    visible &= np.ptp(colors, axis=1) > NEUTRAL
    sums = (np.c_[colors, visible] * visible[:, None]).reshape(COARSEST_SIDE, points, -1, points, 4).sum(axis=(1, 3))
    return sums[..., :3] / np.where(sums[..., 3:] > 0, sums[..., 3:], np.nan)


def cost_of_roots(image: Array, viewer: Viewer, e_d: Array, e_c: Array) -> dict[int, float]:
    """How much each solution of eq. 7 would change the picture."""
    normal, seen = (np.nan_to_num(np.gradient(each, axis=(0, 1))) for each in (image, viewer.seen_srgb(image)))
    lost = normal @ e_d
    a = (lost**2).sum(axis=0) + 1e-9
    b = 2 * (lost * (seen @ e_c)).sum(axis=0)
    c = (seen**2 - normal**2).sum(axis=(0, 3))
    spread = np.sqrt(np.maximum(b**2 - 4 * a * c, 0))
    return {root: (np.minimum(abs(root * spread - b) / (2 * a), CHI_LIMIT) * np.sqrt(a)).sum() for root in (1, -1)}


class Field:
    """φ on a proxy of the frame, and the guide that carries it to full size."""

    def __init__(self, gpu: Gpu, frame_size: Size):
        self.gpu = gpu
        self.frame_size = frame_size
        width, height = (CELL * max(1, round(side / max(frame_size) * PROXY_SIDE / CELL)) for side in frame_size)
        self.pyramid = Pyramid(gpu, (width, height))
        cells = width // CELL, height // CELL
        self._sums, self._totals = gpu.texture(cells, 4, "float32"), gpu.texture(cells, 1, "float32")
        self._moments = gpu.context.framebuffer([self._sums, self._totals])
        self.guide = Feedback(gpu, cells, 2, smooth=True)

    def update(self, scene: Scene, surface: Surface, uniforms: Uniforms) -> None:
        proxy = self.pyramid.levels[0].image
        shrink = self.gpu.shader("gradient/proxy.frag", source=surface.source_shader)
        shrink.draw(proxy.framebuffer, {**uniforms, **surface.uniforms, "level_size": proxy.size})
        phi = self.pyramid.solve(uniforms, COLD_SWEEPS if scene.restart else WARM_SWEEPS, cold=scene.restart)
        field = {"image": proxy.texture, "field": phi, "cell": CELL}
        self.gpu.shader("gradient/moments.frag").draw(self._moments, {**uniforms, **field})
        moments = {"sums": self._sums, "totals": self._totals, "window": WINDOW, "ease": scene.ease(EASE_SECONDS)}
        self.guide.step(self.gpu.shader("gradient/guide.frag"), moments)


class Gradient(Method):
    shader = "methods/gradient.glsl"
    full_from_severity = 1.0
    is_color_map = False

    def __init__(self, gpu: Gpu, *, live: bool):
        super().__init__(gpu, live=live)
        self._field = Field(gpu, (1, 1))
        self._e_d = self._e_c = np.zeros(3)
        self._chosen_root = 1
        self._root = 1.0

    def analyze(self, scene: Scene, surface: Surface) -> None:
        viewer = Viewer.of(scene.settings).dichromat
        if self._field.frame_size != surface.size:
            self._field = Field(self.gpu, surface.size)
        self._track_directions(scene, viewer)
        self._track_root(scene, viewer)
        directions = {"e_d": self._e_d, "e_c": self._e_c, "root": self._root}
        self._field.update(scene, surface, {**vision_uniforms(viewer), **directions})

    def _track_directions(self, scene: Scene, viewer: Viewer) -> None:
        last = confusion_axis(viewer.type) if scene.restart else self._e_d
        found = lost_direction(scene.sample.colors[:DIRECTION_SAMPLES], viewer, last)
        e_d = last + scene.ease(EASE_SECONDS) * (found - last)
        e_c = np.cross(e_d, E_L)  # eq. 3
        self._e_d, self._e_c = (each / (np.linalg.norm(each) + 1e-9) for each in (e_d, e_c))

    def _track_root(self, scene: Scene, viewer: Viewer) -> None:
        cost = cost_of_roots(thumbnail(scene.frame), viewer, self._e_d, self._e_c)
        if scene.restart:
            self._chosen_root = 1 if cost[1] <= cost[-1] else -1
        elif cost[self._chosen_root] > HYSTERESIS * cost[-self._chosen_root]:
            self._chosen_root *= -1
        self._root += scene.ease(EASE_SECONDS) * (self._chosen_root - self._root)

    def uniforms(self, settings: Settings) -> Uniforms:
        return {"guide": self._field.guide.latest.texture, "e_d": self._e_d, "e_c": self._e_c}


METHOD = Gradient
