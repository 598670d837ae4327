"""Fits the steady maps to photographs, and writes assets/steady.json. CONTRIBUTING.md says when, and to which.

python -m rehue.methods.adaptive.base.fit PHOTO...
"""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image

from rehue.color.spaces import Array
from rehue.color.vision import NORMAL_VISION, Viewer
from rehue.frames import Frame, RgbFrame
from rehue.methods.adaptive.base import FILE, SEVERITIES, STYLES, prior
from rehue.methods.adaptive.optimize.adam import Adam, Cost, Schedule, summed
from rehue.methods.adaptive.optimize.appearance import Appearance, length
from rehue.methods.adaptive.optimize.lattice import SHAPE, Basis
from rehue.methods.adaptive.optimize.loss import Batch, Loss, LossWeights
from rehue.settings import TYPES

SCHEDULE, BATCHES, PAIRS = Schedule(steps=400, first_rate=0.1, last_rate=0.002), 60, 1500
# Photographs ask for contrast, charts for no harm, and scales for no band.
LOOSE = LossWeights(dimming=0, confusion=0, harm=0, lightness_order=0, polarity=0, lightness=0.005)
PHOTOS = LOOSE._replace(dimming=1, steepness=0.05, shift=0.012, rgb_change=1)
CHARTS = LOOSE._replace(confusion=0.15, harm=12, steepness=0.3, lightness_order=0.5, shift=0.05, lightness=0.2)
SCALES = LOOSE._replace(confusion=0.01, harm=10, steepness=13, lightness_order=5, shift=0.03)
CHART_SHARE, STATUS_SHARE, SCALE_SHARE = 0.15, 0.03, 0.15
"""How much each kind of pair counts, where those of photographs count 1."""
BLUE_DE, BLUE_WEIGHT = 14.0, 0.016
"""In the bold style, how far a vivid green should lie on the blue side of gray, and the loss for the squared miss."""


def greens_turn_blue(greens: Array, viewer: Viewer) -> Cost:
    basis = Basis(greens)
    wanted = np.minimum(length(Appearance(greens, NORMAL_VISION).uniform[1:]) * 0.7, BLUE_DE)

    def cost(lattice: Array) -> tuple[float, Array]:
        look = Appearance(greens + basis.changes(lattice), viewer)
        miss, by_look = np.maximum(look.uniform[2] + wanted, 0), np.zeros_like(greens)
        by_look[2] = 2 * BLUE_WEIGHT * miss / len(miss)
        return BLUE_WEIGHT * float(np.mean(miss**2)), basis.pull_back(look.pull_back(by_look))

    return cost


def draw_cost(random: np.random.Generator, photos: Sequence[Frame], viewer: Viewer, style: str) -> Cost:
    parts = (
        (Batch.of_pairs(prior.photo_pairs(random, PAIRS, photos)), PHOTOS),
        (Batch.of_pairs(prior.chart_pairs(random, PAIRS), CHART_SHARE), CHARTS),
        (Batch.of_pairs(prior.scale_pairs(random, PAIRS), SCALE_SHARE), SCALES),
        (Batch.of_pairs(prior.status_pairs(random, PAIRS // 4), STATUS_SHARE), CHARTS),
    )
    costs: list[Cost] = [Loss(batch, viewer, each.for_style(style)) for batch, each in parts]
    if style == "bold" and viewer.type != "tritan":
        costs.append(greens_turn_blue(prior.greens(random, PAIRS // 4).T.astype(np.float32), viewer))
    return summed(*costs)


def fit(type: str, style: str, photos: Sequence[Frame], schedule: Schedule = SCHEDULE) -> Array:
    """A lattice for each of SEVERITIES. Each starts from the next, so that all part colors in the same way."""
    lattices = [np.zeros(SHAPE, np.float32)]
    for severity in reversed(SEVERITIES):
        random, viewer, adam = np.random.default_rng(0), Viewer(type, severity), Adam(lattices[0] * severity)
        adam.run([draw_cost(random, photos, viewer, style) for _ in range(min(BATCHES, schedule.steps))], schedule)
        lattices.insert(0, adam.lattice)
    return np.array(lattices[:-1])


def write_maps(paths: Sequence[str], target: Path, schedule: Schedule = SCHEDULE) -> None:
    photos = [RgbFrame.from_channels(np.asarray(Image.open(path).convert("RGB"))) for path in paths]
    lines = [f'"about": "Lattices in hundredths, written by {__package__}.fit."']
    for style in STYLES:
        for type in TYPES.labels:
            hundredths = np.rint(100 * fit(type, style, photos, schedule)).astype(int).ravel().tolist()
            lines.append(f'"{style} {type}": {json.dumps(hundredths, separators=(",", ":"))}')
    target.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    write_maps(sys.argv[1:] or sys.exit(__doc__), Path(str(FILE)))
