"""Timestamps that always rise, and that an output can hold."""

from fractions import Fraction
from itertools import pairwise

MAX_REPEATS = 2400
"""Of one frame, since a damaged timestamp can make a still of years."""


class Timeline:
    """Keeps a stream's timestamps as they are, but fills in missing ones and mends a clock that jumps back."""

    def __init__(self, time_base: Fraction):
        self._least_step = max(1, round(Fraction(1, 1000) / time_base))
        self._last: int | None = None
        self._offset = 0

    def place(self, stamp: int | None, duration: int) -> int:
        if self._last is None:
            placed = stamp or 0
        elif stamp is None:
            placed = self._last + max(duration, 1)
        else:
            if stamp + self._offset <= self._last - 2 * duration:  # two recordings were joined
                self._offset = self._last + duration - stamp
            placed = stamp + self._offset
            if placed <= self._last:
                placed = self._last + self._least_step
        self._last = placed
        return placed


class Pacing:
    """Fits frames to an output's clock. Those that come too fast are left out, and one that stays long is repeated."""

    def __init__(self, tick: Fraction, rate: Fraction, shortest: Fraction, longest: Fraction | None):
        """`shortest` and `longest` are the seconds for which the output can show one frame."""
        self._tick, self._shortest = tick, max(1, round(shortest / tick))
        self._longest = max(1, round(longest / tick)) if longest else 0
        self._usual = max(self._shortest, min(round(1 / rate / tick), self._longest))
        self._free_from: int | None = None
        self.dropped = 0

    def schedule(self, start: Fraction, end: Fraction, *, last: bool) -> list[tuple[Fraction, Fraction]]:
        """The time and duration of each, for a frame that is on screen from `start` to `end`."""
        first = round(start / self._tick) if self._free_from is None else self._free_from
        stop = round(end / self._tick)
        if first + self._shortest > stop + 1 and not last:
            self.dropped += 1
            return []
        self._free_from = stop = max(stop, first + self._shortest)
        repeats = range(0)
        if self._longest and stop - first > self._longest:  # the last is short, since its duration may not be stored
            step = max(self._longest, (stop - first) // MAX_REPEATS)
            repeats = range(stop - self._usual, first + self._shortest - 1, -step)
        edges = [first, *reversed(repeats), stop]
        return [(begin * self._tick, (finish - begin) * self._tick) for begin, finish in pairwise(edges)]
