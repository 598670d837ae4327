"""Reading and writing pictures. Libraries do the pixels, and a module for each format does the metadata."""

from dataclasses import dataclass, field
from pathlib import Path

from rehue.errors import UsageError
from rehue.formats.picture.metadata import Metadata
from rehue.frames import RgbFrame

FORMATS = {
    **dict.fromkeys((".png", ".apng"), "PNG"),
    **dict.fromkeys((".jpg", ".jpeg", ".jpe", ".jfif"), "JPEG"),
    ".webp": "WEBP",
    **dict.fromkeys((".tif", ".tiff"), "TIFF"),
    ".bmp": "BMP",
    ".gif": "GIF",
}
"""The ones that Rehue writes, as Pillow names them."""
READ_SUFFIXES = {*FORMATS, ".avif", ".heic", ".heif", ".hif"}


@dataclass
class Picture:
    pages: list[RgbFrame]
    """More than one for an animation or a multi-page TIFF."""
    metadata: list[Metadata]
    """For each page. The frames of an animation share one."""
    milliseconds: list[float] = field(default_factory=list)
    gray: bool = False
    indexed: bool = False
    """It came with a palette."""
    lossy_bytes: int | None = None
    """Its file's size, if that is a JPEG or a lossy WebP."""


def format_for(target: Path) -> str:
    if target.suffix.lower() not in FORMATS:
        raise UsageError(f"Cannot write a picture as {target.name!r}. End its name with one of {', '.join(FORMATS)}.")
    return FORMATS[target.suffix.lower()]
