"""Encodes frames into a container."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any, Self, cast

import av
import numpy as np
from av.codec.context import Flags
from av.video.frame import PictureType

from rehue.color.spaces import Array
from rehue.errors import Notify, RehueError, UsageError, cause_of, quietly
from rehue.formats.picture.gif_encoder import GifEncoder
from rehue.formats.video import captions
from rehue.formats.video.color_tags import FULL, RGB, ColorTags
from rehue.formats.video.containers import CONTAINERS, Container
from rehue.formats.video.encoding import Encoding, Request, choose_encoding
from rehue.formats.video.filters import FilterChain
from rehue.formats.video.info import TOP_FIRST, VideoInfo
from rehue.formats.video.pixels import Reformatter
from rehue.formats.video.timeline import Pacing
from rehue.frames import Size

MUXER_OPTIONS = {
    "mp4": {"movflags": "+faststart"},
    "mov": {"movflags": "+faststart"},
    # Sound starts a little before zero, and the muxer would delay the picture to make up for it.
    "matroska": {"avoid_negative_ts": "disabled"},
    "webm": {"avoid_negative_ts": "disabled"},
}
LIVE_ENCODER = {"preset": "ultrafast", "tune": "zerolatency"}
# Matroska needs no ending to play, so a crash loses only the cluster that was being filled.
LIVE_MUXER = {"cluster_time_limit": "250", "flush_packets": "1"}
SHORTEST_GIF_DELAY = Fraction(2, 100)  # browsers stretch a shorter one to a tenth of a second
FIXED_RATE_CODECS = "mpeg2video", "mpeg1video"
INTERLACING_CODECS = "libx264", "mpeg2video", "mpeg4", "prores_ks"


class VideoWriter:
    """Add any other streams to `output` before the first `write`."""

    def __init__(
        self,
        path: Path,
        container: Container,
        info: VideoInfo,
        encoding: Encoding,
        notify: Notify,
        muxer_options: dict[str, str],
    ):
        self._encoding = encoding
        width, height = info.size
        self._size = (width + width % 2, height + height % 2) if encoding.padded else info.size
        pixel_aspect = info.pixel_aspect
        if pixel_aspect != 1 and _loses_pixel_aspect(container, encoding):
            self._size, pixel_aspect = (2 * round(self._size[0] * pixel_aspect / 2), self._size[1]), Fraction(1)
            notify("The pixels were made square, since their shape cannot be recorded with this codec.")
        self._time_base = _time_base_for(info, container, encoding)
        self._gif = GifEncoder() if encoding.codec == "gif" else None
        shortest = SHORTEST_GIF_DELAY if self._gif else self._time_base
        self.pacing = Pacing(self._time_base, info.rate, shortest, container.longest_still)
        self._last_stamp: int | None = None
        self._durations: dict[int, int] = {}
        self._reformat, self._caption = Reformatter(), captions.Captioner(self._size, encoding.pixel_format)
        self.lost: set[str] = set()
        self._mark_fields = _field_marker(info)

        options = MUXER_OPTIONS.get(container.muxer, {}) | muxer_options
        name = f"file:{path.absolute()}"
        self.output = av.open(name, "w", container.muxer, container_options=options, metadata_errors="surrogateescape")
        try:
            stream = self.output.add_stream(encoding.codec, info.rate, encoding.options, time_base=self._time_base)
        except ValueError:
            advice = "another codec" if container.muxer == "matroska" else ".mkv, or another codec"
            raise UsageError(f"{container.muxer} files cannot hold {encoding.codec}. Use {advice}.") from None
        self.stream = cast(av.VideoStream, stream)
        self._describe_stream(container, info, pixel_aspect)
        self._open_encoder()

    def _describe_stream(self, container: Container, info: VideoInfo, pixel_aspect: Fraction) -> None:
        encoding, context = self._encoding, self.stream.codec_context
        context.width, context.height = self._size
        context.pix_fmt = "pal8" if encoding.codec == "gif" else encoding.pixel_format
        context.sample_aspect_ratio = pixel_aspect
        context.thread_type = "AUTO"
        if not info.b_frames or container.muxer == "avi":  # there they would make the picture late
            context.max_b_frames = 0
        encoding.tags.put_on(context)
        if info.field_order:
            context.field_order = info.field_order
            if encoding.codec in INTERLACING_CODECS:
                context.flags |= Flags.interlaced_dct | Flags.interlaced_me
        if container.muxer in ("mp4", "mov") and context.codec.canonical_name == "hevc":
            context.codec_tag = "hvc1"  # Apple's players refuse the default tag

    def _open_encoder(self) -> None:
        encoding, context = self._encoding, self.stream.codec_context
        os.environ.setdefault("SVT_LOG", "0")  # SVT-AV1 prints its settings otherwise
        try:
            with _priority_kept():
                context.open()
        except av.FFmpegError as error:
            flags = "".join(f" --{key} {value}" for key, value in encoding.asked.items())
            raise (UsageError if encoding.asked else RehueError)(
                f"{encoding.codec} cannot encode {self._size[0]}x{self._size[1]} {encoding.pixel_format} video"
                f"{' with' + flags if flags else ''} ({cause_of(error)}). Try other settings, or --codec ffv1 in .mkv."
            ) from error
        if unused := [key for key in encoding.asked if key in context.options]:
            raise UsageError(f"{encoding.codec} has no --{unused[0]}. Leave that flag out.")

    @property
    def is_gif(self) -> bool:
        return self._gif is not None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure:
            with suppress(av.FFmpegError, OSError):
                self.output.close()
        else:
            self.close()

    def close(self) -> None:
        with self.output:
            self._encode(None)

    def write(
        self, frame: av.VideoFrame, time: Fraction, duration: Fraction, captioned: av.VideoFrame | None = None
    ) -> None:
        """`captioned` is the decoded frame, if it has closed captions."""
        if self._encoding.padded:
            frame = _padded(frame)
        frame = self._reformat(frame, self._size, self._encoding.pixel_format, self._encoding.tags)
        if captioned and self.stream.codec_context.codec.canonical_name in captions.CODECS:
            frame = self._caption(frame, captioned)
        elif captioned:
            self.lost.add("the closed captions")
        stamp = round(time / self._time_base)
        self._last_stamp = stamp if self._last_stamp is None else max(stamp, self._last_stamp + 1)
        frame.pts, frame.time_base, frame.pict_type = self._last_stamp, self._time_base, PictureType.NONE
        self._durations[self._last_stamp] = max(1, round(duration / self._time_base))
        self._encode(self._mark_fields(frame))

    def _encode(self, frame: av.VideoFrame | None) -> None:
        for packet in self._gif_packets(self._gif, frame) if self._gif else self.stream.encode(frame):
            # Encoders drop durations, and the last frame's decides how long the video is.
            packet.duration = self._durations.pop(packet.pts or 0, packet.duration)
            self.output.mux(packet)

    def _gif_packets(self, encoder: GifEncoder, frame: av.VideoFrame | None) -> list["av.Packet[Any]"]:
        """FFmpeg's own encoder stores a whole frame whenever the palette changes. Its muxer sets the delays."""
        if not (data := encoder.encode(frame.to_ndarray() if frame else None)):
            return []
        packet: av.Packet[Any] = av.Packet(data)
        packet.stream, packet.time_base = self.stream, self._time_base
        packet.pts = packet.dts = min(self._durations)
        return [packet]


