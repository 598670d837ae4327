"""TIFF's pages. The decoder gets one at a time, with only the tags that it needs, so no extra can stop it."""

import io
import math
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image
from PIL.ExifTags import IFD
from PIL.ExifTags import Base as Tag

from rehue.color.spaces import Array
from rehue.formats import BadDataError
from rehue.formats.limits import check_size
from rehue.formats.picture import colors
from rehue.formats.picture.metadata import LAYOUT_TAGS, RESOLUTION_TAGS, Metadata
from rehue.formats.picture.pixels import BadHeaderError, Page, decoding, loaded, opened, unpremultiplied
from rehue.formats.picture.tags import BYTE, LONG, LONG8, SHORT, UNDEFINED, Directory, TiffBuilder, directories
from rehue.formats.unsupported import RAW, UnsupportedError

WHITE_IS_ZERO, GRAY, RGB, PALETTE, CMYK, LAB = 0, 1, 2, 3, 5, 8
COLOR_CHANNELS = {WHITE_IS_ZERO: 1, GRAY: 1, RGB: 3, CMYK: 4, LAB: 3}
PREMULTIPLIED, STRAIGHT = 1, 2
OLD_JPEG, DEFLATE = 6, 8
HORIZONTAL_PREDICTOR, FLOAT_PREDICTOR = 2, 3
SIGNED_INTEGERS, FLOATS = 2, 3
THUMBNAIL_OR_MASK = 0b101
SENSOR_DATA = 32803, 34892
LAYERS = 37724
# These maker notes count their offsets from their own start, so they may move.
MOVABLE_NOTES, FARTHEST_NOTE = (b"Nikon\0\2", b"Apple iOS", b"FUJIFILM", b"OLYMPUS\0", b"OM SYSTEM"), 2**15
SAMPLE_RANGES = Tag.MinSampleValue, Tag.MaxSampleValue, Tag.SMinSampleValue, Tag.SMaxSampleValue
WHOLE_NUMBER_TAGS = {*range(256, 260), 262, 266, 273, *range(277, 280), 284, 317, 320, *range(322, 326), 338, 339, 530}
MAX_SAMPLES, LARGEST_TILE = 256, 4096**2
STRIP_BYTES, MAX_BYTES = 2**18, 2**31
MAX_SHARED_BYTES = 2**26  # strips may overlap
SIXTEEN_FROM_TWELVE_BITS = 65535 / 4095


def read(path: Path, data: bytes) -> Iterator[Page]:
    everything = list(directories(data))
    pages = [each for each in everything if not each.integer(Tag.NewSubfileType) & THUMBNAIL_OR_MASK]
    for each in everything:
        # A raw file begins with a preview, or with no picture at all, and keeps its own in a directory below.
        is_preview = Tag.SubIFDs in each.entries and not any(Tag.ImageWidth in page.entries for page in pages)
        if is_preview or Tag.DNGVersion in each.entries or each.integer(Tag.PhotometricInterpretation) in SENSOR_DATA:
            raise UnsupportedError(path, *RAW)
    for tags in pages or everything[:1]:
        check_size(path, (tags.integer(Tag.ImageWidth), tags.integer(Tag.ImageLength)), len(pages))
        layout = Directory(tags.order, {tag: tags.entries[tag] for tag in LAYOUT_TAGS & tags.entries.keys()})
        layout.drop(Tag.NewSubfileType, Tag.SubfileType, Tag.SubIFDs, *SAMPLE_RANGES)
        _check_layout(layout)
        if layout.integer(Tag.Compression) == OLD_JPEG:  # its tables may lie anywhere in the file
            image = loaded(opened(path, data, "TIFF"), next(n for n, each in enumerate(everything) if each is tags))
            yield Page(image, _metadata_of(tags), upright=True)
        else:
            yield _page_of(path, data, layout, _metadata_of(tags))


def _check_layout(layout: Directory) -> None:
    """Whole numbers must be stored as such, and sizes must make sense."""
    types = {layout.entries[tag][0] for tag in WHOLE_NUMBER_TAGS & layout.entries.keys()}
    width, height = layout.integer(Tag.ImageWidth), layout.integer(Tag.ImageLength)
    tile = layout.integer(Tag.TileWidth, 1), layout.integer(Tag.TileLength, 1)
    sane = min(width, height, *tile) > 0 and 0 < layout.integer(Tag.SamplesPerPixel, 1) <= MAX_SAMPLES
    if not (sane and types <= {BYTE, SHORT, LONG, LONG8} and math.prod(tile) <= max(width * height, LARGEST_TILE)):
        raise BadDataError("its layout makes no sense")


