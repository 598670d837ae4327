"""The color that someone means by pointing at a pixel. On a letter or a thin line, that is its ink.

Each channel of such a pixel is a blend of ink and page. Subpixel text covers the three channels unequally, which
gives black letters red and blue fringes. But over a *run*, the pixels of one row from page to page, they even out.
"""

import numpy as np

from rehue.color.names import Rgb8
from rehue.color.spaces import Array, distance, srgb8_from_srgb
from rehue.frames import RgbFrame

RADIUS = 16
"""Far enough to find a stroke that covers a whole pixel."""
LINE_REACH = 8  # rows above and below that may belong to the same line of text
LETTER_GAP = 3  # pixels to the ink on both sides of a point within a word
SAME, DISTINCT = 0.01, 0.03  # distances in sRGB
MIN_PAGE_SHARE = 0.3
SAME_INK_COSINE = 0.99
"""Between two runs' differences from the page."""


def color_meant(frame: RgbFrame, x: int, y: int) -> Rgb8 | None:
    """None where the frame is transparent."""
    width, height = frame.size
    down, across = np.mgrid[-LINE_REACH : LINE_REACH + 1, -RADIUS : RADIUS + 1]
    columns, rows = np.clip(x + across, 0, width - 1), np.clip(y + down, 0, height - 1)
    colors, visible = frame.colors_at(columns.ravel(), rows.ravel())
    if not visible[len(colors) // 2]:
        return None
    colors[~visible] = colors[len(colors) // 2]
    red, green, blue = srgb8_from_srgb(_unblended(colors.reshape(*down.shape, 3))).tolist()
    return red, green, blue


def _unblended(patch: Array) -> Array:
    """The middle color or, if that is a blend with a flat page, the ink."""
    own, page = patch[LINE_REACH, RADIUS], _page_of(patch)
    if page is None:
        return own
    offsets = patch - page
    inked = distance(patch, page) > DISTINCT
    column = _inked_column(inked[LINE_REACH])
    if column is None or _is_in_flat_area(patch):
        return own
    runs = _runs(inked)
    sums = np.stack([np.bincount(runs.ravel(), offsets[..., channel].ravel()) for channel in range(3)], axis=1)
    directions = sums / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), 1e-9)
    direction = directions[runs[LINE_REACH, column]]
    same_ink = inked & (directions @ direction > SAME_INK_COSINE)[runs] & _rows_of_line(inked)[:, None]
    candidates = offsets[same_ink]
    return page + candidates[np.abs(candidates).argmax(axis=0), range(3)]


def _page_of(patch: Array) -> Array | None:
    """The commonest color, if enough of the patch has it."""
    colors = patch.reshape(-1, 3)
    _, first, counts = np.unique(srgb8_from_srgb(colors) @ (1, 1 << 8, 1 << 16), return_index=True, return_counts=True)
    page = colors[first[counts.argmax()]]
    return page if np.mean(distance(colors, page) < SAME) > MIN_PAGE_SHARE else None


def _inked_column(row: Array) -> int | None:
    """The middle one or, between two letters, the nearest that has ink."""
    steps = np.flatnonzero(row) - RADIUS
    near = steps[np.abs(steps) <= LETTER_GAP]
    return int(RADIUS + near[np.abs(near).argmin()]) if len(near) and near[0] <= 0 <= near[-1] else None


def _is_in_flat_area(patch: Array) -> bool:
    """Whether the middle pixel is in a square of 4 by 4 that has one color."""
    around = patch[LINE_REACH - 3 : LINE_REACH + 4, RADIUS - 3 : RADIUS + 4]
    same = distance(around, patch[LINE_REACH, RADIUS]) < SAME
    return bool(np.lib.stride_tricks.sliding_window_view(same, (4, 4)).all(axis=(2, 3)).any())


def _runs(inked: Array) -> Array:
    """Each pixel's run, counted from 1. The page is 0."""
    starts = inked & ~np.pad(inked, ((0, 0), (1, 0)))[:, :-1]
    return np.cumsum(starts).reshape(inked.shape) * inked


def _rows_of_line(inked: Array) -> Array:
    """Those that no blank row parts from the middle one."""
    blanks_so_far = np.cumsum(~inked.any(axis=1))
    return blanks_so_far == blanks_so_far[LINE_REACH]
