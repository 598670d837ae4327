"""All that a picture's file says besides its pixels, in one form for every format."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from PIL.ExifTags import IFD, Base

from rehue.formats import BadDataError
from rehue.formats.picture import xmp
from rehue.formats.picture.colors import COLOR_TAGS, Declaration
from rehue.formats.picture.orientation import TRANSPOSING, upright_point
from rehue.formats.picture.tags import ASCII, LONG, RATIONAL, Directory, TiffBuilder, directories
from rehue.frames import Size

# These tell how the input stored its pixels, or point into it (TIFF 6.0 and its supplements).
LAYOUT_TAGS = {
    *range(254, 267), 273, *range(277, 282), 284, *range(288, 294), 317, *range(320, 326), 330, *range(332, 348),
    *range(400, 436), *range(512, 533),
}  # fmt: skip
RESOLUTION_TAGS = Base.XResolution, Base.YResolution, Base.ResolutionUnit
SUBJECT_AREA = 0x9214
INCHES_PER_UNIT = {1: 0.0, 2: 1.0, 3: 1 / 2.54}
INCHES_PER_METER = 1 / 0.0254
# Photoshop's resources that repeat the thumbnail, the profile, the resolution, EXIF or XMP.
STALE_RESOURCES, IPTC = (0x03ED, 0x0409, 0x040C, 0x040F, 0x0422, 0x0423, 0x0424), 0x0404
C2PA_NAME, C2PA_SIGNATURE = "the content credentials (C2PA)", b"jumdc2pa"
RESOURCE_SIGNATURE = b"8BIM"
MAX_TAGS = 1000  # more are no camera's work


class Density(NamedTuple):
    across: float
    down: float
    per_inch: bool
    """Else the two only give a pixel's shape."""


class NativeBlock(NamedTuple):
    """A block that only its own format can hold."""

    format: str
    name: str
    data: bytes