def _metadata_of(tags: Directory) -> Metadata:
    metadata, exif_ifd = Metadata(colors.from_tags(tags), xmp=tags.value(Tag.XMLPacket)), tags.child(IFD.Exif)
    metadata.take_tags(tags)
    metadata.take_resources(tags.value(Tag.ImageResources))
    if iptc := tags.value(Tag.IPTCNAA):
        metadata.take_iptc(iptc)
    if tags.malformed:
        metadata.lost.append("malformed tags")
    if LAYERS in tags.entries:
        metadata.lost.append("Photoshop's layers")
    if exif_ifd.maker_note_at > FARTHEST_NOTE:
        exif_ifd.maker_note_at = 0
        if not exif_ifd.value(IFD.MakerNote).startswith(MOVABLE_NOTES):
            exif_ifd.drop(IFD.MakerNote)
            metadata.lost.append("the maker note")
    tags.drop(Tag.XMLPacket, Tag.ImageResources, Tag.IPTCNAA, LAYERS, *RESOLUTION_TAGS)
    return metadata


def _page_of(path: Path, data: bytes, layout: Directory, metadata: Metadata) -> Page:
    offsets, counts = (layout.numbers(tag) for tag in _strip_tags(layout))
    counts = counts or [len(data) - each for each in offsets[:1]]
    last_end = max((at + count for at, count in zip(offsets, counts, strict=False)), default=0)
    if not 0 < len(offsets) == len(counts) or last_end > len(data) or sum(counts) > len(data) + MAX_SHARED_BYTES:
        raise BadDataError("it is cut short")
    strips = [data[int(at) : int(at + count)] for at, count in zip(offsets, counts, strict=True)]
    bits, model = layout.integer(Tag.BitsPerSample, 1), layout.integer(Tag.PhotometricInterpretation, GRAY)
    if bits <= 8 or bits == 12:
        with suppress(BadHeaderError):
            image = loaded(opened(path, _file_of([(layout, strips)]), "TIFF"))
            if bits <= 8:
                return Page(image, metadata)
            return Page(np.rint(np.atleast_3d(np.asarray(image)) * SIXTEEN_FROM_TWELVE_BITS).astype("u2"), metadata)
    depths = (16, 32, 64) if layout.integer(Tag.SampleFormat) == FLOATS else (8, 16, 32, 64)
    if bits not in depths or model not in COLOR_CHANNELS:
        raise UnsupportedError(path, f"a rare kind of TIFF ({bits} bits, photometric interpretation {model})")
    if layout.integer(Tag.SamplesPerPixel, 1) < (channels := COLOR_CHANNELS[model]):
        raise BadDataError("it has too few channels")
    samples = _samples_of(layout, strips)
    extra = layout.integer(Tag.ExtraSamples, STRAIGHT) if samples.shape[2] > channels else 0
    samples = samples[..., : channels + (extra in (PREMULTIPLIED, STRAIGHT))]
    samples = unpremultiplied(samples) if extra == PREMULTIPLIED else samples
    if model == WHITE_IS_ZERO:
        samples[..., 0] = ~samples[..., 0]
    if model not in (CMYK, LAB):
        return Page(samples, metadata)
    if bits > 8:
        metadata.lost.append("the bits beyond 8")
        samples = (samples >> 8).astype("u1")
    image = Image.frombytes("LAB" if model == LAB else "CMYK", samples.shape[1::-1], samples[..., :channels].tobytes())
    return Page(image, metadata, alpha=samples[..., -1] if samples.shape[2] > channels else None)


def _samples_of(layout: Directory, strips: list[bytes]) -> Array:
    """Of any layout, as 8 or 16 bits. Pillow, OpenCV and FFmpeg each misread some, so libtiff is only told of bytes."""
    width, height = layout.integer(Tag.ImageWidth), layout.integer(Tag.ImageLength)
    count, size = layout.integer(Tag.SamplesPerPixel, 1), layout.integer(Tag.BitsPerSample) // 8
    planes = count if layout.integer(Tag.PlanarConfiguration) == 2 else 1
    row_pixels, interleaved = layout.integer(Tag.TileWidth) or width, count // planes
    padded = math.ceil(width / row_pixels) * row_pixels
    if padded * height * count * size > MAX_BYTES:
        raise BadDataError("its pixels would fill the memory")
    as_bytes = replace(layout, entries=dict(layout.entries))
    as_bytes.drop(Tag.SamplesPerPixel, Tag.PlanarConfiguration, Tag.Predictor, Tag.ExtraSamples, Tag.SampleFormat)
    as_bytes.put(Tag.BitsPerSample, 8)
    as_bytes.put(Tag.PhotometricInterpretation, GRAY)
    for tag, pixels in ((Tag.ImageWidth, padded), (Tag.TileWidth, row_pixels)):
        if tag in layout.entries:
            as_bytes.put(tag, pixels * interleaved * size, type=LONG)
    per_plane = len(strips) // planes
    files = (_file_of([(as_bytes, strips[plane * per_plane :][:per_plane])]) for plane in range(planes))
    rows = np.stack([_bytes_in(file).reshape(-1, row_pixels * interleaved * size) for file in files])
    predictor = layout.integer(Tag.Predictor)
    if predictor == FLOAT_PREDICTOR:  # Adobe's TIFF Technical Note 3
        rows = rows.reshape(planes, -1, row_pixels * size, interleaved).cumsum(axis=2, dtype="u1")
        rows = np.ascontiguousarray(rows.reshape(planes, -1, size, row_pixels * interleaved).swapaxes(2, 3))
    values = rows.view(f"{'>' if predictor == FLOAT_PREDICTOR else layout.order}u{size}").astype(f"u{size}")
    values = values.reshape(planes, -1, row_pixels, interleaved)
    values = values.cumsum(axis=2, dtype=values.dtype) if predictor == HORIZONTAL_PREDICTOR else values
    values = np.dstack(list(values.reshape(planes, height, padded, interleaved)))[:, :width]
    return _as_codes(values, layout.integer(Tag.SampleFormat))


