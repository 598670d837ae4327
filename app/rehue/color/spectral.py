"""Machado's spectral model (2010 thesis, chapter 4): a simulation matrix for any display."""

from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from rehue.color.spaces import Array
from rehue.errors import UsageError, cause_of
from rehue.settings import parse

OPPONENT_FROM_LMS = np.array([[0.600, 0.400, 0.000], [0.240, 0.105, -0.700], [1.200, -1.600, 0.400]])  # eq. 4.1
DICHROMAT_SHIFT_NM = 20
LARGEST_TRITAN_SHIFT_NM = 60
AREA_CORRECTION = 0.96  # eq. 4.17


def simulation_matrix(
    wavelengths: ArrayLike, cones: ArrayLike, primaries: ArrayLike, *, type: str, shift: float
) -> Array:
    """Return the 3x3 matrix that takes a display's linear RGB to what an anomalous viewer sees.

    wavelengths: n rising values in nanometers.
    cones: n by 3, the normal L, M and S sensitivities, each with a peak of 1.
    primaries: n by 3, the spectral power of the display's red, green and blue.
    type: "protan", "deutan" or "tritan".
    shift: how far the weak cone's peak has moved, in nanometers. For protans and deutans, 20 is dichromacy.
    """
    type = parse("type", type)
    try:
        nm, cones, primaries = (np.asarray(each, float) for each in (wavelengths, cones, primaries))
    except (TypeError, ValueError) as error:
        raise UsageError(f"wavelengths, cones and primaries must be arrays of numbers ({cause_of(error)}).") from error
    if nm.ndim != 1 or len(nm) < 3 or not (np.diff(nm) > 0).all():
        raise UsageError("wavelengths must be a list of at least three rising values.")
    for name, curves in (("cones", cones), ("primaries", primaries)):
        if curves.shape != (len(nm), 3) or not np.isfinite(curves).all():
            raise UsageError(f"{name} must be {len(nm)} rows of 3 finite numbers, one row for each wavelength.")
    most = LARGEST_TRITAN_SHIFT_NM if type == "tritan" else DICHROMAT_SHIFT_NM
    if not (isinstance(shift, Real) and 0 <= float(shift) <= most):
        raise UsageError(f"shift must be from 0 to {most} nanometers for a {type}, not {shift!r}.")
    normal = _opponent_from_rgb(nm, cones, primaries)
    if not np.isfinite(normal).all() or np.linalg.matrix_rank(normal) < 3:
        raise UsageError("These cones and primaries do not span three dimensions of color.")
    anomalous = _opponent_from_rgb(nm, _anomalous_cones(nm, cones, type, shift), primaries)
    return np.linalg.solve(normal, anomalous)  # eq. 4.24


def _anomalous_cones(nm: Array, cones: Array, type: str, shift: float) -> Array:
    """Eq. 4.17 to 4.19."""
    long, medium, short = cones.T
    alpha = 1 - shift / DICHROMAT_SHIFT_NM
    area_ratio = AREA_CORRECTION * np.trapezoid(long, nm) / np.trapezoid(medium, nm)
    if type == "protan":
        long = alpha * long + (1 - alpha) * area_ratio * medium
    elif type == "deutan":
        medium = alpha * medium + (1 - alpha) / area_ratio * long
    else:
        short = np.interp(nm - shift, nm, short, left=0, right=0)
    return np.stack([long, medium, short], axis=1)


def _opponent_from_rgb(nm: Array, cones: Array, primaries: Array) -> Array:
    """Eq. 4.8, with rows scaled so that grays keep their coordinates (eq. 4.9)."""
    opponents = cones @ OPPONENT_FROM_LMS.T
    gamma = np.asarray(np.trapezoid(opponents[:, :, None] * primaries[:, None, :], nm, axis=0))
    with np.errstate(divide="ignore", invalid="ignore"):
        return gamma / gamma.sum(axis=1, keepdims=True)