@dataclass
class Metadata:
    colors: list[Declaration] = field(default_factory=list)
    """In the order in which the format's specification ranks them."""
    exif: Directory = field(default_factory=Directory)
    xmp: bytes = b""
    resources: dict[int, bytes] = field(default_factory=dict)
    """Photoshop's, of which IPTC is one. Each has its header."""
    comment: bytes = b""
    density: Density | None = None
    native: list[NativeBlock] = field(default_factory=list)
    plays: int = 0
    """How often an animation plays; 0 is forever."""
    lossy: bool = False
    lost: list[str] = field(default_factory=list)
    """The name of each thing that will not be in the output."""

    @classmethod
    def of(cls, info: Mapping[Any, Any]) -> "Metadata":
        """From what Pillow or libheif found."""
        metadata = cls([info["icc_profile"]] if info.get("icc_profile") else [], xmp=info.get("xmp") or b"")
        metadata.take_exif(info.get("exif") or b"")
        return metadata

    @property
    def orientation(self) -> int:
        return self.exif.integer(Base.Orientation) or xmp.orientation_of(self.xmp)

    @property
    def pixel_aspect(self) -> float:
        """Of the upright picture."""
        if not self.density or abs((aspect := self.density.down / self.density.across) - 1) < 0.01:
            return 1
        return 1 / aspect if self.orientation in TRANSPOSING else aspect

    @property
    def iptc(self) -> bytes:
        resource = self.resources.get(IPTC)
        return resource[_start_of_content(resource, 0) :] if resource else b""

    def add_comment(self, text: bytes) -> None:
        self.comment += b"\n" + text if self.comment else text

    def take_exif(self, block: bytes) -> None:
        """Its second directory is left behind: that holds a thumbnail in the old colors."""
        block, directory = re.sub(rb"^(Exif\0.)+", b"", block), None
        with suppress(BadDataError):
            directory = next(directories(block), None) if block[:2] in (b"II", b"MM") else None
        if block and (directory is None or directory.malformed):
            self.lost.append("malformed EXIF data")
        self.take_tags(directory or Directory())

    def take_tags(self, tags: Directory) -> None:
        self.exif = tags
        tags.drop(*LAYOUT_TAGS)
        if not self.density:
            across, down = (next(iter(tags.numbers(tag)), 0) for tag in RESOLUTION_TAGS[:2])
            self.take_density(across, down, INCHES_PER_UNIT.get(tags.integer(Base.ResolutionUnit, 2), 0))

    def take_density(self, across: float, down: float, inches_per_unit: float) -> None:
        """Pixels in each unit. A unit of 0 is unknown."""
        across, down = across / (inches_per_unit or 1), down / (inches_per_unit or 1)
        if 0.1 < down < 1e6 and 1 / 16 < across / down < 16 and (inches_per_unit or across != down):
            self.density = Density(across, down, bool(inches_per_unit))

    def take_resources(self, data: bytes) -> None:
        at = 0
        while data.startswith(RESOURCE_SIGNATURE, at) and at + 12 <= len(data):
            start = _start_of_content(data, at)
            end = start + int.from_bytes(data[start - 4 : start])
            if end > len(data):
                break
            if (number := int.from_bytes(data[at + 4 : at + 6])) not in STALE_RESOURCES:
                self.resources[number] = data[at:end] + bytes(end % 2)
            at = end + end % 2
        if data[at:].strip(b"\0"):
            self.lost.append("malformed IPTC data")

    def take_iptc(self, iptc: bytes) -> None:
        no_name = bytes(2)
        self.take_resources(RESOURCE_SIGNATURE + IPTC.to_bytes(2) + no_name + len(iptc).to_bytes(4) + iptc)

    def update_for_output(self, size: Size) -> None:
        """Make it describe an output of this size, which is upright and in sRGB."""
        orientation, exif_ifd = self.orientation, self.exif.child(IFD.Exif)
        self.xmp = xmp.updated(self.xmp, size, orientation, self.lost)
        stored_size = size[::-1] if orientation in TRANSPOSING else size
        for tag in (Base.SubjectLocation, SUBJECT_AREA):
            if len(area := exif_ifd.numbers(tag)) > 1 and all(0 <= each <= max(size) for each in area):
                x, y = upright_point(area[0], area[1], stored_size, orientation)
                exif_ifd.put(tag, max(x, 0), max(y, 0), *area[2:][:: -1 if orientation in TRANSPOSING else 1])
        if self.density and orientation in TRANSPOSING:
            self.density = Density(self.density.down, self.density.across, self.density.per_inch)
        if Base.XResolution in self.exif.entries:
            self.put_density()
        for tag, value in zip((Base.ExifImageWidth, Base.ExifImageHeight), size, strict=True):
            if tag in exif_ifd.entries:
                exif_ifd.put(tag, value, type=LONG)
        if Base.ColorSpace in exif_ifd.entries:
            exif_ifd.put(Base.ColorSpace, 1)
        if (interop := exif_ifd.child(IFD.Interop)).value(Base.InteropIndex).startswith(b"R03"):
            interop.entries[Base.InteropIndex] = ASCII, b"R98\0"
        exif_ifd.drop(Base.Gamma)
        self.exif.drop(Base.Orientation, *COLOR_TAGS)

    def put_density(self) -> None:
        if self.density:
            self.exif.put(Base.XResolution, self.density.across, type=RATIONAL)
            self.exif.put(Base.YResolution, self.density.down, type=RATIONAL)
            self.exif.put(Base.ResolutionUnit, 2 if self.density.per_inch else 1)

    def exif_block(self, max_bytes: int = 2**31) -> bytes:
        """The largest values are dropped, until it fits in this many bytes."""
        while len(block := TiffBuilder(self.exif).chain(self.exif).data) > max_bytes:
            sizes = {(len(each.value(tag)), tag): each for each in self._directories() for tag in each.entries}
            if len(sizes) > MAX_TAGS:
                self.exif = Directory()
            size, tag = max(sizes)
            sizes[size, tag].drop(tag)
            self.lost.append("EXIF data that is too large" if tag != IFD.MakerNote else "the maker note")
        return bytes(block) if self.exif else b""

    def _directories(self) -> list[Directory]:
        return [self.exif, *self.exif.children.values(), *self.exif.child(IFD.Exif).children.values()]

    def native_to(self, format: str) -> bytes:
        return b"".join(block.data for block in self.native if block.format == format)

    def losses(self, format: str, holds: tuple[str, ...]) -> list[str]:
        """The name of all that an output loses, if its format has room for only these fields."""
        names = {
            "exif": "the EXIF data",
            "xmp": "the XMP data",
            "resources": "the IPTC data" if IPTC in self.resources else "Photoshop's data",
            "comment": "the comment",
            "density": "the resolution",
        }
        unheld = [name for key, name in names.items() if key not in holds and getattr(self, key)]
        return [*self.lost, *unheld, *(block.name for block in self.native if block.format != format)]


def _start_of_content(resources: bytes, at: int) -> int:
    """A resource has its mark, its number, a counted name that is padded to an even length, and its size."""
    name_bytes = 1 + resources[at + 6]
    return at + 6 + name_bytes + name_bytes % 2 + 4