def _bytes_in(file: bytearray) -> Array:
    with decoding():
        return np.asarray(Image.open(io.BytesIO(file), formats=["TIFF"]))


def _as_codes(values: Array, sample_format: int) -> Array:
    """From each sample's bits, as an unsigned number of any size."""
    size = values.itemsize
    if sample_format == FLOATS:
        return np.rint(np.clip(np.nan_to_num(values.view(f"f{size}").astype("f4")), 0, 1) * 65535).astype("u2")
    if sample_format == SIGNED_INTEGERS:
        values = values ^ values.dtype.type(1 << 8 * size - 1)
    return values if size <= 2 else (values >> 8 * size - 16).astype("u2")


def encode(pages: Iterable[Array], metadata: Sequence[Metadata], palette: Array | None = None) -> bytearray:
    """Pillow's writer has no 16-bit color, and none that compresses and keeps EXIF data."""
    described = []
    for samples, each in zip(pages, metadata, strict=True):
        each.put_density()
        tags, (height, width, channels) = replace(each.exif, entries=dict(each.exif.entries)), samples.shape
        rows = max(1, STRIP_BYTES // samples[0].nbytes)
        for tag, *values in (
            (Tag.ImageWidth, width), (Tag.ImageLength, height), (Tag.RowsPerStrip, min(rows, height)),
            (Tag.BitsPerSample, *[8 * samples.itemsize] * channels), (Tag.SamplesPerPixel, channels),
            (Tag.PhotometricInterpretation, RGB if channels > 2 else GRAY),
            (Tag.Compression, DEFLATE), (Tag.Predictor, HORIZONTAL_PREDICTOR),
        ):  # fmt: skip
            tags.put(tag, *values)
        if channels in (2, 4):
            tags.put(Tag.ExtraSamples, STRAIGHT)
        for tag, type, value in (
            (Tag.XMLPacket, BYTE, each.xmp),
            (Tag.IPTCNAA, UNDEFINED, each.iptc),
            (Tag.ImageResources, BYTE, b"".join(each.resources.values())),
        ):
            if value:
                tags.entries[tag] = type, value
        steps = np.diff(samples, axis=1, prepend=samples.dtype.type(0)).astype(f"{tags.order}u{samples.itemsize}")
        if palette is not None:
            steps = _with_palette(tags, samples, palette)
        described.append((tags, [zlib.compress(steps[top : top + rows].tobytes()) for top in range(0, height, rows)]))
    return _file_of(described)


def _with_palette(tags: Directory, indices: Array, palette: Array) -> Array:
    """Puts it in the tags, and gives the rows to store."""
    bits = 1 if len(palette) <= 2 else 8
    tags.drop(Tag.Predictor)
    tags.put(Tag.BitsPerSample, bits)
    if palette.tolist() != [[0] * 3, [255] * 3]:  # a scan stays plain black and white
        tags.put(Tag.PhotometricInterpretation, PALETTE)
        color_map = np.pad(palette.astype(int) * 257, [(0, 2**bits - len(palette)), (0, 0)])
        tags.put(Tag.ColorMap, *color_map.T.ravel().tolist())
    return np.packbits(indices, axis=1) if bits == 1 else indices


def _file_of(pages: Sequence[tuple[Directory, list[bytes]]]) -> bytearray:
    block = TiffBuilder(pages[0][0])
    for tags, strips in pages:
        offsets, counts = _strip_tags(tags)
        tags.put(offsets, *map(block.add, strips), type=LONG)
        tags.put(counts, *map(len, strips), type=LONG)
        block.chain(tags)
    return block.data


def _strip_tags(tags: Directory) -> tuple[int, int]:
    tiled = Tag.TileOffsets in tags.entries
    return (Tag.TileOffsets, Tag.TileByteCounts) if tiled else (Tag.StripOffsets, Tag.StripByteCounts)
