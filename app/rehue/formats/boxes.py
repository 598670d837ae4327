"""The nested boxes of MP4, MOV, AVIF and HEIF files (ISO/IEC 14496-12), and the RIFF chunks of AVI and WebP."""

import re
from collections.abc import Iterable, Iterator

PADDING = b"free", b"skip", b"wide", b"JUNK"
TRAILER = "the maker's data at the end of the file"


def boxes(data: memoryview) -> Iterator[tuple[bytes, memoryview]]:
    """Each one's type and content."""
    while len(data) >= 8:
        size, header = int.from_bytes(data[:4]) or len(data), 8
        if size == 1:
            size, header = int.from_bytes(data[8:16]), 16
        if size < header:
            return
        yield bytes(data[4:8]), data[header:size]
        data = data[size:]


def box_at(data: memoryview, *path: bytes) -> memoryview:
    """Empty if there is none."""
    for name in path:
        data = next((content for kind, content in boxes(data) if kind == name), data[:0])
    return data


def chunks(data: memoryview) -> Iterator[tuple[bytes, memoryview]]:
    """Each one's type and content. A list goes by the type of its content."""
    while len(data) >= 8 and any(data[:4]):
        kind, end = bytes(data[:4]), 8 + int.from_bytes(data[4:8], "little")
        yield (bytes(data[8:12]), data[12:end]) if kind in (b"RIFF", b"LIST") else (kind, data[8:end])
        data = data[end + end % 2 :]


def unknown_boxes(found: Iterable[tuple[bytes, memoryview]], known: bytes) -> Iterator[str]:
    """Names each for a list of losses. `known` is a comma-separated list of types."""
    for kind, _ in found:
        if kind in (*known.split(b","), *PADDING) or not any(kind):
            continue
        if not re.fullmatch("[ -~©]+", name := kind.decode("latin-1")):
            yield TRAILER
            return
        yield f"the extra box {name!r}"
