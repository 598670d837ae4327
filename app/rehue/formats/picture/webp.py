"""WebP, whose extras Pillow passes both ways untouched."""

from collections.abc import Iterator
from pathlib import Path

from rehue.formats.boxes import chunks, unknown_boxes
from rehue.formats.picture.metadata import C2PA_NAME, C2PA_SIGNATURE, Metadata
from rehue.formats.picture.pixels import Page, opened, pages_of

KNOWN_CHUNKS = b"VP8 ,VP8L,VP8X,ALPH,ANIM,ANMF,ICCP,EXIF,XMP ,C2PA"


def read(path: Path, data: bytes) -> Iterator[Page]:
    image = opened(path, data, "WEBP")
    metadata = Metadata.of(image.info)
    metadata.plays, metadata.lossy = image.info.get("loop", 0), b"VP8L" not in data
    if C2PA_SIGNATURE in data:
        metadata.lost.append(C2PA_NAME)
    metadata.lost += unknown_boxes(chunks(memoryview(data)[12:]), KNOWN_CHUNKS)
    return pages_of(image, metadata)
