"""The matrices between video's Y'CbCr codes and RGB."""

from functools import cache

import numpy as np

from rehue.color.spaces import Array

# Red's and blue's share of luma, from each recommendation.
LUMA_SHARES = {"bt601": (0.299, 0.114), "bt709": (0.2126, 0.0722), "bt2020": (0.2627, 0.0593)}


def luma_weights(matrix: str) -> Array:
    red, blue = LUMA_SHARES[matrix]
    return np.array([red, 1 - red - blue, blue])


@cache
def srgb_from_ycbcr(matrix: str, full_range: bool, bits: int) -> Array:
    """The 4x4 affine map from (Y, Cb, Cr, 1) to RGB.

    Codes are taken as a texture gives them: over 255, or over 65535 if they have more than 8 bits.
    """
    red, _, blue = luma = luma_weights(matrix)
    analog = np.array([luma, ([0, 0, 1] - luma) / (2 - 2 * blue), ([1, 0, 0] - luma) / (2 - 2 * red)])
    unit = 2 ** (bits - 8)
    span = np.full(3, 2**bits - 1) if full_range else np.array([219, 224, 224]) * unit
    zero = np.array([0 if full_range else 16, 128, 128]) * unit
    encode = np.eye(4)
    encode[:3] = np.column_stack([span[:, None] * analog, zero]) / (255 if bits == 8 else 65535)
    return np.linalg.inv(encode)
