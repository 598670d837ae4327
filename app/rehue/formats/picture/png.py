"""PNG's chunks. The decoder gets only those that it needs, so no extra can stop it."""

import struct
import zlib
from collections.abc import Iterator
from pathlib import Path

from rehue.formats.boxes import TRAILER
from rehue.formats.picture import colors
from rehue.formats.picture.metadata import C2PA_NAME, INCHES_PER_METER, Metadata, NativeBlock
from rehue.formats.picture.pixels import Page, decoded_by_ffmpeg, opened, pages_of

BITS_AT, COLOR_TYPE_AT, AFTER_HEADER = 24, 25, 33
FRAMING = 12  # a chunk's length, kind and checksum
TRANSPARENCY_BYTES = {b"\0": 2, b"\2": 6}  # for gray and for RGB
NEEDED = b"IHDR", b"PLTE", b"IDAT", b"tRNS", b"acTL", b"fcTL", b"fdAT"
COLOR_RANKS = b"cICP", b"iCCP", b"sRGB"  # then cHRM with gAMA
STALE = b"bKGD", b"sBIT", b"hIST", b"sPLT", b"mDCV", b"cLLI", b"iDOT", b"caNv", b"orNT"
XMP = b"XML:com.adobe.xmp"
MAX_INFLATED = 2**26


def read(path: Path, data: bytes) -> Iterator[Page]:
    extras, stream, at = _AncillaryChunks(), [data[:8]], 8
    color_type = data[COLOR_TYPE_AT : COLOR_TYPE_AT + 1]
    while (kind := data[at + 4 : at + 8]).isalpha() and kind != b"IEND":
        end = at + FRAMING + int.from_bytes(data[at : at + 4])
        too_short = kind == b"tRNS" and end - at - FRAMING < TRANSPARENCY_BYTES.get(color_type, 0)
        if kind in NEEDED and not too_short:
            stream.append(data[at:end])
        else:
            extras.take(kind, data[at:end])
        at = end
    whole, metadata = b"".join(stream) + _chunk(b"IEND", b""), extras.finish()
    if kind == b"IEND" and any(data[at + FRAMING :]):
        metadata.lost.append(TRAILER)
    image, bits = opened(path, whole, "PNG"), data[BITS_AT]
    metadata.plays = image.info.get("loop", 0)
    if bits == 16 and not getattr(image, "is_animated", False):
        yield Page(decoded_by_ffmpeg(whole, "png"), metadata)
        return
    if bits == 16 and image.mode != "I;16":
        metadata.lost.append("8 of the animation's 16 bits")
    if image.mode == "L" and "transparency" in image.info:  # Pillow scales the pixels to 8 bits, but not this
        image.info["transparency"] = image.info["transparency"] % 2**bits * 255 // (2**bits - 1)
    yield from pages_of(image, metadata)


