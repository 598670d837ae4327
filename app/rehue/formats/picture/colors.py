"""The ways in which a picture declares its colors. Each comes down to an ICC profile or a `Signal`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PIL.ExifTags import IFD, Base

from rehue.color.spaces import Array, srgb_from_linear
from rehue.color.wide import BT709, D65, PRIMARIES, Transfer
from rehue.formats.picture.tags import Directory

COLOR_TAGS = Base.InterColorProfile, Base.WhitePoint, Base.PrimaryChromaticities, Base.TransferFunction
ADOBE_RGB = Transfer((*D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06), gamma=563 / 256)
NARROW_RANGE = np.clip((np.arange(256) - 16) / 219, 0, 1)


class Signal(NamedTuple):
    transfer: Transfer = Transfer()
    levels: Array | None = None
    """A curve from 0 to 1, in even steps, that each channel goes through first."""


Declaration = Signal | bytes
"""Bytes are an ICC profile."""
UNUSABLE = b""


def from_code_points(primaries: int, transfer: int, *, full_range: bool = True) -> Declaration:
    """Those of ITU-T H.273."""
    try:
        return Signal(Transfer.coded(primaries, transfer), None if full_range else NARROW_RANGE)
    except KeyError:
        return UNUSABLE


def from_chromaticities(primaries: Sequence[float] = (), gamma: float = 0, levels: Array | None = None) -> Declaration:
    """x and y of white, red, green and blue, and a display's exponent. What is left out is sRGB's."""
    primaries = tuple(primaries) or PRIMARIES[BT709]
    transfer = Transfer(primaries, gamma=gamma)
    try:
        with np.errstate(all="ignore"):
            usable = np.abs(transfer.matrix).max() < 20 and (gamma == 0 or 0.1 < gamma < 10)
    except ValueError:
        usable = False
    if not usable:
        return UNUSABLE
    # PNG's specification has sRGB pictures state a gamma of 2.2, and many state nothing else.
    means_srgb = abs(gamma - 2.2) < 0.03 and Transfer(primaries).is_srgb
    return Signal(Transfer() if means_srgb else transfer, levels)


def from_tags(tags: Directory) -> list[Declaration]:
    """By TIFF 6.0, section 20, and the rules for cameras' files (DCF)."""
    exif_ifd, profile = tags.child(IFD.Exif), tags.value(Base.InterColorProfile)
    found: list[Declaration] = [profile] if profile else []
    if exif_ifd.integer(Base.ColorSpace) == 1:
        return found
    if exif_ifd.integer(Base.ColorSpace) == 2 or exif_ifd.child(IFD.Interop).value(Base.InteropIndex)[:3] == b"R03":
        return [*found, Signal(ADOBE_RGB)]
    white, colorants = tags.numbers(Base.WhitePoint), tags.numbers(Base.PrimaryChromaticities)
    table = np.nan_to_num(tags.numbers(Base.TransferFunction))
    table = table[: len(table) // 3] if len(table) % 3 == 0 else table
    levels = srgb_from_linear(table / 65535) if len(table) > 1 else None
    gamma = next(iter(exif_ifd.numbers(Base.Gamma)), 0) if levels is None else 0
    return [*found, from_chromaticities([*(white or D65), *colorants] if colorants else (), gamma, levels)]