class RgbWriter(VideoWriter):
    """For pictures that Rehue makes itself. If `live`, every frame reaches the disk at once and cheaply."""

    def __init__(self, path: Path, suffix: str, size: Size, rate: int, *, live: bool = False):
        info = VideoInfo(size, "rgba", ColorTags(RGB, FULL), Fraction(rate), Fraction(1, 1000))
        encoding = choose_encoding(info, CONTAINERS[suffix], Request(), quietly)
        if live:
            encoding = replace(encoding, defaults=encoding.defaults | LIVE_ENCODER)
        super().__init__(path, CONTAINERS[suffix], info, encoding, quietly, LIVE_MUXER if live else {})
        self._duration = Fraction(1, rate)

    def write_pixels(self, rgba: Array, time: Fraction) -> None:
        frame = av.VideoFrame.from_ndarray(rgba, "rgba" if rgba.itemsize == 1 else "rgba64le")
        self.write(frame, time, self._duration)


@contextmanager
def _priority_kept() -> Iterator[None]:
    """For root, SVT-AV1 makes its caller a real-time thread, which would starve every other program."""
    if sys.platform != "linux":
        yield
        return
    before = os.sched_getscheduler(0), os.sched_getparam(0)
    try:
        yield
    finally:
        if os.sched_getscheduler(0) != before[0]:
            os.sched_setscheduler(0, *before)


def _padded(frame: av.VideoFrame) -> av.VideoFrame:
    """An RGB frame at an even size, with its last row or column repeated."""
    pixels: Array = np.pad(frame.to_ndarray(), [(0, frame.height % 2), (0, frame.width % 2), (0, 0)], "edge")
    padded = av.VideoFrame.from_numpy_buffer(pixels, frame.format.name)
    ColorTags.of(frame).put_on(padded)
    return padded


def _field_marker(info: VideoInfo) -> FilterChain:
    return FilterChain([("setfield", "tff" if info.field_order in TOP_FIRST else "bff")] if info.field_order else [])


def _loses_pixel_aspect(container: Container, encoding: Encoding) -> bool:
    """PyAV can only give it to the encoder, and of the muxers only these two ask there."""
    in_bitstream = encoding.codec in ("libx264", "libx265", "ffv1", "mpeg4", "mpeg2video", "mjpeg")
    return not in_bitstream and container.muxer not in ("mp4", "mov")


def _time_base_for(info: VideoInfo, container: Container, encoding: Encoding) -> Fraction:
    if container.muxer == "avi" or encoding.codec in FIXED_RATE_CODECS:
        return 1 / info.rate
    if encoding.codec == "gif":
        return Fraction(1, 100)
    return Fraction(1, 60000) if encoding.codec == "mpeg4" else info.time_base
