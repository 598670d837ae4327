"""GIF's extension blocks."""

import struct
from collections.abc import Iterator, Sequence
from pathlib import Path

from rehue.color.spaces import Array
from rehue.formats.boxes import TRAILER
from rehue.formats.limits import check_size
from rehue.formats.picture.gif_encoder import GifEncoder
from rehue.formats.picture.metadata import Metadata, NativeBlock
from rehue.formats.picture.pixels import Page, opened, pages_of
from rehue.frames import Size

EXTENSION, COMMENT, APPLICATION, IMAGE, END = b"!", b"!\xfe", b"!\xff", b",", b";"
SCREEN_FLAGS_AT, IMAGE_FLAGS_AT, HAS_PALETTE = 10, 9, 0x80
LOOP_BLOCK_BYTES = 19
XMP, XMP_END = b"\x0bXMP DataXMP", bytes([1, *range(255, -1, -1), 0])  # XMP is raw, and this ramp leads out of it


def read(path: Path, data: bytes) -> Iterator[Page]:
    frames, size, metadata = scan(data)
    check_size(path, size, frames)
    return pages_of(opened(path, data, "GIF"), metadata)


def scan(data: bytes) -> tuple[int, Size, Metadata]:
    """The number of frames, the size that holds them all, and the metadata. Nothing is decoded."""
    metadata, frames, size, at = Metadata(plays=1), 0, (0, 0), _first_block_at(data)
    if pixel_aspect := int.from_bytes(data[12:13]):
        metadata.take_density(64, pixel_aspect + 15, 0)
    while data.startswith((EXTENSION, IMAGE), at):
        if data.startswith(IMAGE, at):
            left, top, width, height = struct.unpack("<4H", data[at + 1 : at + 9].ljust(8, b"\0"))
            frames, size = frames + 1, (max(size[0], left + width), max(size[1], top + height))
            _, at = _sub_blocks(data, _after_palette(data, at + IMAGE_FLAGS_AT) + 1)
            continue
        parts, end = _sub_blocks(data, at + 2)
        if data.startswith(COMMENT, at):
            metadata.add_comment(b"".join(parts))
        elif data.startswith(APPLICATION, at) and parts and end <= len(data):
            _take_application(metadata, parts[0], b"".join(parts[1:]), data[at:end])
        at = end
    if data.startswith(END, at) and any(data[at + 1 :]):
        metadata.lost.append(TRAILER)
    return frames, size, metadata


def _sub_blocks(data: bytes, at: int) -> tuple[list[bytes], int]:
    """Their contents, and where the next block starts."""
    parts = []
    while at < len(data) and (length := data[at]):
        parts.append(data[at + 1 : at + 1 + length])
        at += 1 + length
    return parts, at + 1


def _take_application(metadata: Metadata, name: bytes, content: bytes, block: bytes) -> None:
    if name in (b"NETSCAPE2.0", b"ANIMEXTS1.0"):
        if content.startswith(b"\1"):
            repeats = int.from_bytes(content[1:3], "little")
            metadata.plays = repeats and repeats + 1
    elif name == b"ICCRGBG1012":
        metadata.colors = [content]
    elif name == XMP[1:]:
        metadata.xmp = block.removeprefix(APPLICATION + XMP).removesuffix(XMP_END)
    elif name != b"ImageMagick":  # it only notes the gamma of sRGB
        metadata.native.append(NativeBlock("GIF", f"the extension {name.decode('latin-1')!r}", block))


def _first_block_at(data: bytes) -> int:
    return _after_palette(data, SCREEN_FLAGS_AT) + 2  # the background's index and the pixel shape lie between


def _after_palette(data: bytes, flags_at: int) -> int:
    flags = int.from_bytes(data[flags_at : flags_at + 1])
    colors = 2 ** (flags % 8 + 1) if flags & HAS_PALETTE else 0
    return flags_at + 1 + 3 * colors


def repeats_for(plays: int) -> int | None:
    """GIF counts the plays after the first, where 0 is forever. One that plays once has no count."""
    return None if plays == 1 else min(max(plays - 1, 0), 65535)


def encode(pages: Sequence[Array], delays: Sequence[int], plays: int) -> bytes:
    """`delays` are in milliseconds."""
    encoder, repeats = GifEncoder(), repeats_for(plays)
    centiseconds = [each // 10 for each in delays] if len(pages) > 1 else [0]
    data = b"".join([*map(encoder.encode, pages, centiseconds), encoder.encode(None), END])
    if len(pages) == 1 or repeats is None:
        return data
    at = _first_block_at(data)
    return data[:at] + APPLICATION + b"\x0bNETSCAPE2.0\3\1" + repeats.to_bytes(2, "little") + b"\0" + data[at:]


def attach(encoded: bytes, metadata: Metadata) -> bytes:
    blocks, at = metadata.native_to("GIF"), _first_block_at(encoded)
    if metadata.comment:
        parts = (metadata.comment[start : start + 255] for start in range(0, len(metadata.comment), 255))
        blocks += COMMENT + b"".join(bytes([len(part)]) + part for part in parts) + b"\0"
    if metadata.xmp:
        blocks += APPLICATION + XMP + metadata.xmp.replace(b"\0", b"") + XMP_END
    if encoded.startswith(APPLICATION + b"\x0bNETSCAPE", at):  # that must come first
        at += LOOP_BLOCK_BYTES
    return b"GIF89a" + encoded[6:at] + blocks + encoded[at:]
