"""The sampler scene as a widget: as it is, or as some settings recolor it."""

import time

import moderngl
import numpy as np

from rehue.drawing.sampler import sampler_frame
from rehue.frames import RgbFrame
from rehue.gpu.surfaces import RgbSurface
from rehue.pipeline import Pipeline
from rehue.regions import Region
from rehue.settings import Settings
from rehue.ui.toolkit import imgui, pen
from rehue.ui.toolkit.window import Window

MIN_SIDE = 32
PAGE_HEIGHTS = 3
"""The scene heads a white page this many times as high, since a method treats what fills a screen differently."""


class Preview:
    """It shows the scene from the window's first frame on, and recolors it once the shaders are ready."""

    def __init__(self, window: Window):
        self._window = window
        self._frame: RgbFrame | None = None
        self._original: moderngl.Texture | None = None
        self._pipeline: Pipeline | None = None
        self._recolored: RgbFrame | None = None
        """The frame that the pipeline holds."""

    @property
    def settled(self) -> bool:
        return not self._pipeline or self._pipeline.settled

    def update(self, settings: Settings) -> bool:
        """Call it between frames. Returns whether there is a new result to draw."""
        if not self._frame:
            return False
        with self._window.current():
            pipeline = self._pipeline = self._pipeline or Pipeline(self._window.gpu, settings, live=True)
            changed = settings != pipeline.settings or self._recolored is not self._frame
            pipeline.settings = settings
            if self._recolored is not self._frame:
                self._recolored = self._frame
                pipeline.upload(self._frame)
            if changed := pipeline.analyze(time.monotonic()) or changed:
                pipeline.apply()
        return changed

    def draw(self, area: Region, *, original: bool = False) -> None:
        if min(area.size) < MIN_SIDE:
            return
        self._fit(area)
        texture = self._original
        if self._pipeline and self._recolored is self._frame and not original:
            assert isinstance(self._pipeline.surface, RgbSurface)
            texture = self._pipeline.surface.recolored
        assert texture
        pen.picture(texture.glo, area, 1 / PAGE_HEIGHTS)

    def _fit(self, area: Region) -> None:
        """The scene is drawn at the size that it shows in, so that it is sharp and its patterns are whole."""
        density = imgui.get_io().display_framebuffer_scale.x
        size, scale = (round(area.width * density), round(area.height * density)), self._window.scale * density
        if self._pipeline:
            self._pipeline.pattern_scale = scale
        if not self._frame or self._frame.size != (size[0], PAGE_HEIGHTS * size[1]):
            below = (0, (PAGE_HEIGHTS - 1) * size[1]), (0, 0), (0, 0)
            self._frame = RgbFrame(np.pad(sampler_frame(size, scale).pixels, below, constant_values=255))
            self._original = self._window.gpu.texture(self._frame.size, 4, "uint8")
            self._original.write(self._frame.pixels)
            self._window.inputs.stir()
