"""What it costs that two marks look as they do. The unit is two neighboring marks that look the same."""

import numpy as np

from rehue.color.difference import ciede2000
from rehue.color.spaces import Array, chroma_of, distance, dot, lab_from_srgb
from rehue.color.vision import Viewer
from rehue.methods.adaptive.marks.base import CELLS, GROUND_AREA, Marks
from rehue.methods.adaptive.marks.homes import MAX_MOVE_DE

CLEAR_DE, SAFE_DE = 20.0, 15.5
"""Two marks want to be as far apart as for normal vision, up to the first. Under the second, they risk confusion."""
OVERSHOOT = 0.15
"""They want this share of what was lost on top, since a squared cost stops short of its aim."""
MAX_SLOPE = 2.2
NEARBY_CELLS, CELL_PLACES = 2.5, np.indices(CELLS, np.float32).reshape(2, -1).T
CELL_CLOSENESS = np.exp(-((distance(CELL_PLACES[:, None], CELL_PLACES) / NEARBY_CELLS) ** 2))
READABLE, KEPT_CONTRAST, FLARE = 5.2, 0.94, 0.05  # WCAG 2 asks for 4.5 with this flare, and antialiasing takes some
SAME_HUE = 0.97  # a cosine

RISK_WEIGHT = 6.0
"""Added under SAFE_DE: the closest pairs, against the others."""
HARM_WEIGHT = 8.0
"""Added under SAFE_DE for what the viewer had: no harm, against help."""
FAR_WEIGHT = 0.08
"""Two marks in different parts of the screen, such as a status dot and an icon: all pairs, against those compared."""
STEEPNESS_WEIGHT = 0.001
"""The square of a dE00 beyond MAX_SLOPE: near colors that move together, for the table, against clear ones."""
TINT_WEIGHT = 0.1
"""Two shades of a hue on opposite sides of gray: a pale fill that matches its legend, against clear ones."""
TEXT_WEIGHT = 6.0
"""The square of the logarithm of an ink's missing contrast with its ground: readable words, against clear ones."""
MISTAKEN_WEIGHT = 0.14
"""A dE00 by which a mark's learned look is nearer to another's than to its own: one look, against clear ones."""


def closeness(cells: Array) -> Array:
    """Of every two marks, where they are nearest: 1 in one cell, and 0 far apart."""
    reach = np.array([CELL_CLOSENESS[own].max(axis=0) for own in cells])
    return (reach[:, None] * cells).max(axis=2)


def linkage(marks: Marks) -> Array:
    """Their closeness by way of other marks, as a chart's first line is near its last by those between."""
    linked = closeness(marks.cells)
    for link in np.flatnonzero(marks.movable):
        linked = np.maximum(linked, np.minimum(linked[link], linked[link, :, None]))
    return linked


def _log_luminance(lab: Array) -> Array:
    return np.log(((lab[..., 0] + 16) / 116) ** 3 + FLARE)


class PairCosts:
    def __init__(self, marks: Marks, lab: Array, own_costs: Array, viewer: Viewer):
        """`lab` holds the candidates, as the viewer sees them."""
        self._lab, self._light = np.asfortranarray(lab), _log_luminance(lab)
        self._side = np.tanh(lab[..., viewer.hue_axis] / 10)
        original, before = lab_from_srgb(marks.colors), viewer.seen_lab(marks.colors)
        normal, had = (ciede2000(each[:, None], each) for each in (original, before))
        near, linked, thin = closeness(marks.cells), linkage(marks), marks.areas < GROUND_AREA

        full = normal + OVERSHOOT * np.maximum(normal - had, 0)
        self._wanted, self._safe = np.minimum(full, CLEAR_DE), np.minimum(full, SAFE_DE)
        self._allowed = MAX_SLOPE * np.maximum(normal, had) + 2
        self._had = np.minimum(had, self._safe)
        self._weights = np.maximum(linked, FAR_WEIGHT) / np.maximum(self._wanted, SAFE_DE) ** 2

        hues = original[:, 1:] / np.maximum(chroma_of(original), 5)[:, None]
        self._shades = TINT_WEIGHT * near * (dot(hues[:, None], hues) > SAME_HUE)

        contrasts = [np.subtract.outer(each, each) for each in map(_log_luminance, (original, before))]
        self._lighter, self._written = np.sign(contrasts[1]), TEXT_WEIGHT * (near == 1) * (thin != thin[:, None])
        self._readable = np.minimum(np.abs(contrasts).max(axis=0), np.log(READABLE)) + np.log(KEPT_CONTRAST)

        # The look that the viewer learns for a mark is the one that it has alone on the page.
        beside_page = [self._of_contrast(mark, 0) for mark in np.flatnonzero(marks.plain).tolist()]
        alone = np.sum([own_costs, *beside_page], axis=0).argmin(axis=1)
        self._from_learned = np.array([ciede2000(self._lab, each) for each in lab[np.arange(len(lab)), alone]])
        self._moved = np.einsum("iik->ik", self._from_learned)
        self._mistaken = MISTAKEN_WEIGHT * linked * (normal > SAFE_DE / 2)

    def beside(self, mark: int, choice: int) -> Array:
        """What each candidate of each other mark costs beside this one."""
        return self._of_contrast(mark, choice) + self._of_mistaking(mark, choice)

    def _of_contrast(self, mark: int, choice: int) -> Array:
        at = np.s_[:, mark, None]
        apart = ciede2000(self._lab, self._lab[mark, choice])
        lost, risked, taken = (np.maximum(each[at] - apart, 0) ** 2 for each in (self._wanted, self._safe, self._had))
        costs = self._weights[at] * (lost + RISK_WEIGHT * risked + HARM_WEIGHT * taken)
        costs += STEEPNESS_WEIGHT * np.maximum(apart - self._allowed[at], 0) ** 2
        costs += self._shades[at] * np.maximum(-self._side * self._side[mark, choice], 0)
        contrast = self._lighter[at] * (self._light - self._light[mark, choice])
        costs += self._written[at] * np.maximum(self._readable[at] - contrast, 0) ** 2
        costs[mark] = 0
        return costs

    def _of_mistaking(self, mark: int, choice: int) -> Array:
        """A mark that has gone to its second home is in a chart, which has a legend, so it does not count."""
        theirs = self._moved, self._from_learned[:, mark, choice, None]
        sides = theirs, (self._moved[mark, choice], self._from_learned[mark])
        nearer = sum(np.clip(own - others + 0.8, 0, 2) * (own < 2 * MAX_MOVE_DE) for own, others in sides)
        return self._mistaken[:, mark, None] * nearer
