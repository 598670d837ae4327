"""Tells a red-green dot plate, such as Ishihara's. Its dots are no marks: only the figure that they make matters."""

import numpy as np

from rehue.color.metrics import NEIGHBORHOOD
from rehue.color.spaces import chroma_of, lab_from_srgb
from rehue.frames import Frame, pixel_pairs

OFFSETS = np.random.default_rng(0).normal(0, NEIGHBORHOOD, (2048, 2))
DOT_CHROMA, PAPER_LIGHTNESS, PAPER_LEAD = 18, 82, 12
MIN_DOTS, MIN_PAPER, MIN_OF_A_HUE = 0.25, 0.06, 0.02
"""The shares of the frame that dots fill, of their surroundings that is paper, and of them that are red, or green."""
MIN_DAPPLING = 3.0
"""The L* between two neighboring dots. A map's areas are flat."""


def is_dot_plate(frame: Frame) -> bool:
    own, near = lab_from_srgb(np.array(pixel_pairs(frame, OFFSETS * min(frame.size))))
    own, near = (each[(chroma_of(own) > DOT_CHROMA) & (own[:, 0] < PAPER_LIGHTNESS)] for each in (own, near))
    is_dot, (lightness, redness, yellowness) = chroma_of(near) > DOT_CHROMA, own.T
    is_paper = ~is_dot & (near[:, 0] > np.maximum(PAPER_LIGHTNESS, lightness + PAPER_LEAD))
    # Reds and greens must each look like dots: a chart has paper around it, and a photograph beside it is dappled.
    return len(own) > MIN_DOTS * len(OFFSETS) and all(
        np.mean(hue & is_dot) > MIN_OF_A_HUE
        and is_paper[hue].mean() > MIN_PAPER
        and np.median(np.abs(near[:, 0] - lightness)[hue & is_dot]) > MIN_DAPPLING
        for hue in ((sign * redness > DOT_CHROMA / 3) & (yellowness > 0) for sign in (1, -1))
    )
