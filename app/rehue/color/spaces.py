"""sRGB, linear light and CIELAB. `srgb` and `linear` run from 0 to 1; the white point is D65."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# IEC 61966-2-1: the curve, and the matrix from its primaries and white.
SRGB_GAMMA, SRGB_OFFSET, SRGB_KNEE, SRGB_TOE_SLOPE = 2.4, 0.055, 0.04045, 12.92
XYZ_FROM_LINEAR = np.array(
    [[0.4124564, 0.3575761, 0.1804375], [0.2126729, 0.7151522, 0.0721750], [0.0193339, 0.1191920, 0.9503041]]
)
LINEAR_FROM_XYZ = np.linalg.inv(XYZ_FROM_LINEAR)
RELATIVE_XYZ_FROM_LINEAR = XYZ_FROM_LINEAR / XYZ_FROM_LINEAR.sum(axis=1, keepdims=True)

# CIE 15: the cube root gives way to a straight line below LAB_KNEE.
LAB_KNEE = (6 / 29) ** 3
LAB_TOE_SLOPE = (29 / 6) ** 2 / 3
LAB_FROM_ROOTS = np.array([[0.0, 116, 0], [500, -500, 0], [0, 200, -200]])


def transform(matrix: Array, colors: Array) -> Array:
    """Apply a matrix to every color, keeping the colors' precision."""
    return colors @ matrix.T.astype(colors.dtype)


def srgb_from_codes(codes: Array) -> Array:
    """Pixels of any depth as floats from 0 to 1."""
    scale = 1 if codes.dtype.kind == "f" else np.iinfo(codes.dtype).max
    return np.divide(codes, np.float32(scale), dtype=np.float32)


def srgb8_from_srgb(srgb: Array) -> Array:
    return np.rint(np.clip(srgb, 0, 1) * 255).astype(np.uint8)


def srgb8_from_codes(codes: Array) -> Array:
    return codes if codes.dtype == np.uint8 else srgb8_from_srgb(srgb_from_codes(codes))


def linear_from_srgb(srgb: Array) -> Array:
    curve = ((np.maximum(srgb, 0) + SRGB_OFFSET) / (1 + SRGB_OFFSET)) ** SRGB_GAMMA
    return np.where(srgb <= SRGB_KNEE, srgb / SRGB_TOE_SLOPE, curve)


def srgb_from_linear(linear: Array) -> Array:
    linear = np.clip(linear, 0, 1)
    curve = (1 + SRGB_OFFSET) * linear ** (1 / SRGB_GAMMA) - SRGB_OFFSET
    return np.where(linear <= SRGB_KNEE / SRGB_TOE_SLOPE, linear * SRGB_TOE_SLOPE, curve)


def lab_from_linear(linear: Array) -> Array:
    xyz = transform(RELATIVE_XYZ_FROM_LINEAR, linear)
    lab = transform(LAB_FROM_ROOTS, np.where(xyz > LAB_KNEE, np.cbrt(xyz), xyz * LAB_TOE_SLOPE + 4 / 29))
    lab[..., 0] -= 16
    return lab


def lab_from_srgb(srgb: Array) -> Array:
    return lab_from_linear(linear_from_srgb(srgb))


def chroma_of(lab: Array) -> Array:
    return np.hypot(lab[..., 1], lab[..., 2])


def dot(first: Array, second: Array) -> Array:
    """Along the last axis, which NumPy's `sum` is slow over when it is short."""
    return np.einsum("...c,...c->...", first, second)


def distance(first: Array, second: Array) -> Array:
    """Euclidean distance; between Lab colors, this is dE (CIE76)."""
    step = first - second
    return np.sqrt(dot(step, step))


def smoothstep(low: float, high: float, value: Array) -> Array:
    """As in GLSL."""
    ramp = np.clip((value - low) / (high - low), 0, 1)
    return ramp * ramp * (3 - 2 * ramp)
