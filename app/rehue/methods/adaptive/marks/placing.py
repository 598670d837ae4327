"""Chooses one of each mark's candidate looks, so that no two are confused, and above all none that were not before.

It is a discrete search (iterated conditional modes, Besag 1986), since a mark's homes lie far apart. One of its starts
leaves every mark as it was, so doing nothing is always a candidate. Each group of neighboring marks is placed alone
first, so that a chart looks the same whatever else is on the screen, unless that clashes with it.
"""

from functools import cache

import numpy as np

from rehue.color.difference import ciede2000
from rehue.color.spaces import Array, distance
from rehue.color.vision import Viewer
from rehue.methods.adaptive.marks.base import Marks
from rehue.methods.adaptive.marks.homes import MAX_MOVE_DE, candidates_for
from rehue.methods.adaptive.marks.pairs import PairCosts, linkage

GROUPED, SMALL_GROUP = 0.2, 4
"""The closeness from which marks are one group, and the size from which each of them has less say."""
RETRIES, CROWDED = 5, 0.1
"""At most so many marks are tried elsewhere, if their share of the cost exceeds the second."""
NEWS = 0.3
CHANGE_WEIGHT = 0.002
"""A dE00 from a mark's present look: a calm screen, against the best one."""
REGROUP_WEIGHT = 0.004
"""The square of a dE00 from the look that its own group gave it: one look for each color, against clashes far away."""


class Search:
    """Over choices: a candidate's number for each mark. A cost counts by the least say of the marks that it is for."""

    def __init__(self, marks: Marks, lab: Array, own_costs: Array, say: Array, viewer: Viewer):
        self._lab, self._own, self._say, self._marks = lab, own_costs * say[:, None], say, np.arange(len(lab))
        pairs = PairCosts(marks, lab, own_costs, viewer)
        self._beside = cache(lambda mark, choice: pairs.beside(mark, choice) * np.minimum(say, say[mark])[:, None])

    def best(self, starts: Array) -> Array:
        choices = min(map(self.descend, starts), key=self._total)
        # No single move helps where other marks must make room. So each of the worst off is sent far from where it is.
        shares = self._shares(choices) / self._say
        for mark in [each for each in np.argsort(-shares)[:RETRIES] if shares[each] > CROWDED]:
            is_far = ciede2000(self._lab[mark], self._lab[mark, choices[mark]]) > MAX_MOVE_DE
            sent = np.where(self._marks == mark, np.where(is_far, self._costs(choices)[mark], np.inf).argmin(), choices)
            choices = min(choices, self.descend(self.descend(sent, held=mark)), key=self._total)
        return choices

    def _costs(self, choices: Array) -> Array:
        return self._own + sum(self._beside(*each) for each in enumerate(choices.tolist()))

    def _shares(self, choices: Array) -> Array:
        """Of the total, with each pair's cost split between its two marks."""
        return (self._costs(choices) + self._own)[self._marks, choices] / 2

    def _total(self, choices: Array) -> float:
        return float(self._shares(choices).sum())

    def descend(self, start: Array, held: int | None = None) -> Array:
        """Makes the move that gains most, until none gains."""
        choices, costs = start.copy(), self._costs(start)
        while True:
            gains = (costs[self._marks, choices] - costs.min(axis=1)) * (self._marks != held) / self._say
            if not gains[mark := int(gains.argmax())] > 2e-3:
                return choices
            old, choices[mark] = int(choices[mark]), costs[mark].argmin()
            costs += self._beside(mark, int(choices[mark])) - self._beside(mark, old)


def place(marks: Marks, viewer: Viewer, style: str, present: Array | None = None) -> Array:
    """Each mark's look. `present` holds the looks that the first marks have now."""
    (looks, lab, costs), numbers = candidates_for(marks, viewer, style), np.arange(len(marks.colors))
    choices, is_new = np.zeros_like(numbers), numbers >= (0 if present is None else len(present))
    starts = [choices.copy(), distance(looks, marks.colors[:, None]).argmin(axis=1)]
    if present is not None:
        changes = ciede2000(lab[~is_new], viewer.seen_lab(present)[:, None])
        costs[~is_new] += CHANGE_WEIGHT * changes
        choices[~is_new] = changes.argmin(axis=1)
        starts.append(choices.copy())

    near, say, unplaced = linkage(marks) > GROUPED, marks.certainty.astype(np.float32), is_new.copy()
    for group in np.unique((near & marks.movable)[marks.movable], axis=0):
        part = near[group].any(axis=0)
        # A group is left as it is if the news is elsewhere, or is only a doubtful ink.
        if not is_new.any() or is_new.all() or marks.certainty[is_new & part].sum() >= NEWS:
            search = Search(marks.only(part), lab[part], costs[part], say[part], viewer)
            choices[part], unplaced[part] = search.best(np.array(starts)[:, part]), False
        say[group] *= min(SMALL_GROUP / say[group].sum(), 1)
    if unplaced.any() or not near.all():
        costs[~unplaced] += REGROUP_WEIGHT * ciede2000(lab, lab[numbers, choices, None])[~unplaced] ** 2
        choices = Search(marks, lab, costs, say, viewer).descend(choices)
    return looks[numbers, choices]
