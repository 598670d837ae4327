"""Finds out what a damaged video has lost."""

from collections.abc import Iterator
from contextlib import contextmanager

from rehue.formats.video.log import errors_logged_by
from rehue.formats.video.reader import VideoReader


@contextmanager
def losses_of(reader: VideoReader) -> Iterator[list[str]]:
    """Read the whole video within the block. When that ends, the list holds each loss in words."""
    losses: list[str] = []
    with errors_logged_by(reader.stream.codec_context.name, reader.container.format.name) as complaints:
        try:
            yield losses
        finally:
            reader.wait_for_decoder()  # or its threads might log after the capture has ended
    if reader.missing_seconds:
        losses.append(f"the last {reader.missing_seconds:.1f} s of {reader.duration:.1f} s are missing")
    if reader.damaged_packets:
        losses.append(f"{reader.damaged_packets} of its packets could not be read whole")
    if complaints and not losses:  # damage that a decoder conceals shows only in the log
        losses.append(f"some frames are lost or only partly right ({complaints[0]})")
