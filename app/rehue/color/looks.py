"""The targets ("looks") to offer for a swap: a few colors with plain names, which this viewer tells apart."""

from functools import lru_cache

import numpy as np

from rehue.color.names import name_of, rgb8_of
from rehue.color.spaces import Array, distance, srgb8_from_srgb
from rehue.color.vision import Viewer

# Best first. Each has a name of its own in `names.py`.
CANDIDATES = (
    "#0050ff", "#ffd500", "#7cc4ff", "#e00020", "#001470", "#ff8000", "#ff00c8", "#00e0e0", "#6b3a00", "#ff9ec0",
    "#008a30", "#000000",
)  # fmt: skip
PAGE_GRAYS = "#ffffff", "#c0c0c0", "#808080"
MAX_LOOKS = 6
MIN_DE = 25  # between any two, as a dichromat sees them


@lru_cache(maxsize=64)
def looks_for(viewer: Viewer, unlike: tuple[str, ...]) -> list[str]:
    """Colors in hex that stand apart from each other, from gray, and from those in `unlike`."""
    taken = [_seen(viewer, each) for each in (*PAGE_GRAYS, *unlike)]
    names, looks = {name_of(rgb8_of(each)) for each in unlike}, []
    for candidate in CANDIDATES:
        seen = _seen(viewer, candidate)
        if distance(np.array(taken), seen).min() >= MIN_DE and name_of(rgb8_of(candidate)) not in names:
            looks.append(candidate)
            taken.append(seen)
    return looks[:MAX_LOOKS]


def least_like(viewer: Viewer, looks: list[str], taken: Array) -> str:
    """The first look that stands apart from these sRGB colors, in name too, or else the one that does so best."""
    seen = viewer.dichromat.seen_lab(taken)
    names = {name_of((red, green, blue)) for red, green, blue in srgb8_from_srgb(taken).tolist()}

    def clearance(look: str) -> float:
        return distance(seen, _seen(viewer, look)).min(
            initial=MIN_DE / 2 if name_of(rgb8_of(look)) in names else MIN_DE
        )

    return max(looks, key=clearance)


def _seen(viewer: Viewer, hex: str) -> Array:
    return viewer.dichromat.seen_lab(np.array(rgb8_of(hex)) / 255)
