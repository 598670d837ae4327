"""Tells what a file is, once and by its content. The readers take the answer."""

import re
from dataclasses import dataclass
from pathlib import Path

from rehue.files import read_input
from rehue.formats.picture import gif
from rehue.formats.picture.metadata import Metadata
from rehue.formats.unsupported import RAW_SUFFIXES, refuse_unsupported

HEAD_BYTES = 4096
SIGNATURES = {
    "JPEG": rb"\xff\xd8\xff",
    "PNG": rb"\x89PNG(?!.{8}CgBI)",
    "WEBP": rb"RIFF....WEBP",
    "GIF": rb"GIF8[79]a",
    "BMP": rb"BM.{12}[\x0c-\x7c]\0\0\0",
    "TIFF": rb"(II[*+]\0|MM\0[*+])(?!....CR\x02)",
    "AVIF": rb"....ftyp(avi[fs]|m[is]f1(....){1,8}avi[fs])",
    "HEIF": rb"....ftyp(he[iv][cxms]|m[is]f[12])",
    "VIDEO": rb"....(ftyp(?!crx )|moov|mdat|wide)|\x1aE\xdf\xa3|RIFF....AVI |(....)?G(.{187}G|.{191}G){3}|\0\0\x01\xba",
}
MOTION_JPEG_SUFFIXES = ".mjpeg", ".mjpg"  # such a stream begins as one JPEG picture does


@dataclass(frozen=True)
class Input:
    path: Path
    format: str | None
    """A key of `SIGNATURES`. With None, FFmpeg may yet know it."""
    animation: Metadata | None = None
    """Of a GIF with several frames, which can be read as a picture or as a video."""

    @property
    def is_video(self) -> bool:
        return self.format in ("VIDEO", None) or self.animation is not None


def identify(path: Path) -> Input:
    """Raises `UnsupportedError` for a document, a drawing, a raw file and the like."""
    head, suffix = read_input(path, HEAD_BYTES), path.suffix.lower()
    format = next((name for name, signature in SIGNATURES.items() if re.match(signature, head, re.DOTALL)), None)
    if format in (None, "VIDEO") or (format == "TIFF" and suffix in RAW_SUFFIXES.split()):
        refuse_unsupported(path, b"" if format else head)
    if format == "JPEG" and suffix in MOTION_JPEG_SUFFIXES:
        return Input(path, "VIDEO")
    if format == "GIF":
        frames, _, metadata = gif.scan(read_input(path))
        return Input(path, format, metadata if frames > 1 else None)
    return Input(path, format)
