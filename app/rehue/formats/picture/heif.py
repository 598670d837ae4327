"""HEIC through libheif, and AVIF through Pillow. The two share a container (ISO/IEC 23008-12)."""

import math
import struct
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from rehue.formats import BadDataError
from rehue.formats.boxes import box_at, boxes, unknown_boxes
from rehue.formats.limits import check_size
from rehue.formats.picture import colors
from rehue.formats.picture.metadata import C2PA_NAME, C2PA_SIGNATURE, Metadata
from rehue.formats.picture.pixels import Page, decoding, opened, pages_of, unpremultiplied
from rehue.formats.unsupported import UnsupportedError
from rehue.frames import Size

AUXILIARY_PICTURES = {b"tmap": "the HDR gain map", b"hdrgainmap": "the HDR gain map", b"auxid:2": "the depth map"}


def read_heic(path: Path, data: bytes) -> Iterator[Page]:
    import pillow_heif

    if not box_at(memoryview(data), b"meta") and box_at(memoryview(data), b"moov"):
        raise UnsupportedError(path, "a HEIF sequence", "Export it as MP4 first.")
    with decoding():
        file = pillow_heif.open_heif(data, convert_hdr_to_8bit=False)
        image: Any = file[file.primary_index]
    check_size(path, image.size)
    metadata = _metadata_of(image.info, data)
    if nclx := image.info.get("nclx_profile"):  # a picture of tiles may declare it only for them
        metadata.colors.append(colors.from_code_points(nclx["color_primaries"], nclx["transfer_characteristics"]))
    if len(file) > 1 or image.info.get("aux") or box_at(memoryview(data), b"moov"):
        metadata.lost.append("the further pictures (gain map, masks or burst)")
    with decoding():
        samples = np.atleast_3d(np.asarray(image))
    if samples.itemsize == 2:  # libheif pads with zeros, which would leave white and opaque a little short
        samples = samples | samples >> image.info["bit_depth"]
    yield Page(unpremultiplied(samples) if image.premultiplied_alpha else samples, metadata, upright=True)


def read_avif(path: Path, data: bytes) -> Iterator[Page]:
    try:
        image, lost = opened(path, data, "AVIF"), []
    except BadDataError:  # malformed EXIF data would stop it
        image, lost = opened(path, data.replace(b"Exif", b"skip", 1), "AVIF"), ["malformed EXIF data"]
    metadata, properties = _metadata_of(image.info, data), _properties_of(data)
    metadata.plays = _plays_of(box_at(memoryview(data), b"moov", b"trak"))
    bits = max(properties.get(b"pixi", b"")[5:], default=8)  # after its version and the count of channels
    metadata.lost += lost
    if bits > 8:
        metadata.lost.append("the bits beyond 8")
    area = _aperture(properties.get(b"clap", b""), image.size)
    for page in pages_of(image, metadata):
        yield page._replace(pixels=image.crop(area)) if area else page


def _metadata_of(info: Mapping[Any, Any], data: bytes) -> Metadata:
    metadata, properties, meta = Metadata.of(info), _properties_of(data), bytes(box_at(memoryview(data), b"meta"))
    if len(nclx := properties.get(b"nclx", b"")) >= 4:
        metadata.colors.append(colors.from_code_points(*struct.unpack_from(">HH", nclx)))
    if len(shape := properties.get(b"pasp", b"")) == 8:
        metadata.take_density(int.from_bytes(shape[4:]), int.from_bytes(shape[:4]), 0)
    metadata.lossy = True
    metadata.lost += [name for mark, name in AUXILIARY_PICTURES.items() if mark in meta]
    if box_at(memoryview(data), b"mpvd"):
        metadata.lost.append("the motion photo's clip")
    metadata.lost += unknown_boxes(boxes(memoryview(data)), b"ftyp,meta,mdat,moov,mpvd")
    if C2PA_SIGNATURE in data:
        metadata.lost.append(C2PA_NAME)
    return metadata


def _properties_of(data: bytes) -> dict[bytes, bytes]:
    """Those of the primary picture, by type; a color's by its own type."""
    meta = box_at(memoryview(data), b"meta")[4:]
    primary, links = int.from_bytes(box_at(meta, b"pitm")[4:]), box_at(meta, b"iprp", b"ipma")
    listed, found, at = list(boxes(box_at(meta, b"iprp", b"ipco"))), dict[bytes, bytes](), 8
    with suppress(IndexError):
        id_size, index_size = 4 if links[0] else 2, 1 + links[3] % 2
        while int.from_bytes(links[at : at + id_size]) != primary:
            at += id_size + 1 + index_size * links[at + id_size]
        for number in range(links[at + id_size]):
            index = int.from_bytes(links[at + id_size + 1 + number * index_size :][:index_size])
            kind, content = listed[index % 2 ** (8 * index_size - 1) - 1]
            found |= {bytes(content[:4]): bytes(content[4:])} if kind == b"colr" else {kind: bytes(content)}
    return found


def _aperture(box: bytes, size: Size) -> tuple[int, int, int, int] | None:
    """The crop that a clean aperture box asks for, if it lies within the picture."""
    with suppress(struct.error, ZeroDivisionError):
        width, height, x, y = (top / bottom for top, bottom in struct.iter_unpack(">iI", box[:32].ljust(32, b"\0")))
        left, top = round(x + (size[0] - width) / 2), round(y + (size[1] - height) / 2)
        if 0 <= left <= size[0] - width and 0 <= top <= size[1] - height and min(width, height) >= 1:
            return left, top, left + round(width), top + round(height)
    return None


def _plays_of(track: memoryview) -> int:
    """The edit list says whether it repeats, and the track's duration for how long."""
    edits, header = box_at(track, b"edts", b"elst"), box_at(track, b"tkhd")
    if len(edits) < 20 or len(header) < 36:
        return 0
    if not edits[3] & 1:  # the flag that repeats it
        return 1
    once = int.from_bytes(edits[8:16] if edits[0] else edits[8:12])  # version 1 has 64-bit durations
    plays = math.ceil(int.from_bytes(header[28:36] if header[0] else header[20:24]) / max(once, 1))
    return plays if plays < 2**16 else 0
