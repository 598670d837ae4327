"""Brings pictures with an embedded ICC profile to sRGB."""

import io
import itertools
import math

import numpy as np
from PIL import Image, ImageCms

from rehue.color.spaces import Array, linear_from_srgb
from rehue.color.wide import HDR_CURVES, Transfer, srgb_from_wide
from rehue.formats import BadDataError
from rehue.formats.picture.colors import Signal, from_chromaticities, from_code_points

NODES = 86  # every third 8-bit code
CHUNK = 1 << 18
D50 = 0.3457, 0.3585
PROBES = np.array([[(128, 128, 128), *itertools.product((0, 30, 90, 160, 255), repeat=3)]], np.uint8)


def transfer_of(profile: bytes) -> Transfer | None:
    """Most profiles only give primaries and a usual curve, which the GPU can apply at any depth."""
    tag = profile.find(b"cicp\0\0\0\0", 132)  # ICC.1:2022 marks HDR so
    if tag > 0 and len(codes := profile[tag + 8 : tag + 10]) == 2 and codes[1] in HDR_CURVES:
        return signal.transfer if isinstance(signal := from_code_points(*codes), Signal) else None
    try:
        expected = np.asarray(srgb_image(Image.fromarray(PROBES), profile)) / 255
    except BadDataError:
        return None
    parsed = ImageCms.ImageCmsProfile(io.BytesIO(profile)).profile
    colorants = parsed.red_colorant, parsed.green_colorant, parsed.blue_colorant
    primaries = [*D50, *(value for colorant in colorants if colorant for value in colorant[1][:2])]
    for gamma in (0, round(math.log(linear_from_srgb(expected)[0, 0, 1] + 1e-9, 128 / 255), 1)):
        if isinstance(signal := from_chromaticities(primaries, gamma), Signal):
            error = linear_from_srgb(srgb_from_wide(PROBES / 255, signal.transfer)) - linear_from_srgb(expected)
            if (np.abs(error) < 0.001 + 0.012 * np.sqrt(linear_from_srgb(expected))).all():  # about a code
                return signal.transfer
    return None


def srgb_image(image: Image.Image, profile: bytes) -> Image.Image:
    """From an RGB, gray or CMYK image. Raises `BadDataError` if the profile is unusable."""
    try:
        converted = ImageCms.profileToProfile(
            image,
            ImageCms.ImageCmsProfile(io.BytesIO(profile)),
            ImageCms.createProfile("sRGB"),
            ImageCms.Intent.RELATIVE_COLORIMETRIC,
            outputMode="RGB",
            flags=ImageCms.Flags.BLACKPOINTCOMPENSATION,
        )
    except (OSError, ImageCms.PyCMSError) as error:
        raise BadDataError(str(error)) from error
    assert converted
    return converted


def convert_deep(rgba: Array, profile: bytes, *, gray: bool) -> None:
    """In place, for 16-bit pixels. Pillow converts only 8 bits, so its changes on a grid are interpolated."""
    levels = np.linspace(0, 255, NODES).round().astype(np.uint8)
    if gray:
        converted = np.asarray(srgb_image(Image.fromarray(levels[None]), profile))[0, :, 1]
        rgba[..., :3] = np.interp(rgba[..., :1] / 257, levels, converted * 257.0)
        return
    grid = np.stack(np.meshgrid(levels, levels, levels, indexing="ij"), axis=-1).reshape(NODES, -1, 3)
    changes = (np.asarray(srgb_image(Image.fromarray(grid), profile), np.float32) - grid).reshape(-1, 3)
    if np.abs(changes).max() <= 1:  # already sRGB
        return
    pixels, strides = rgba.reshape(-1, 4), np.array([NODES**2, NODES, 1])
    for start in range(0, len(pixels), CHUNK):
        colors = pixels[start : start + CHUNK, :3]
        position = colors * np.float32((NODES - 1) / 65535)
        cell = np.minimum(position.astype(np.int16), NODES - 2)
        index, shares = cell @ strides, (1 - (position - cell), position - cell)
        result = colors.astype(np.float32)
        for red, green, blue in itertools.product((0, 1), repeat=3):
            weight = 257 * shares[red][:, 0] * shares[green][:, 1] * shares[blue][:, 2]
            result += weight[:, None] * changes.take(index + strides @ (red, green, blue), axis=0)
        colors[:] = np.rint(np.clip(result, 0, 65535))
