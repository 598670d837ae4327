"""JPEG's segments. The decoder gets only those that it needs, so no extra can stop it."""

import re
import struct
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from rehue.formats.picture import colors
from rehue.formats.picture.metadata import C2PA_NAME, INCHES_PER_UNIT, Density, Metadata, NativeBlock
from rehue.formats.picture.pixels import BadHeaderError, Page, decoded_by_ffmpeg, loaded, opened

START, END, MARKER = b"\xff\xd8", b"\xff\xd9", re.compile(rb"\xff([^\x00\xd0-\xd7\xff])")
APP0, APP1, APP11, APP13, COMMENT, SCAN, PROGRESSIVE = 0xE0, 0xE1, 0xEB, 0xED, 0xFE, 0xDA, 0xC2
FRAMES, AFTER_A_SCAN = range(0xC0, 0xC4), (0xC4, 0xCC, SCAN, 0xDB, 0xDC, 0xDD, *range(APP0, 0xF0), COMMENT)
JFIF, EXIF, ICC, PHOTOSHOP = b"JFIF\0", b"Exif\0\0", b"ICC_PROFILE\0", b"Photoshop 3.0\0"
XMP, EXTENDED_XMP = b"http://ns.adobe.com/xap/1.0/\0", b"http://ns.adobe.com/xmp/extension/\0"
LONGEST_SEGMENT = 65533
# The old encoding, thumbnails, and what belongs to the further pictures after the end.
STALE = b"Adobe", b"JFXX", b"MPF\0", b"urn:iso:std:iso:ts:21496", b"AROT", b"FPXR", b"AMPF"
TRAILERS = {
    rb"ftyp": "the motion photo's clip",
    rb"hdrgm|hdrgainmap|HDRGainMap|iso:ts:21496": "the HDR gain map",
    rb"\xff\xd8\xff": "the further pictures (gain map, depth or preview)",
}


def read(path: Path, data: bytes) -> Iterator[Page]:
    stream, extras, trailer = _split(data)
    metadata = _metadata_of(extras)
    if trailer.strip(b"\0\xff"):
        names = [name for pattern, name in TRAILERS.items() if re.search(pattern, trailer)]
        metadata.lost += names[:2] or ["the maker's data after the picture"]
    try:
        image = opened(path, b"".join(stream), "JPEG")
    except BadHeaderError:
        if not any(part[1] in FRAMES and part[4:5] != b"\x08" for part in stream):
            raise
        yield Page(decoded_by_ffmpeg(b"".join(stream), "mjpeg"), metadata)  # more than 8 bits
        return
    if stream[-1] != END:
        image = opened(path, b"".join(stream) + _ending(path, stream), "JPEG")
    yield Page(loaded(image), metadata)


def _split(data: bytes) -> tuple[list[bytes], list[tuple[int, bytes]], bytes]:
    """What the decoder needs, each extra with its marker, and what follows the picture."""
    stream, extras, at, scanned = [START], list[tuple[int, bytes]](), 2, False
    while match := MARKER.search(data, at):
        marker, at = match[1][0], match.start()
        end = at + 2 + max(2, int.from_bytes(data[at + 2 : at + 4]))
        if match[0] == END:
            return [*stream, END], extras, data[at + 2 :]
        if scanned and (marker not in AFTER_A_SCAN or end > len(data)):
            break
        content = data[at + 4 : end]
        if marker == SCAN:
            following = MARKER.search(data, end)
            scanned, end = True, following.start() if following else len(data)
        if marker >= APP0:
            extras.append((marker, content))
        # These two tell YCbCr from RGB.
        if marker < APP0 or (content.startswith((JFIF, b"Adobe")) and len(content) >= 12):
            stream.append(data[at:end])
        at = end
    return stream, extras, data[at:]


def _ending(path: Path, stream: list[bytes]) -> bytes:
    """What to append to a file with no end marker. A marker would let the decoder fill in missing data unnoticed."""
    if not any(part[1] == PROGRESSIVE for part in stream):
        return bytes(8)  # the decoder reads ahead a little
    # All is there if the last scan gives the last bit, and it makes no difference what follows that.
    last = stream[-1]
    finest = last[1] == SCAN and last[1 + int.from_bytes(last[2:4])] % 16 == 0
    first, second = (opened(path, b"".join(stream) + filler + END, "JPEG") for filler in (b"", bytes(range(255))))
    return END if finest and loaded(first).tobytes() == loaded(second).tobytes() else b""


def _metadata_of(extras: list[tuple[int, bytes]]) -> Metadata:
    metadata = Metadata(lossy=True)
    parts: dict[bytes, list[bytes]] = {JFIF: [], EXIF: [], XMP: [], ICC: [], PHOTOSHOP: []}
    for marker, content in extras:
        if marker == COMMENT:
            metadata.add_comment(content)
        elif label := next(filter(content.startswith, parts), None):
            parts[label].append(content[len(label) :])
        elif content.startswith(EXTENDED_XMP):  # a second picture, a depth map or a sound, in the old state
            metadata.lost.append("the extended XMP data")
        elif marker == APP11 and content.startswith(b"JP"):
            metadata.lost.append(C2PA_NAME)
        elif not content.startswith(STALE):
            metadata.native.append(NativeBlock("JPEG", f"the APP{marker - APP0} segment", _segment(marker, content)))
    if parts[JFIF] and len(parts[JFIF][0]) >= 7:
        unit, across, down = struct.unpack_from(">BHH", parts[JFIF][0], 2)
        metadata.take_density(across, down, INCHES_PER_UNIT.get(unit + 1, 0))
    metadata.take_exif(b"".join(parts[EXIF]))
    metadata.take_resources(b"".join(parts[PHOTOSHOP]))
    metadata.xmp = next(iter(parts[XMP]), b"")
    if parts[ICC]:
        metadata.colors.append(b"".join(part[2:] for part in sorted(parts[ICC])))  # each begins with its number
    metadata.colors += colors.from_tags(metadata.exif)
    return metadata


def attach(encoded: bytes, metadata: Metadata) -> bytes:
    across, down, per_inch = metadata.density or Density(1, 1, per_inch=False)
    if not per_inch or max(across, down) > 65535:
        (across, down), per_inch = Fraction(across / down).limit_denominator(1000).as_integer_ratio(), False
    density = struct.pack(">BBBHHH", 1, 1, per_inch, max(round(across), 1), max(round(down), 1), 0)
    segments = [_segment(APP0, JFIF + density)]
    for marker, label, content, name in (
        (APP1, EXIF, metadata.exif_block(LONGEST_SEGMENT - len(EXIF)), "EXIF data"),
        (APP1, XMP, re.sub(rb"\s{2000,}", b"\n", metadata.xmp), "XMP data"),
        (APP13, PHOTOSHOP, b"".join(metadata.resources.values()), "IPTC data"),
        (COMMENT, b"", metadata.comment, "a comment"),
    ):
        if len(label + content) > LONGEST_SEGMENT:
            metadata.lost.append(f"{name} that is too large")
        elif content:
            segments.append(_segment(marker, label + content))
    after_jfif = 4 + int.from_bytes(encoded[4:6])
    return b"".join([START, *segments, metadata.native_to("JPEG"), encoded[after_jfif:]])


def _segment(marker: int, content: bytes) -> bytes:
    return struct.pack(">BBH", 0xFF, marker, len(content) + 2) + content
