"""Gives each mark its look. It starts at home, and moves only as far as parts it from the other marks.

The leash is hard, so two looks of one color are never more than two leashes apart. A photograph beside the
marks has no say. Arrays of colors hold their channels on the first axis here, as in `rehue.methods.adaptive.optimize`.
"""

from collections.abc import Iterable
from functools import cache

import numpy as np

from rehue.color.metrics import CLEAR
from rehue.color.spaces import Array, smoothstep
from rehue.color.vision import Viewer
from rehue.methods import table
from rehue.methods.adaptive.marks.base import CELLS, PAGE, Marks
from rehue.methods.adaptive.optimize.appearance import NORMAL_VISION, READABLE, Sight, length, luminance
from rehue.methods.adaptive.optimize.prices import MARKS as PRICES

LEASH = 9.7
"""In dE, as the viewer sees it."""
BANK, CROSSING = 14.0, 0.2
"""How many dE from gray a mark's home is at least, and within what share of that it counts as having crossed."""
NEARBY = 2.5
"""In cells. Marks that stand near each other are the ones that people compare."""
MOVABLE_CHROMA = 0.03, 0.065
COLORED = 0.2
GROUND_AREA, WIDE_AREA = 0.002, 0.06
KEPT_CONTRAST, THINNED = 0.9, 0.87  # antialiasing leaves a word that share of its color's contrast
SMALL_DIFFERENCE, CLEAR_IF_SMALL, LEAN = 15.0, 34.0, 6.0  # in dE
RATES = np.geomspace(0.02, 0.001, 48).tolist()
MOMENTUM, MEMORY = 0.4, 0.5


@cache
def _closeness_of_cells() -> Array:
    places = np.indices(CELLS, np.float32).reshape(2, -1)
    return np.exp(-((_differences(places) / NEARBY) ** 2).sum(axis=0))


def closeness(cells: Array, links: Iterable[int] = ()) -> Array:
    """Of every two marks, where they are nearest: 1 in one cell, and 0 far apart.

    A chart's first line is near its last by way of those between, whose cells are `links`.
    """
    near = _closeness_of_cells()
    for link in links:
        near = np.maximum(near, np.minimum(near[link], near[link, :, None]))
    reach = np.array([near[own].max(axis=0) for own in cells])
    return (reach[:, None] * cells).max(axis=2)


def _differences(values: Array) -> Array:
    return values[..., :, None] - values[..., None, :]


