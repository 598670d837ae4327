"""One frame of a file."""

from pathlib import Path

from rehue.errors import Notify
from rehue.formats.identify import identify
from rehue.formats.picture.reader import read_picture
from rehue.formats.video.pixels import RgbUnpacker
from rehue.formats.video.reader import VideoReader
from rehue.frames import RgbFrame


def one_frame_of(path: Path, notify: Notify) -> RgbFrame:
    """A picture's first page, or a frame from the middle of a video."""
    source = identify(path)
    if not source.is_video:
        return read_picture(source, notify).pages[0]
    with VideoReader(source) as reader:
        middle = next(reader.frames_from(reader.start + reader.length / 2), reader.first_frame)
        return RgbUnpacker(reader.info).unpack(middle)
