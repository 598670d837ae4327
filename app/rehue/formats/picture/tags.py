"""TIFF's directories of tags, which EXIF shares.

Pillow's own writer changes values' types, fails on unexpected ones, and moves the maker note, which garbles it.
Here a value stays the bytes that it was, and the maker note stays where it was.
"""

import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from PIL.ExifTags import IFD

from rehue.formats import BadDataError

BYTE, ASCII, SHORT, LONG, RATIONAL, UNDEFINED, SIGNED_RATIONAL, LONG8, UTF8 = 1, 2, 3, 4, 5, 7, 10, 16, 129
# TIFF 6.0, BigTIFF and EXIF 3.0
DTYPES = {
    **dict.fromkeys((BYTE, ASCII, UNDEFINED, UTF8), "u1"),
    SHORT: "u2", LONG: "u4", LONG8: "u8", RATIONAL: "2u4", SIGNED_RATIONAL: "2i4",
    6: "i1", 8: "i2", 9: "i4", 11: "f4", 12: "f8", 13: "u4", 17: "i8", 18: "u8",
}  # fmt: skip
SIZES = {type: np.dtype(dtype).itemsize for type, dtype in DTYPES.items()}
ORDERS = {b"II": "<", b"MM": ">"}
CHILDREN: dict[int, tuple[int, ...]] = {0: (IFD.Exif, IFD.GPSInfo), IFD.Exif: (IFD.Interop,)}


@dataclass
class Directory:
    order: str = "<"
    entries: dict[int, tuple[int, bytes]] = field(default_factory=dict)
    """Each tag's type and value."""
    children: dict[int, "Directory"] = field(default_factory=dict)
    maker_note_at: int = 0
    """Where the maker note must lie, since most count their offsets from the start of the block."""
    malformed: bool = False
    """Some entries could not be read."""

    def __bool__(self) -> bool:
        return bool(self.entries or self.children)

    def child(self, tag: int) -> "Directory":
        return self.children.get(tag, Directory(self.order))

    def value(self, tag: int) -> bytes:
        return self.entries.get(tag, (BYTE, b""))[1]

    def numbers(self, tag: int) -> list[float]:
        type, value = self.entries.get(tag, (ASCII, b""))
        numbers = np.frombuffer(b"" if type == ASCII else value, self.order + DTYPES[type]).tolist()
        if type in (RATIONAL, SIGNED_RATIONAL):
            return [top / bottom if bottom else 0 for top, bottom in numbers]
        return numbers

    def integer(self, tag: int, default: int = 0) -> int:
        return next((int(each) for each in self.numbers(tag)[:1] if np.isfinite(each)), default)

    def put(self, tag: int, *numbers: float, type: int = SHORT) -> None:
        ratios = (Fraction(each).limit_denominator(1000).as_integer_ratio() for each in numbers)
        values = list(ratios) if type == RATIONAL else numbers
        self.entries[tag] = type, np.array(values, self.order + DTYPES[type][-2:]).tobytes()

    def drop(self, *tags: int) -> None:
        for tag in tags:
            self.entries.pop(tag, None)


def directories(data: bytes) -> Iterator[Directory]:
    """The chain that a TIFF header starts. Raises `BadDataError` where that breaks."""
    order = ORDERS.get(data[:2], "<")
    big = data[2:4] == struct.pack(order + "H", 43)
    word, count = (struct.Struct(order + code) for code in ("QQ" if big else "IH"))
    entry = struct.Struct(order + ("HHQ8s" if big else "HHI4s"))
    entries_left = len(data) // entry.size  # tables that overlap or loop would take forever

    def read(at: int, name: int) -> tuple[Directory, int]:
        nonlocal entries_left
        [length] = count.unpack_from(data, at)
        directory, bytes_left = Directory(order), 2 * len(data)  # values may overlap, but not without bound
        entries_left -= length + 1
        if entries_left < -1 or at < 8:
            raise struct.error
        end = at + count.size + length * entry.size
        for place in range(at + count.size, min(end, len(data) - entry.size + 1), entry.size):
            tag, type, items, inline = entry.unpack_from(data, place)
            size, [offset] = items * SIZES.get(type, 0), word.unpack(inline)
            if type not in SIZES or size > bytes_left or (size > word.size and not 8 <= offset <= len(data) - size):
                directory.malformed = True
                continue
            bytes_left -= size
            directory.entries[tag] = type, inline[:size] if size <= word.size else data[offset : offset + size]
            if tag == IFD.MakerNote and size > word.size:
                directory.maker_note_at = offset
        for tag in directory.entries.keys() & CHILDREN.get(name, ()):
            with suppress(struct.error, OverflowError):
                directory.children[tag] = read(directory.integer(tag), tag)[0]
            directory.malformed |= tag not in directory.children or directory.children[tag].malformed
            directory.drop(tag)
        directory.malformed |= end > len(data)
        return directory, word.unpack_from(data, end)[0] if end + word.size <= len(data) else 0

    try:
        [following], seen = word.unpack_from(data, word.size), {0}
        while following not in seen:
            seen.add(following)
            directory, following = read(following, 0)
            yield directory
    except (struct.error, OverflowError):
        raise BadDataError("a directory of its tags is missing") from None


class TiffBuilder:
    """A TIFF file or an EXIF block in the making, laid out around the maker note of its first directory."""

    def __init__(self, first: Directory):
        self._order, exif = first.order, first.child(IFD.Exif)
        self.data = bytearray(b"II*\0\0\0\0\0" if first.order == "<" else b"MM\0*\0\0\0\0")
        self._free, self._link = 8, 4
        self._maker_note = exif.value(IFD.MakerNote) if exif.maker_note_at else b""
        self._maker_note_at = exif.maker_note_at if self._maker_note else 0
        self._place(self._maker_note_at, self._maker_note)

    def add(self, value: bytes) -> int:
        """Returns its offset."""
        at, note_end = self._free + self._free % 2, self._maker_note_at + len(self._maker_note)
        if at < note_end and at + len(value) > self._maker_note_at:
            at = note_end + note_end % 2
        self._place(at, value)
        self._free = at + len(value)
        return at

    def chain(self, directory: Directory) -> "TiffBuilder":
        at, link = self._add_directory(directory)
        self._place(self._link, self._packed("I", at))
        self._link = link
        return self

    def _add_directory(self, directory: Directory) -> tuple[int, int]:
        """Returns where it starts, and where its link to the next one lies."""
        tags = sorted({*directory.entries, *directory.children})
        at = self.add(self._packed("H", len(tags)) + bytes(12 * len(tags) + 4))
        for index, tag in enumerate(tags):
            if tag in directory.children:
                type, value = LONG, self._packed("I", self._add_directory(directory.children[tag])[0])
            else:
                type, value = directory.entries[tag]
            count = len(value) // SIZES[type]
            if len(value) > 4:
                value = self._packed("I", self._maker_note_at if value is self._maker_note else self.add(value))
            self._place(at + 2 + 12 * index, self._packed("HHI", tag, type, count) + value)
        return at, at + 2 + 12 * len(tags)

    def _packed(self, layout: str, *numbers: int) -> bytes:
        return struct.pack(self._order + layout, *numbers)

    def _place(self, at: int, value: bytes) -> None:
        self.data += bytes(max(0, at - len(self.data)))
        self.data[at : at + len(value)] = value
