"""Recolors an animation so that what does not move does not change.

GIF, PNG and WebP store only what changed between frames, and a color map that moved with each frame would change all.
So analysis runs ahead over a stretch of frames, and the map that it ends with is used for the whole stretch.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from rehue.color.spaces import Array
from rehue.frames import RgbFrame
from rehue.pipeline import Pipeline

STRETCH_COST, CUT_COST = 3, 0.6
"""In whole frames, which is what a new map costs. A stretch ends when all its changes, or one frame's, cost more."""


class AnimationRecolorer:
    def __init__(self, pipeline: Pipeline, frames: Iterable[tuple[RgbFrame, float]]):
        """`frames` gives each with its time. It is read ahead of `recolor`."""
        self._pipeline, self._ends = pipeline, self._analyze_stretches(frames if pipeline.analyzes else ())
        self._end = -math.inf

    def recolor(self, frame: RgbFrame, time: float) -> RgbFrame:
        while time >= self._end:
            self._end = next(self._ends)
        return self._pipeline.map_picture(frame)

    def _analyze_stretches(self, frames: Iterable[tuple[RgbFrame, float]]) -> Iterator[float]:
        """Gives the time at which each ends."""
        earlier, spent = None, 0.0
        for frame, time in frames:
            pixels = frame.pixels.view(f"u{4 * frame.pixels.itemsize}")[..., 0]
            if earlier is not None:
                cost = _runs_in(np.where(pixels == earlier, 0, pixels)) / _runs_in(pixels)
                if (spent := spent + cost) > STRETCH_COST or cost > CUT_COST:
                    spent = 0
                    yield time
            earlier = pixels
            self._pipeline.upload(frame)
            self._pipeline.analyze(time)
        yield math.inf


def _runs_in(pixels: Array) -> int:
    """Runs of one color, which stand for the compressed size."""
    return 1 + int(np.count_nonzero(pixels[:, 1:] != pixels[:, :-1]))
