"""Tells whether a frame has subpixel text, as Windows and most Linux desktops draw it.

Such text gives each of a pixel's three stripes its own coverage. Across a stroke's edge, red therefore runs a third of
a pixel behind green and blue a third ahead, or the other way round, whichever way the edge goes. Other edges favor
neither order.
"""

import math

import numpy as np

from rehue.color.spaces import srgb8_from_codes
from rehue.frames import Frame, RgbFrame, commonest_share
from rehue.regions import Region

MAX_PIXELS = 120_000
MIN_PAGE = 0.03
"""Text has a page. Without one this large, the search is spared, as it is for a camera or a film."""
EDGE_CODES = 64
"""The least step in green, from a pixel's left neighbor to its right one."""
MIN_LAG = 0.08  # of that step: ideally, a sixth
CERTAINTY = 5  # standard deviations
DOUBT = 0.25
"""Each edge adds this much variance, since a lens or a codec lends some of a film's edges a lag too."""


def subpixel_order(frame: Frame, box: Region | None = None) -> int:
    """1 if red is a pixel's left stripe, -1 if blue is, and 0 if the frame shows neither. Video has lost them."""
    box = box or Region(0, 0, *frame.size)
    if not isinstance(frame, RgbFrame) or commonest_share(frame, box) < MIN_PAGE:
        return 0
    rows = frame.pixels[box.y : box.bottom : math.ceil(box.area / MAX_PIXELS), box.x : box.right]
    rows = srgb8_from_codes(rows).reshape(-1, 4)
    green = rows[:, 1].astype(np.int16)
    edges = np.flatnonzero(np.abs(green[2:] - green[:-2]) > EDGE_CODES)
    left, middle, right = (rows[edges + offset, :3].astype(np.float32) for offset in range(3))
    # Only where all channels step alike, as they do on the edge of plain words.
    step = right - left
    alike = (step / step[:, 1:2] > 0.3).all(axis=1)
    lags = (middle[alike][:, ::2] - middle[alike][:, 1:2]) / step[alike][:, 1:2] * (-1, 1)
    forward, backward = (np.count_nonzero((sign * lags > MIN_LAG).all(axis=1)) for sign in (1, -1))
    if abs(forward - backward) <= CERTAINTY * math.sqrt(forward + backward + DOUBT * len(lags)):
        return 0
    return 1 if (forward > backward) != (frame.order == "BGR1") else -1
