"""The original and the result, with normal vision above and as the viewer sees them below."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from rehue.color.spaces import Array
from rehue.drawing.demo import SIZE, demo_frame
from rehue.formats.video.writer import RgbWriter
from rehue.frames import RgbFrame, Size
from rehue.gpu.device import Gpu
from rehue.jobs import Progress
from rehue.jobs.sheets import NORMAL_VISION, Sheet, as_seen_by
from rehue.jobs.threads import write_behind
from rehue.pipeline import Pipeline
from rehue.settings import Settings

CLIP_SECONDS, CLIP_RATE = 6, 25


class BeforeAndAfter:
    def __init__(self, gpu: Gpu, settings: Settings, size: Size):
        """For opaque 8-bit frames of this size."""
        captions = [(title, eyes) for eyes in (NORMAL_VISION, as_seen_by(settings)) for title in ("Before", "After")]
        self.sheet = Sheet(captions, columns=2, tile=size)
        self._recolor = Pipeline(gpu, replace(settings, as_seen=False))
        self._simulate = Pipeline(gpu, replace(settings.method_alone, method="simulate", strength=1.0))

    def draw(self, frame: RgbFrame, seconds: float) -> Array:
        both = [frame, self._recolor.recolor(frame, seconds)]
        return self.sheet.filled(each.pixels for each in (*both, *map(self._simulate.recolor, both)))


def write_demo_clip(gpu: Gpu, settings: Settings, path: Path, progress: Progress) -> None:
    """The scene is halved first, which leaves a quarter of the pixels to recolor."""
    comparison, count = BeforeAndAfter(gpu, settings, (SIZE[0] // 2, SIZE[1] // 2)), CLIP_SECONDS * CLIP_RATE
    with RgbWriter(path, ".mp4", comparison.sheet.size, CLIP_RATE) as writer, write_behind() as later:
        for index in range(count):
            halved = Image.frombuffer("RGBX", SIZE, demo_frame(index / CLIP_RATE).pixels).reduce(2)
            pixels = comparison.draw(RgbFrame(np.asarray(halved)), index / CLIP_RATE)
            later(partial(writer.write_pixels, pixels, Fraction(index, CLIP_RATE)))
            progress(index + 1, count)