class Crowding:
    """What it costs that marks look alike. Each term gives its gradient over the marks' Lab."""

    def __init__(self, marks: Marks, homes: Array, viewer: Viewer):
        colors, near = marks.colors.T, closeness(marks.cells)
        self.home = Sight(homes, viewer).lab
        normal_lab, colored = Sight(colors, NORMAL_VISION).lab, np.ptp(colors, axis=0) > COLORED
        normal, is_ground = length(_differences(normal_lab)), marks.areas > GROUND_AREA
        self._wanted = np.minimum(normal, np.where(is_ground & is_ground[:, None], CLEAR, CLEAR_IF_SMALL))
        self._allowed = np.where(normal < SMALL_DIFFERENCE, np.maximum(normal, length(_differences(self.home))), np.inf)
        grouped = closeness(marks.cells, np.flatnonzero(marks.cells[colored & ~is_ground].any(axis=0)))
        compared = np.maximum(grouped, PRICES.far_apart / max(colored.sum() - 1, 1))
        self._urgency = compared * np.minimum(self._wanted / SMALL_DIFFERENCE, 1) ** 2 / self._wanted**2
        before = Sight(colors, viewer).lab
        self._urgency *= 1 + PRICES.taken * grouped * smoothstep(0, 1, length(_differences(before)) / self._wanted) ** 2
        self._hue_axis, self._tint = viewer.hue_axis, np.minimum(length(normal_lab[1:]), CLEAR) * colored
        is_page = marks.areas >= max(marks.areas.max(), PAGE)
        lost_axis = _differences(normal_lab[3 - viewer.hue_axis])
        self._lean = LEAN * np.tanh(lost_axis / SMALL_DIFFERENCE) * np.outer(~is_page, ~is_page)
        width = np.minimum(marks.areas, WIDE_AREA)
        self._importance = PRICES.wide_areas * np.outer(width, width)
        self._inertia = PRICES.move + PRICES.move_of_page * marks.areas**2

        # Words must stay readable on the page or the row behind them.
        self._written_on = PRICES.faded_words * (near == 1) * (is_ground | is_ground[:, None])
        log_contrast = _differences(np.log(luminance(before)))
        self._lighter = np.sign(log_contrast)
        self._readable = np.minimum(np.abs(log_contrast), np.log(READABLE / THINNED)) + np.log(KEPT_CONTRAST)

    def by_lab(self, lab: Array) -> Array:
        return self._likeness(lab) + self._grayness(lab) + self._fading(lab) + self._inertia * (lab - self.home)

    def _likeness(self, lab: Array) -> Array:
        """The closest pairs come first. In doubt they part as the steady map would, so the same way every time."""
        steps = _differences(lab)
        apart = length(steps)
        lost, invented = np.maximum(self._wanted - apart, 0), np.maximum(apart - self._allowed, 0)
        by_apart = PRICES.invented * invented - self._urgency * lost**2 - self._importance * np.minimum(lost, 1)
        steps[self._hue_axis] += self._lean
        return (steps * (by_apart / apart)).sum(axis=2)

    def _grayness(self, lab: Array) -> Array:
        """Some gray is on every screen, and the census cannot tell a gray line from the edge of a black one."""
        hue, by_lab = lab[self._hue_axis], np.zeros_like(lab)
        by_lab[self._hue_axis] = -PRICES.gray * np.sign(hue) * (np.maximum(self._tint - np.abs(hue), 0) / CLEAR) ** 2
        return by_lab

    def _fading(self, lab: Array) -> Array:
        faded = np.maximum(self._readable - self._lighter * _differences(np.log(luminance(lab))), 0)
        by_lab = np.zeros_like(lab)
        by_lab[0] = -(self._written_on * self._lighter * faded * (self._readable > 0)).sum(axis=1)
        return by_lab


def homes_of(colors: Array, steady: Array, viewer: Viewer) -> Array:
    """The steady map is smooth, so it must leave some hues among the grays. A mark can skip to either bank of them."""
    before, after = (Sight(each, viewer).lab[viewer.hue_axis] for each in (colors, steady))
    bank = np.minimum(np.abs(before), BANK)
    side = np.sign(before) * np.where(after * np.sign(before) > CROSSING * bank, 1, -1)
    short = np.maximum(bank - side * after, 0)
    undone = np.divide(side * short, before - after, out=np.zeros_like(short), where=short > 0)
    return np.clip(steady + undone * (colors - steady), 0, 1)


def place(marks: Marks, steady: Array, last: Array, viewer: Viewer) -> Array:
    """How far each mark should lie from its `steady` color, in sRGB. The search goes on from `last`, unless it is 0."""
    homes = homes_of(marks.colors.T, steady, viewer)
    moves = np.where(last.any(axis=0), steady + last - homes, 0)
    crowding = Crowding(marks, homes, viewer)
    opponents = table.OPPONENTS_FROM_SRGB[1:] @ marks.colors.T
    leash = LEASH * smoothstep(*MOVABLE_CHROMA, np.hypot(*opponents)) * min(2 * viewer.severity, 1)
    velocity, power = np.zeros_like(moves), np.zeros(len(leash), np.float32)
    for step, rate in enumerate(RATES, 1):
        sight = Sight(homes + moves, viewer)
        gradient = sight.pull_back(crowding.by_lab(sight.lab)) + PRICES.unseen * moves
        velocity = MOMENTUM * velocity + (1 - MOMENTUM) * gradient
        power = MEMORY * power + (1 - MEMORY) * (gradient**2).sum(axis=0)
        moves = np.clip(homes + moves - rate * velocity / np.sqrt(power / (1 - MEMORY**step) + 0.01), 0, 1) - homes
        moves *= np.minimum(leash / length(Sight(homes + moves, viewer).lab - crowding.home), 1)
    return (homes + moves - steady).astype(np.float32)
