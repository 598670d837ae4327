"""Every method on one picture, as the viewer sees it, with scores."""

from dataclasses import replace

from PIL import Image

from rehue.catalog import METHODS, title_of
from rehue.color.metrics import Scores, score
from rehue.color.vision import Viewer
from rehue.frames import RgbFrame
from rehue.gpu.device import Gpu
from rehue.jobs.sheets import NORMAL_VISION, Tile, as_seen_by, sheet
from rehue.pipeline import Pipeline
from rehue.settings import Settings

COMPARED = "none", *(name for name in METHODS if name not in ("none", "simulate"))
TILE_SIDE = 480
KEPT_SIDE = 1600
"""Each result is kept until the sheet is drawn, so large ones are thinned to about this."""
WIDE = 1.2  # width over height


def compare(gpu: Gpu, frame: RgbFrame, settings: Settings) -> tuple[Image.Image, dict[str, Scores]]:
    def run(source: RgbFrame, method: str, strength: float = 1.0) -> RgbFrame:
        return Pipeline(gpu, replace(settings.method_alone, method=method, strength=strength)).recolor(source)

    original = run(frame, "none")  # in sRGB, even if the frame is HDR
    stride = max(1, max(frame.size) // KEPT_SIDE)
    tiles, scores = [Tile(original.thinned(stride).pixels, "Original", NORMAL_VISION)], {}
    for name in COMPARED:
        result = run(original, name, settings.strength)
        scores[name] = score(original.pixels, result.pixels, Viewer.of(settings))
        tiles.append(Tile(run(result.thinned(stride), "simulate").pixels, *_caption(name, scores[name], settings)))
    width, height = frame.size
    return sheet(tiles, columns=5 if width < WIDE * height else 4, longest_side=TILE_SIDE), scores


def _caption(method: str, scores: Scores, settings: Settings) -> tuple[str, str]:
    if method == "none":
        return "No recoloring", as_seen_by(settings)
    figures = f"recovered {scores.recovered:+.2f}, shift {scores.shift:.1f}, new confusions {scores.new_confusions:g}"
    return title_of(method), figures