class _AncillaryChunks:
    def __init__(self) -> None:
        self._metadata, self._inflate_budget = Metadata(), MAX_INFLATED
        self._colors: dict[bytes, colors.Declaration] = {}
        self._primaries: list[float] = []
        self._gamma = 0.0

    def take(self, kind: bytes, chunk: bytes) -> None:
        try:
            if chunk != _chunk(kind, chunk[8:-4]):
                raise ValueError
            self._take(kind, chunk[8:-4])
        except (ValueError, ArithmeticError, IndexError, struct.error, zlib.error):
            self._metadata.lost.append(f"a malformed {kind.decode()} chunk")

    def finish(self) -> Metadata:
        ranked = [self._colors[kind] for kind in COLOR_RANKS if kind in self._colors]
        self._metadata.colors = [*ranked, colors.from_chromaticities(self._primaries, self._gamma)]
        return self._metadata

    def _take(self, kind: bytes, content: bytes) -> None:
        metadata = self._metadata
        match kind:
            case b"cICP":
                self._colors[kind] = colors.from_code_points(content[0], content[1], full_range=bool(content[3]))
            case b"iCCP":
                self._colors[kind] = self._inflated(content.split(b"\0", 1)[1][1:])
            case b"sRGB":
                self._colors[kind] = colors.Signal()
            case b"cHRM":
                self._primaries = [each / 100_000 for each in struct.unpack(">8I", content)]
            case b"gAMA":
                self._gamma = 100_000 / struct.unpack(">I", content)[0]
            case b"pHYs":
                across, down, unit = struct.unpack(">IIB", content)
                metadata.take_density(across, down, INCHES_PER_METER if unit else 0)
            case b"eXIf":
                metadata.take_exif(content)
            case b"tEXt" | b"zTXt" | b"iTXt":
                self._take_text(kind, content)
            case b"caBX" | b"dSIG":
                metadata.lost.append(C2PA_NAME)
            case b"tRNS":  # only one that is too short comes here
                raise ValueError
            case _ if kind[3:].islower() or kind in (b"tIME", b"sCAL", b"sTER"):  # lower case means safe to copy
                metadata.native.append(NativeBlock("PNG", f"the {kind.decode()} chunk", _chunk(kind, content)))
            case _ if kind not in STALE:
                metadata.lost.append(f"the {kind.decode()} chunk")

    def _take_text(self, kind: bytes, content: bytes) -> None:
        metadata, (key, text) = self._metadata, content.split(b"\0", 1)
        if kind == b"iTXt":
            compressed, text = text[0], text[2:].split(b"\0", 2)[2]
            text = self._inflated(text) if compressed else text
        elif kind == b"zTXt":
            text = self._inflated(text[1:])
        profile = key.removeprefix(b"Raw profile type ").lower()  # ImageMagick's: three lines, and then hex
        if profile != key.lower() and profile in (b"exif", b"app1", b"xmp"):
            key, text = XMP if profile == b"xmp" else b"exif", bytes.fromhex(text.split(b"\n", 3)[3].decode())
        if key == XMP:
            metadata.xmp = text
        elif key == b"exif":
            metadata.take_exif(text)
        elif key == b"Comment" and not metadata.comment:
            metadata.comment = text if kind == b"iTXt" else text.decode("latin-1").encode()
        elif not key.startswith((b"icc:", b"exif:Orientation", b"exif:thumbnail")):
            metadata.native.append(
                NativeBlock("PNG", f"the text {key[:79].decode('latin-1')!r}", _chunk(kind, content))
            )

    def _inflated(self, data: bytes) -> bytes:
        inflater = zlib.decompressobj()
        result = inflater.decompress(data, max(self._inflate_budget, 1))
        self._inflate_budget -= len(result)
        if not inflater.eof:
            raise ValueError
        return result


def attach(encoded: bytes, metadata: Metadata) -> bytes:
    chunks = [metadata.native_to("PNG")]
    if density := metadata.density:
        is_whole = density.down % 1 == density.across % 1 == 0
        scale = INCHES_PER_METER if density.per_inch else 1 if is_whole else 100
        numbers = round(density.across * scale), round(density.down * scale), density.per_inch
        chunks.append(_chunk(b"pHYs", struct.pack(">IIB", *numbers)))
    if metadata.exif:
        chunks.append(_chunk(b"eXIf", metadata.exif_block()))
    for key, text in ((XMP, metadata.xmp), (b"Comment", _as_utf8(metadata.comment))):
        if text:
            chunks.append(_chunk(b"iTXt", key + bytes(5) + text))
    rest = encoded[AFTER_HEADER:]
    if rest[4:8] == b"pHYs":  # FFmpeg's encoder always writes one
        rest = rest[FRAMING + int.from_bytes(rest[:4]) :]
    return b"".join([encoded[:AFTER_HEADER], *chunks, rest])


def _as_utf8(text: bytes) -> bytes:
    is_utf8 = text.decode(errors="ignore").encode() == text
    return (text if is_utf8 else text.decode("latin-1").encode()).rstrip(b"\0")


def _chunk(kind: bytes, content: bytes) -> bytes:
    return len(content).to_bytes(4) + kind + content + zlib.crc32(kind + content).to_bytes(4)
