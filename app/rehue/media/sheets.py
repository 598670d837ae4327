"""Labeled pictures side by side: the comparison sheet, and the demo's before and after."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from rehue.catalog import METHODS
from rehue.color.metrics import Scores, score
from rehue.color.spaces import Array, srgb8_from_srgb, srgb_from_codes
from rehue.color.vision import Viewer
from rehue.frames import RgbFrame
from rehue.gpu.device import Gpu
from rehue.media.demo import demo_frame
from rehue.media.lettering import font
from rehue.media.pictures import Notify, is_picture, read_picture
from rehue.media.video.pixels import Unpacker
from rehue.media.video.reader import VideoReader
from rehue.media.video.transcode import Progress
from rehue.media.video.writer import RgbWriter
from rehue.pipeline import Pipeline
from rehue.settings import TYPES, Settings

MARGIN, CAPTION = 12, 52
CLIP_SECONDS, CLIP_RATE = 6, 25


class Tile(NamedTuple):
    pixels: Array
    title: str
    detail: str = ""


def sheet(tiles: Sequence[Tile], columns: int, longest_side: int) -> Image.Image:
    height, width = tiles[0].pixels.shape[:2]
    size = tuple(max(1, round(side * longest_side / max(width, height))) for side in (width, height))
    pitch = max(size[0], 280) + MARGIN, size[1] + CAPTION + MARGIN
    # Even sides, as video needs.
    image = Image.new(
        "RGB",
        [
            (count * step + MARGIN + 1) // 2 * 2
            for count, step in zip((columns, -(-len(tiles) // columns)), pitch, strict=True)
        ],
        "#1d1f23",
    )
    pen = ImageDraw.Draw(image)
    for index, tile in enumerate(tiles):
        left, top = MARGIN + index % columns * pitch[0], MARGIN + index // columns * pitch[1]
        pen.text((left, top), tile.title, "white", font(20, "Bold"))
        pen.text((left, top + 26), tile.detail, "#c8cbd0", font(16))
        pixels = tile.pixels if tile.pixels.itemsize == 1 else srgb8_from_srgb(srgb_from_codes(tile.pixels))
        picture = Image.fromarray(pixels).convert("RGBA").resize((size[0], size[1]), Image.Resampling.LANCZOS)
        image.paste(picture, (left, top + CAPTION), picture)
    return image


def one_frame_of(path: Path, notify: Notify) -> RgbFrame:
    """A picture, or a frame from the middle of a video."""
    if is_picture(path):
        return read_picture(path, notify).pages[0]
    with VideoReader(path) as reader:
        middle = reader.start + reader.duration / 2
        frame = Unpacker(reader.info, planar=False, wide=reader.info.wide).unpack(
            next(reader.frames_from(middle), reader.first_frame)
        )
    assert isinstance(frame, RgbFrame)
    return frame


def compare(gpu: Gpu, frame: RgbFrame, settings: Settings) -> tuple[Image.Image, dict[str, Scores]]:
    """A sheet of every method as the viewer sees it, and their scores."""
    viewer = Viewer.of(settings)

    def run(source: RgbFrame, method: str, strength: float = 1.0) -> RgbFrame:
        return Pipeline(gpu, replace(settings, method=method, as_seen=False, strength=strength)).recolor(source)

    original = run(frame, "none")
    # One copy of each result is kept for the sheet, so large pictures are thinned out.
    every = slice(None, None, max(1, max(frame.size) // 1600))
    tiles, scores = [Tile(original.part(every, every).pixels, "Original", "with normal vision")], {}
    for name in ("none", *(each for each in METHODS if each not in ("none", "simulate"))):
        result = run(original, name, settings.strength)
        scores[name] = score(original.pixels, result.pixels, viewer)
        detail = f"recovered {scores[name].recovered:+.2f}, shift {scores[name].shift:.1f}"
        seen = run(result.part(every, every), "simulate").pixels
        tiles.append(
            Tile(seen, f"{name} ({METHODS[name].label})", detail)
            if name != "none"
            else Tile(seen, "No recoloring", _as_seen_by(settings))
        )
    return sheet(tiles, columns=5 if frame.size[0] < frame.size[1] * 1.2 else 4, longest_side=480), scores


class BeforeAndAfter:
    """The original and the result, with normal vision above and as the viewer sees them below."""

    def __init__(self, gpu: Gpu, settings: Settings):
        self._settings = settings
        self._recolor = Pipeline(gpu, replace(settings, as_seen=False))
        self._simulate = Pipeline(gpu, replace(settings, method="simulate", as_seen=False, strength=1.0))

    def draw(self, frame: RgbFrame, seconds: float) -> Image.Image:
        both = {"Before": frame, "After": self._recolor.recolor(frame, seconds)}
        tiles = [Tile(each.pixels, title, "with normal vision") for title, each in both.items()]
        tiles += [
            Tile(self._simulate.recolor(each).pixels, title, _as_seen_by(self._settings))
            for title, each in both.items()
        ]
        return sheet(tiles, columns=2, longest_side=640)

    def write_demo_clip(self, path: Path, progress: Progress) -> None:
        count = CLIP_SECONDS * CLIP_RATE
        with RgbWriter(path, ".mp4", self.draw(demo_frame(0), 0).size, CLIP_RATE) as writer:
            for index in range(count):
                image = self.draw(demo_frame(index / CLIP_RATE), index / CLIP_RATE)
                writer.write_pixels(np.asarray(image.convert("RGBA")), Fraction(index, CLIP_RATE))
                progress(index + 1, count)


def _as_seen_by(settings: Settings) -> str:
    return f"as seen by a {TYPES.labels[settings.type].lower()} viewer, {settings.severity:.0%}"
