"""Pages as the libraries decode them. FFmpeg steps in where Pillow would round to 8 bits, or refuses."""

import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, cast

import av
import numpy as np
from PIL import Image, UnidentifiedImageError

from rehue.color.spaces import Array
from rehue.errors import cause_of
from rehue.formats import BadDataError
from rehue.formats.limits import MAX_PIXELS, check_size
from rehue.formats.picture.metadata import Metadata

DEEP_LAYOUTS = "gray16be", "ya16be", "rgb48be", "rgba64be"
SHORTEST_DELAY, STRETCHED_DELAY = 11, 100  # milliseconds; browsers stretch a shorter one
# What Pillow, libheif and FFmpeg raise for bad data.
DECODER_ERRORS = (
    OSError, ValueError, EOFError, SyntaxError, RuntimeError, IndexError, ZeroDivisionError,
    struct.error, av.FFmpegError,
)  # fmt: skip

Image.MAX_IMAGE_PIXELS = None  # `check_size` stands in, with a clearer message


class BadHeaderError(BadDataError):
    """Or one of a kind that Pillow does not know."""


class Page(NamedTuple):
    pixels: Image.Image | Array
    """An array holds gray or RGB, and then perhaps alpha."""
    metadata: Metadata
    milliseconds: float = 0
    upright: bool = False
    """The decoder has applied the orientation."""
    alpha: Array | None = None
    """For a mode that has none in Pillow."""


@contextmanager
def decoding() -> Iterator[None]:
    """For calls to a decoder alone: the same errors from Rehue's own code are bugs, and not the file's fault."""
    try:
        yield
    except UnidentifiedImageError as error:
        raise BadHeaderError("its header cannot be read") from error
    except DECODER_ERRORS as error:
        raise BadDataError(cause_of(error).strip()) from error


def opened(path: Path, data: bytes | bytearray, format: str) -> Image.Image:
    with decoding():
        image = Image.open(io.BytesIO(data), formats=[format])
        count = getattr(image, "n_frames", 1)
    check_size(path, image.size, count)
    return image


def loaded(image: Image.Image, index: int = 0) -> Image.Image:
    with decoding():
        image.seek(index)
        image.load()
    return image


def pages_of(image: Image.Image, metadata: Metadata) -> Iterator[Page]:
    """Each is good until the next is taken."""
    for index in range(getattr(image, "n_frames", 1)):
        loaded(image, index)
        if not getattr(image, "is_animated", False):
            yield Page(image, metadata)
        elif index or not image.info.get("default_image"):
            delay = image.info.get("duration", 0)
            yield Page(image, metadata, delay if delay >= SHORTEST_DELAY else STRETCHED_DELAY)
        else:
            metadata.lost.append("the still that stands in for the animation")


def decoded_by_ffmpeg(data: bytes, codec: str) -> Array:
    decoder = cast(av.VideoCodecContext, av.CodecContext.create(codec, "r"))
    decoder.options = {"max_pixels": str(MAX_PIXELS), "err_detect": "explode"}
    with decoding():
        [frame] = decoder.decode(av.Packet(data)) + decoder.decode(None)
    if frame.format.name not in DEEP_LAYOUTS:
        return frame.to_ndarray(format="rgba64le" if frame.format.components[0].bits > 8 else "rgba")
    rows = np.frombuffer(memoryview(frame.planes[0]), ">u2").reshape(frame.height, -1)
    return rows[:, : frame.width * len(frame.format.components)].reshape(frame.height, frame.width, -1).astype("u2")


def deep_png(samples: Array) -> bytes:
    encoder = av.CodecContext.create("png", "w")
    encoder.height, encoder.width, channels = samples.shape
    encoder.pix_fmt, encoder.options = DEEP_LAYOUTS[channels - 1], {"compression_level": "3", "pred": "up"}
    frame = av.VideoFrame.from_ndarray(samples[..., 0] if channels == 1 else samples, encoder.pix_fmt)
    return b"".join(map(bytes, encoder.encode(frame) + encoder.encode(None)))


def unpremultiplied(samples: Array) -> Array:
    largest = np.iinfo(samples.dtype).max
    colors = samples[..., :-1] * (np.float32(largest) / np.maximum(samples[..., -1:], 1))
    return np.dstack([np.rint(np.minimum(colors, largest)).astype(samples.dtype), samples[..., -1]])
