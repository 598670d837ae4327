"""BMP, whose later headers can declare colors."""

import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from rehue.color.wide import D65
from rehue.formats import BadDataError
from rehue.formats.picture import colors
from rehue.formats.picture.metadata import INCHES_PER_METER, Metadata
from rehue.formats.picture.pixels import Page, decoded_by_ffmpeg, loaded, opened

HEADER_AT, DENSITY_AT = 14, 38
# Of BITMAPV5HEADER: its size, density, color space, XYZ of the primaries, gammas, and the profile's place.
HEADER = struct.Struct("<I20x2i24x4s9i3I4x2I")


def read(path: Path, data: bytes) -> Iterator[Page]:
    metadata, header = Metadata(), data[HEADER_AT : HEADER_AT + min(data[HEADER_AT], HEADER.size)]
    _, across, down, space, *primaries, _, gamma, _, start, size = HEADER.unpack(header.ljust(HEADER.size, b"\0"))
    metadata.take_density(across, down, INCHES_PER_METER)
    if space in (b"DEBM", b"KNIL"):  # embedded, or linked: the name of a file, which is not opened
        metadata.colors = [data[HEADER_AT + start :][:size]]
    elif space == bytes(4) and (xyz := np.reshape(primaries, (3, 3)).astype(float)).sum(axis=1).all():
        # Some programs give chromaticities, which sum to 1 and so tell nothing of white.
        white = xyz.sum(axis=0) if np.ptp(xyz.sum(axis=1)) > 2**20 else (*D65, 1 - sum(D65))
        points = np.vstack([white, xyz])
        gamma = max(gamma / 65536, 65536 / gamma) if gamma else 0  # and some give its inverse
        xy = points[:, :2] / points.sum(axis=1, keepdims=True)
        metadata.colors = [colors.from_chromaticities(xy.ravel().tolist(), gamma)]
    try:
        image = opened(path, data, "BMP")
    except BadDataError:  # Pillow knows few bit masks
        yield Page(decoded_by_ffmpeg(data, "bmp"), metadata)
    else:
        yield Page(loaded(image), metadata)


def attach(encoded: bytes, metadata: Metadata) -> bytes:
    if not (density := metadata.density):
        return encoded
    scale = INCHES_PER_METER * (1 if density.per_inch else 96 / density.down)
    numbers = struct.pack("<2i", round(density.across * scale), round(density.down * scale))
    return encoded[:DENSITY_AT] + numbers + encoded[DENSITY_AT + 8 :]
