"""Marks come and go as a page scrolls. They are remembered for a while and move gently, so that nothing pulses."""

import math
from dataclasses import dataclass, field

import numpy as np

from rehue.color.spaces import Array, distance
from rehue.color.vision import Viewer
from rehue.methods.adaptive.marks.base import MOST_MARKS, Marks
from rehue.methods.adaptive.marks.pins import Pins
from rehue.methods.adaptive.marks.placing import COLORED, closeness, place
from rehue.methods.adaptive.optimize import lattice

SAME_FILL, SAME_INK = 0.02, 0.1
"""How far, in sRGB, a mark's color may be from one census to the next."""
SHORTEST_MEMORY, LONGEST_MEMORY, MEMORY_PER_SECOND_SEEN = 0.3, 20.0, 10
MOST_REMEMBERED = MOST_MARKS + 8
# Time constants, in seconds. A new mark has no earlier look to keep, and may be urgent.
ARRIVING, LEAVING, MOVING = 0.04, 0.6, 0.5
CLOSER = 0.2
AT_REST = 0.5 / 255


@dataclass(eq=False)
class Mark:
    color: Array
    ground: Array
    area: float
    cells: Array
    patience: float = SHORTEST_MEMORY
    """How long it is remembered once it has gone."""
    gone_for: float = 0.0
    firmness: float = 0.0
    goal: Array = field(default_factory=lambda: np.zeros(3, np.float32))
    move: Array = field(default_factory=lambda: np.zeros(3, np.float32))

    @property
    def is_remembered(self) -> bool:
        return self.gone_for < self.patience

    def is_among(self, found: Marks) -> Array:
        return distance(found.colors, self.color) < np.where(found.areas * self.area > 0, SAME_FILL, SAME_INK)

    def ease(self, seconds: float) -> bool:
        """Returns whether it moved."""
        goal = float(self.is_remembered)
        if abs(goal - self.firmness) < AT_REST and np.abs(self.goal - self.move).max() < AT_REST:
            return False
        self.move = self.goal + (self.move - self.goal) * math.exp(-seconds / MOVING)
        self.firmness = goal + (self.firmness - goal) * math.exp(-seconds / (ARRIVING if goal else LEAVING))
        return True


class Memory:
    def __init__(self, viewer: Viewer, home: Array):
        self._viewer, self._home = viewer, home
        self._marks: list[Mark] = []
        self._placed: tuple[list[Mark], Array] = [], np.zeros((0, 0))
        self.pins: Pins | None = None

    def knows_any(self, found: Marks) -> bool:
        """Grays do not count, since they never move."""
        return any(np.ptp(mark.color) > COLORED and mark.is_among(found).any() for mark in self._marks)

    def wants_census(self, fill_colors: Array) -> bool:
        """A fill is new, or a mark was seen only once, and would be forgotten the moment it scrolled away.

        Nothing is urgent in a fade, which shows in that the largest fill has changed too.
        """
        remembered = [mark for mark in self._marks if mark.is_remembered]
        same = distance(np.reshape([mark.color for mark in remembered], (-1, 1, 3)), fill_colors) < SAME_FILL
        if not same[[mark.gone_for == 0 for mark in remembered], :1].any():
            return False
        return not same.any(axis=0).all() or any(mark.patience == SHORTEST_MEMORY for mark in remembered)

    def take(self, found: Marks, seconds: float) -> None:
        """`seconds` have passed since the last census."""
        before, is_new = list(self._marks), np.ones(len(found.colors), bool)
        for mark in self._marks:
            same = mark.is_among(found)
            is_new &= ~same
            mark.gone_for = 0.0 if same.any() else mark.gone_for + min(seconds, SHORTEST_MEMORY)
            if same.any():
                mark.patience = min(mark.patience + MEMORY_PER_SECOND_SEEN * seconds, LONGEST_MEMORY)
                mark.area, mark.cells = found.areas[same].max(), mark.cells | found.cells[same].any(axis=0)
        self._marks += [Mark(*each) for each, new in zip(zip(*found, strict=True), is_new, strict=True) if new]
        kept = [mark for mark in self._marks if mark.is_remembered or mark.firmness >= AT_REST]
        dropped = sorted(kept, key=lambda mark: mark.gone_for)[MOST_REMEMBERED:]
        self._marks = [mark for mark in kept if mark not in dropped]
        self._place()
        if self._marks != before:
            self.pins = Pins(_gathered(self._marks)) if self._marks else None

    def ease(self, seconds: float) -> bool:
        """Returns whether the pins moved."""
        moved = [mark.ease(seconds) for mark in self._marks]
        if self.pins:
            moves, firmness = zip(*((mark.move, mark.firmness) for mark in self._marks), strict=True)
            self.pins.hold(np.array(moves).T, np.array(firmness))
        return any(moved)

    def _place(self) -> None:
        """Only if the company has changed."""
        remembered = [mark for mark in self._marks if mark.is_remembered]
        if not remembered:
            return
        marks = _gathered(remembered)
        near = closeness(marks.cells)
        if remembered == self._placed[0] and (near - self._placed[1]).max() < CLOSER:
            return
        self._placed = remembered, near
        colors = marks.colors.T
        steady = np.clip(colors + lattice.Basis(colors).changes(self._home), 0, 1)
        goals = place(marks, steady, np.array([mark.goal for mark in remembered]).T, self._viewer)
        for mark, goal in zip(remembered, goals.T, strict=True):
            mark.goal, mark.move = goal, mark.move if mark.firmness else goal


def _gathered(marks: list[Mark]) -> Marks:
    return Marks(
        *map(np.array, zip(*((mark.color, mark.ground, mark.area, mark.cells) for mark in marks), strict=True))
    )
