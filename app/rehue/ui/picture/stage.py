"""The live picture: recolors the newest frame, and draws it into a window."""

import math
import time
from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import moderngl
import numpy as np

from rehue.color.names import Rgb8
from rehue.frames import RgbFrame
from rehue.gpu.steps import Steps
from rehue.gpu.surfaces import RgbSurface
from rehue.pipeline import Pipeline
from rehue.regions import Region, merged
from rehue.settings import Settings
from rehue.sources.base import Shot
from rehue.ui.picture.eyedropper import color_meant
from rehue.ui.picture.pacing import Pacing
from rehue.ui.picture.tiles import TileColors
from rehue.ui.toolkit.window import Window

HIGHEST_RATE = 240


class Stage:
    _tiles: TileColors

    def __init__(self, window: Window, settings: Settings):
        self._window = window
        with window.current():
            self._pipeline = Pipeline(window.gpu, settings, live=True)
        self.frame: RgbFrame | None = None
        self.damage: list[Region] | None = None
        """The boxes of the frame that the last `update` changed, or None for all of it."""
        self._pacing = Pacing()
        self._arrivals: deque[float] = deque(maxlen=HIGHEST_RATE)

    @property
    def frame_rate(self) -> int:
        """New frames in the last second."""
        now = time.monotonic()
        return sum(now - each < 1 for each in self._arrivals)

    @property
    def settled(self) -> bool:
        """No result will come without a new shot or setting, or not soon."""
        return self._pipeline.settled

    @property
    def seconds_to_analysis(self) -> float:
        return math.inf if self.settled else self._pacing.seconds_to_analysis(time.monotonic())

    @property
    def subpixel_order(self) -> int:
        return self._pipeline.subpixel_order

    @property
    def is_full_size(self) -> bool:
        """The GPU holds every pixel of the frame."""
        return bool(self.frame and self._pipeline.takes_whole(self.frame.size))

    def update(self, shot: Shot | None, settings: Settings) -> bool:
        """Returns whether there is a new result to draw."""
        pipeline, now = self._pipeline, time.monotonic()
        if self._pacing.has_late_news(now):
            pipeline.look_again()
        self.damage, moved = [] if settings == pipeline.settings else None, False
        if not shot and self.damage is not None and self.seconds_to_analysis:
            return False
        with self._window.current():
            pipeline.settings = settings
            if shot:
                self._take(shot, now)
            if self.frame is None:
                return False
            if not pipeline.settled and self._pacing.starts_analysis(now, self.damage):
                moved = pipeline.analyze(now, beside_film=self._pacing.only_film_changes(now))
            if moved and self.damage is not None:
                self.damage = merged(self.damage + self._tiles.boxes_near(pipeline.moved, self.subpixel_order, now))
            if self.damage != []:
                pipeline.apply(self.damage, finished=not settings.patterns)
        return moved or self.damage != []

    def forget(self) -> None:
        self.frame = None
        self._pipeline.reset()

    def result(self) -> RgbFrame:
        """The recolored frame, at full size."""
        assert self.frame
        pipeline, patterns = self._pipeline, self._pipeline.settings.patterns
        with self._window.current():
            if patterns or not self.is_full_size:
                return pipeline.map_picture(self.frame)
            pipeline.surface.download(result := self.frame.blank())
        return result

    def area_within(self, room: Region, pixel_aspect: float = 1.0) -> Region:
        """The largest centered part of the room that has the picture's shape."""
        assert self.frame
        width, height = self.frame.size[0] * pixel_aspect, self.frame.size[1]
        zoom = min(room.width / width, room.height / height)
        return room.centered(max(1, round(width * zoom)), max(1, round(height * zoom)))

    def draw(
        self,
        area: Region,
        *,
        original_share: float = 0.0,
        highlight: Rgb8 | None = None,
        boxes: Sequence[Region] | None = None,
    ) -> None:
        """The left `original_share` of the area shows the original. `boxes` limit the drawing, as OpenGL counts."""
        viewport = self._window.viewport_of(area)
        self._draw(self._window, viewport, viewport[2] / area.width, original_share, highlight, boxes)

    def draw_part(
        self, window: Window, part: Region, *, original: bool, highlight: Rgb8 | None, boxes: Sequence[Region] | None
    ) -> None:
        """Fill a window, which shares the stage's textures, with this part of the frame."""
        assert self.frame
        _, _, width, height = window.gpu.context.screen.viewport
        whole = Region(-part.x, -part.y, *self.frame.size).scaled(width / part.width)
        viewport = whole._replace(y=height - whole.bottom)
        self._draw(window, viewport, width / window.size[0], original, highlight, boxes)

    def finish(self) -> None:
        """Wait for the result, since another window's context would not."""
        with self._window.current():
            self._window.gpu.context.finish()

    def _draw(
        self,
        window: Window,
        viewport: tuple[int, int, int, int],
        density: float,
        original_share: float,
        highlight: Rgb8 | None,
        boxes: Sequence[Region] | None,
    ) -> None:
        surface, gpu = self._pipeline.surface, window.gpu
        assert isinstance(surface, RgbSurface)
        screen = gpu.context.screen
        whole = screen.viewport
        left, bottom, width, height = screen.viewport = viewport
        divide = round(width * original_share)
        scale = window.scale * density
        self._pipeline.pattern_scale = scale if (width, height) == surface.size else 1.0  # for `result`
        steps = Steps.of(replace(self._pipeline.settings, swaps=()), scale)
        last_steps = steps.slots if "patterns" in steps.slots else {}  # else the pipeline has finished the picture
        shader = "ui/highlight.frag" if highlight else "ui/present.frag"
        for texture, start, end, slots in (
            (surface.original, 0, divide, {}),
            (surface.recolored, divide, width, last_steps),
        ):
            if start < end:
                for each in (texture, surface.original) if slots else (texture,):
                    _filter_for(each, width / each.width, height / each.height)
                side = Region(left + start, bottom, end - start, height)
                parts = [side] if boxes is None else [part for box in boxes if (part := box.overlap(side))]
                uniforms = {
                    **steps.uniforms,
                    "subpixel_order": self.subpixel_order,
                    "viewport_size": (width, height),
                    "picture": texture,
                    "original": surface.original,
                    "chosen": np.array(highlight or (0, 0, 0)) / 255,
                }
                gpu.shader(shader, **slots).draw(screen, uniforms, parts)
        screen.viewport = whole
        _filter_for(surface.original, 1, 1)  # the pipeline reads it too

    def color_at(self, area: Region, x: float, y: float) -> Rgb8 | None:
        """The original's color under this point of the window."""
        if self.frame is None or not area.holds(x, y):
            return None
        width, height = self.frame.size
        column, row = (x - area.x + 0.5) * width / area.width, (y - area.y + 0.5) * height / area.height
        return color_meant(self.frame, int(column), int(row))

    def _take(self, shot: Shot, now: float) -> None:
        pipeline, frame = self._pipeline, shot.frame
        self._arrivals.append(now)
        if shot.jumped:
            pipeline.reset()
        if shot.changes and frame is self.frame and self.damage is not None and pipeline.takes_whole(frame.size):
            self.damage = pipeline.upload_boxes([each.box for each in shot.changes])
            for box in self.damage:
                self._tiles.note_change(box, now)
            if pipeline.analyzes and self._pacing.note_changes(frame, shot.changes, now):
                pipeline.look_again()
        else:
            self.frame, self.damage = frame, None
            pipeline.upload(frame)
            self._tiles = TileColors(pipeline.surface, now)
            self._pacing.note_whole_frame(now)


def _filter_for(texture: moderngl.Texture, *zoom: float) -> None:
    if min(zoom) < 0.5:  # bilinear filtering would skip pixels
        texture.build_mipmaps()
    else:
        texture.filter = (moderngl.NEAREST,) * 2 if zoom == (1, 1) else (moderngl.LINEAR,) * 2
