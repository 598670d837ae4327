"""Which colors may be swapped, to what, and the user's edits to the list of swaps."""

import math

import numpy as np

from rehue.color.looks import least_like, looks_for
from rehue.color.names import Attributes, Rgb8, is_neutral, name_of, rgb8_of
from rehue.color.spaces import Array, distance
from rehue.color.vision import Viewer
from rehue.frames import RgbFrame, pixel_pairs
from rehue.settings import Settings, Swap

SAME_CODES = 10
"""A camera or a video never gives the very same color twice."""
SAMPLES, MIN_SAMPLES = 60_000, 3
PAGE_SHARE, PAGE_CHROMA = 0.3, 20
"""A page is a color that covers this much of the picture, and is no stronger than this: cream, or a night blue."""

Swaps = tuple[Swap, ...]


def in_words(swap: Swap) -> str:
    return f"{name_of(rgb8_of(swap.source)).capitalize()} is shown as {name_of(rgb8_of(swap.target))}"


def swap_near(swaps: Swaps, color: Rgb8) -> Swap | None:
    def codes_away(swap: Swap) -> float:
        return math.dist(rgb8_of(swap.source), color)

    return min((each for each in swaps if codes_away(each) <= SAME_CODES), key=codes_away, default=None)


def looks_of(settings: Settings, source: str) -> list[str]:
    """Unlike the color itself, so unlike all that it is confused with; and if there are any, unlike the other swaps."""
    viewer, others = Viewer.of(settings), (each.target for each in settings.swaps if each.source != source)
    return looks_for(viewer, (source, *others)) or looks_for(viewer, (source,))


def is_page(color: Rgb8, frame: RgbFrame) -> bool:
    """Whether a swap would tint every background, or all plain text."""
    share = np.mean(distance(_neighbors(frame)[0] * 255, np.array(color)) <= SAME_CODES)
    return is_neutral(color) or bool(share > PAGE_SHARE and Attributes.of(color).chroma < PAGE_CHROMA)


def first_look(settings: Settings, source: str, shown: RgbFrame) -> str:
    """One that means nothing else in the picture yet."""
    colors, neighbors = _neighbors(shown)
    flat = colors[distance(colors, neighbors) * 255 <= SAME_CODES]  # no letter's edge or fringe
    _, firsts, counts = np.unique(np.rint(flat * 15) @ (1, 16, 256), return_index=True, return_counts=True)
    return least_like(Viewer.of(settings), looks_of(settings, source), flat[firsts[counts >= MIN_SAMPLES]])


def _neighbors(frame: RgbFrame) -> tuple[Array, Array]:
    """The colors of scattered pixels, and of those to their right."""
    return pixel_pairs(frame, np.tile((1, 0), (SAMPLES, 1)))


def with_look(swaps: Swaps, source: str, target: str | None) -> Swaps:
    """None takes the color's swap away. A swap keeps its place in the list."""
    targets = {**dict(swaps), source: target}
    return tuple(Swap(each, look) for each, look in targets.items() if look)


def merged(saved: Swaps, before: Swaps, after: Swaps) -> Swaps:
    """The saved swaps with a window's edits. It may have begun with others, from --swap, which must not oust them."""
    old, new = dict(before), dict(after)
    for source in old | new:
        if old.get(source) != new.get(source):
            saved = with_look(saved, source, new.get(source))
    return saved
