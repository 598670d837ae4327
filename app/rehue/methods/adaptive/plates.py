"""Tells a red-green dot plate, such as Ishihara's. Its dots are no marks: only the figure that they make matters."""

import numpy as np

from rehue.color.metrics import NEIGHBORHOOD
from rehue.color.spaces import chroma_of, lab_from_srgb
from rehue.frames import Frame, pixel_pairs

OFFSETS = np.random.default_rng(0).normal(0, NEIGHBORHOOD, (2048, 2))
DOT_CHROMA, PAPER_LIGHTNESS, PAPER_LEAD = 18, 82, 12
LEAST_DOTS, LEAST_PAPER, LEAST_OF_A_HUE = 0.25, 0.07, 0.03
"""The shares of the frame that dots fill, of their surroundings that is paper, and of them that are red, or green."""
LEAST_DAPPLING = 3.0
"""The L* between two neighboring dots. A map's areas are flat."""


def is_dot_plate(frame: Frame) -> bool:
    own, near = lab_from_srgb(np.array(pixel_pairs(frame, OFFSETS * min(frame.size))))
    own, near = (each[(chroma_of(own) > DOT_CHROMA) & (own[:, 0] < PAPER_LIGHTNESS)] for each in (own, near))
    is_dot, (lightness, redness, yellowness) = chroma_of(near) > DOT_CHROMA, own.T
    if len(own) < LEAST_DOTS * len(OFFSETS) or not is_dot.any():
        return False
    is_paper = ~is_dot & (near[:, 0] > np.maximum(PAPER_LIGHTNESS, lightness + PAPER_LEAD))
    reds, greens = (np.mean((sign * redness > DOT_CHROMA / 3) & (yellowness > 0)) for sign in (1, -1))
    dappling = np.median(np.abs(near[:, 0] - lightness)[is_dot])
    return bool(is_paper.mean() > LEAST_PAPER and min(reds, greens) > LEAST_OF_A_HUE and dappling > LEAST_DAPPLING)
