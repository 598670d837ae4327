"""BT.2020 signals, HDR or not, brought to sRGB. `shaders/source/wide.frag` is the same on the GPU."""

from enum import IntEnum

import numpy as np

from rehue.color.spaces import Array, linear_from_srgb, srgb_from_linear, transform


class Transfer(IntEnum):
    SDR = 0
    PQ = 1
    HLG = 2


BT709_FROM_BT2020 = np.linalg.inv([[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114], [0.0164, 0.0880, 0.8956]])
BT2020_LUMINANCE = np.array([[0.2627, 0.6780, 0.0593]])
REFERENCE_WHITE_NITS = 203  # ITU-R BT.2408
SHOULDER = 0.6  # light up to this share of reference white is left alone


def srgb_from_wide(signal: Array, transfer: Transfer) -> Array:
    if transfer is Transfer.SDR:
        return srgb_from_linear(transform(BT709_FROM_BT2020, linear_from_srgb(signal)))
    nits = nits_from_pq(signal) if transfer is Transfer.PQ else nits_from_hlg(signal)
    return srgb_from_linear(roll_off(transform(BT709_FROM_BT2020, nits / REFERENCE_WHITE_NITS)))


def nits_from_pq(signal: Array) -> Array:
    """ITU-R BT.2100, table 4."""
    power = signal ** (1 / 78.84375)
    return 10000 * (np.maximum(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578125)


def nits_from_hlg(signal: Array) -> Array:
    """ITU-R BT.2100, table 5, on a 1000-nit display."""
    scene = np.where(signal <= 0.5, signal**2 / 3, (np.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12)
    return 1000 * transform(BT2020_LUMINANCE, scene) ** 0.2 * scene


def roll_off(linear: Array) -> Array:
    """Compress highlights. All channels get one gain, which keeps hue and saturation."""
    peak = np.maximum(linear.max(axis=-1, keepdims=True), SHOULDER)
    excess = (peak - SHOULDER) / (1 - SHOULDER)
    return linear * (SHOULDER + (1 - SHOULDER) * excess / (1 + excess)) / peak
