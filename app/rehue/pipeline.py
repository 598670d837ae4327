"""Upload, analyze a small sample, apply once. Every use of Rehue runs these three steps."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rehue.catalog import METHODS
from rehue.color.spaces import Array
from rehue.frames import Frame, RgbFrame, Size
from rehue.gpu.device import Gpu
from rehue.gpu.steps import Steps
from rehue.gpu.surfaces import RgbSurface, Surface, Wait
from rehue.methods import method_named
from rehue.methods.scene import Sample, Scene, is_cut
from rehue.regions import BOX_COST, Region
from rehue.settings import Settings
from rehue.subpixels import subpixel_order

REST_SECONDS = 3.0
"""After this long without a change, every method has settled and analysis stops."""
WAKING_SECONDS = 1 / 30
TILE_SIDE = 4096
MAX_PIXELS_AT_ONCE = 40_000_000


class Pipeline:
    """Its caller keeps `gpu`'s context current. It knows nothing of windows or files."""

    surface: Surface
    """Holds the last frame that was uploaded, and its result."""
    pattern_scale = 1.0
    """The scale of the display that the result is for: 2 at 200%."""
    subpixel_order = 0
    """That of the text in the frames since the last `reset`. Once seen, it holds."""

    def __init__(self, gpu: Gpu, settings: Settings, *, live: bool = False):
        """If `live`, no step waits for analysis, and results depend on timing."""
        self.gpu = gpu
        self._live = live
        self._settings = settings
        self._method = method_named(settings.method)(gpu, live=live)
        self._method.configure(settings)
        self._frame: Frame | None = None
        self._revision = self._analyzed_revision = 0
        self._sample: Sample | None = None
        self._time = self._quiet_seconds = 0.0
        self._was_settled = True

    @property
    def settings(self) -> Settings:
        return self._settings

    @settings.setter
    def settings(self, new: Settings) -> None:
        old, self._settings = self._settings, new
        if new.method != old.method:
            self._method = method_named(new.method)(self.gpu, live=self._live)
        if new != old:
            self._method.configure(new)
        if (new.method, new.type, new.model, new.exaggerate) != (old.method, old.type, old.model, old.exaggerate):
            self._sample, self._quiet_seconds = None, 0.0
        if (new.severity, new.style) != (old.severity, old.style):
            self._quiet_seconds = 0.0

    @property
    def analyzes(self) -> bool:
        return self._method.analyzes

    @property
    def settled(self) -> bool:
        """Another analysis would change nothing."""
        rests = self._quiet_seconds >= REST_SECONDS and self._revision == self._analyzed_revision
        return (rests or not self.analyzes) and not self._method.busy

    @property
    def moved(self) -> Array | bool:
        """As `Method.moved`."""
        return self._method.moved

    def reset(self) -> None:
        """Forget earlier frames, after a seek or a change of source."""
        self._sample, self._quiet_seconds, self.subpixel_order = None, 0.0, 0

    def upload(self, frame: Frame) -> None:
        """Of a frame that the GPU cannot take whole, as many pixels as it can."""
        if isinstance(frame, RgbFrame):
            frame = frame.thinned(self._stride_for(frame.size))
        if self._frame is None or not self.surface.fits(frame):
            if self._frame and self._frame.size != frame.size:
                self.reset()
            self.surface = Surface.create(self.gpu, frame)
        self.surface.upload(frame)
        self._frame, self._revision = frame, self._revision + 1
        self.subpixel_order = self.subpixel_order or subpixel_order(frame)
        self.gpu.free_dropped()

    def upload_boxes(self, boxes: Sequence[Region]) -> list[Region]:
        """The last frame, which was taken whole, has been altered there. Analysis ignores that until `look_again`.

        Returns the boxes in which the result changes.
        """
        assert isinstance(self.surface, RgbSurface) and isinstance(self._frame, RgbFrame)
        self.surface.upload_boxes(self._frame, boxes)
        whole = Region(0, 0, *self._frame.size)
        if not self.subpixel_order:
            orders = (subpixel_order(self._frame, box) for box in boxes if box.area > BOX_COST)
            self.subpixel_order = next(filter(None, orders), 0)
            return [whole] if self.subpixel_order else list(boxes)
        return [part for box in boxes if (part := box.grown(1, 0).overlap(whole))]  # a fringe is told by its neighbors

    def look_again(self) -> None:
        """Have the last frame count as a new one."""
        self._revision += 1

    def analyze(self, time: float, *, beside_film: bool = False) -> bool:
        """`time` is in seconds, on the video's own clock. Returns whether the result may have moved.

        `beside_film` says that all that changes is a film on a part of the frame, whose cuts are not the frame's.
        """
        elapsed, self._time = time - self._time, time
        if self._was_settled and self._live:
            elapsed = min(elapsed, WAKING_SECONDS)  # a window asks for nothing while its picture rests
        if self.settled:
            return False
        assert self._frame
        last, known, self._analyzed_revision = self._sample, self._revision == self._analyzed_revision, self._revision
        sample = last if last and known else Sample.of(self._frame)
        if last and (sample is last or np.array_equal(last.colors, sample.colors)):
            self._quiet_seconds += max(elapsed, 0)
            sample = last
        else:
            self._quiet_seconds = 0.0
        self._sample = sample
        jumped = last is None or elapsed < 0
        cut = last is not None and not (jumped or beside_film) and sample is not last and is_cut(last, sample)
        scene = Scene(
            self._frame,
            sample,
            self._settings,
            elapsed=max(elapsed, 0),
            restart=jumped or cut,
            revision=self._revision,
            fringed=bool(self.subpixel_order),
            beside_film=beside_film,
            cut=cut,
        )
        self._method.analyze(scene, self.surface)
        self._was_settled = self.settled
        return bool(np.any(self.moved))

    def apply(self, boxes: Sequence[Region] | None = None, *, finished: bool = True) -> None:
        """Draw the result into `surface`, or into these boxes of it.

        Unless `finished`, patterns and as-seen are left to the caller.
        """
        settings = self._settings if finished else replace(self._settings, patterns=False, as_seen=False)
        self._draw(self.surface, settings, self.subpixel_order, (0, 0), self.surface.size, boxes)

    def submit(self, frame: Frame, time: float, into: Frame) -> Wait:
        """Start on a frame. The GPU works on it while the caller does something else."""
        if self.takes_whole(frame.size):
            self._run(frame, time)
            return self.surface.start_download(into)
        assert isinstance(frame, RgbFrame) and isinstance(into, RgbFrame)
        self.recolor(frame, time, into)
        return lambda: None

    def takes_whole(self, size: Size) -> bool:
        """Else the frame must be RGB, and is done in tiles."""
        return self._stride_for(size) == 1

    def recolor(self, frame: RgbFrame, time: float = 0.0, into: RgbFrame | None = None) -> RgbFrame:
        """The whole round trip."""
        result = into or frame.blank()
        if self.takes_whole(frame.size):
            self._run(frame, time)
            self.surface.download(result)
        else:
            self.upload(frame)
            self.analyze(time)
            self._apply_in_tiles(frame, result, self._settings, self.subpixel_order)
        return result

    def map_picture(self, frame: RgbFrame) -> RgbFrame:
        """Apply what the last analysis found to another picture, of any size."""
        self._apply_in_tiles(frame, result := frame.blank(), self._settings, self.subpixel_order)
        return result

    def map_colors(self, nodes: RgbFrame) -> RgbFrame:
        """The same for the nodes of a table, whose places and neighbors mean nothing."""
        self._apply_in_tiles(nodes, result := nodes.blank(), replace(self._settings, patterns=False), 0)
        return result

    def _run(self, frame: Frame, time: float) -> None:
        self.upload(frame)
        self.analyze(time)
        self.apply()

    def _apply_in_tiles(self, frame: RgbFrame, into: RgbFrame, settings: Settings, order: int) -> None:
        (width, height), side = frame.size, min(TILE_SIDE, self.gpu.largest_side)
        for top, left in itertools.product(range(0, height, side), range(0, width, side)):
            area = slice(top, top + side), slice(left, left + side)
            tile = frame.part(*area)
            surface = Surface.create(self.gpu, tile)
            self.gpu.free_dropped()
            surface.upload(tile)
            self._draw(surface, settings, order, (left, top), frame.size)
            surface.download(recolored := tile.blank())
            into.pixels[area] = recolored.pixels

    def _draw(
        self,
        surface: Surface,
        settings: Settings,
        order: int,
        corner: tuple[int, int],
        whole: Size,
        boxes: Sequence[Region] | None = None,
    ) -> None:
        """`surface` holds the part of the whole picture that begins at this corner. `order` is its subpixels'."""
        method = self._method
        steps = Steps.of(settings, self.pattern_scale, order * method.ignores_fringes)
        share = min(settings.severity / max(method.full_from_severity, 1e-9), 1.0)
        uniforms = {
            **surface.uniforms,
            **steps.uniforms,
            **method.uniforms(settings),
            "amount": settings.strength * share,
            "tile": np.divide((*corner, *surface.size), whole * 2),
            "tile_corner": corner,
        }
        constants = {**surface.constants, **method.constants}
        shader = self.gpu.shader(surface.apply_shader, constants, method=method.shader, **steps.slots)
        shader.draw(surface.result, uniforms, boxes)

    def _stride_for(self, size: Size) -> int:
        return math.ceil(max(max(size) / self.gpu.largest_side, math.sqrt(math.prod(size) / MAX_PIXELS_AT_ONCE)))


def warm_up(gpu: Gpu) -> None:
    """Run every shader once. Drivers compile on the first draw, which would stall a live picture."""
    frame = RgbFrame(np.zeros((8, 8, 4), np.uint8))
    for name in METHODS:
        for as_seen in (False, True):
            pipeline = Pipeline(gpu, Settings(method=name, as_seen=as_seen, exaggerate=True), live=True)
            pipeline.upload(frame)
            if not as_seen:
                pipeline.analyze(0)
            pipeline.apply()
