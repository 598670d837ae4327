"""Recolors a video file. Decoding, shading and encoding each have a thread, and overlap."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

import av
import av.logging

from rehue.errors import RehueError, cause_of
from rehue.files import replacing
from rehue.frames import Frame, RgbFrame
from rehue.media.pictures import Notify, loop_count
from rehue.media.threads import read_ahead, write_behind
from rehue.media.video.formats import Request, choose_encoding, container_for
from rehue.media.video.pixels import Unpacker
from rehue.media.video.reader import Packet, VideoReader
from rehue.media.video.tracks import Tracks
from rehue.media.video.writer import VideoWriter
from rehue.pipeline import Pipeline

Progress = Callable[[int, int | None], None]
"""Takes the frames done and the frames expected."""
QUEUE_DEPTH = 4
# FFmpeg logs these as errors for intact files that were cut without re-encoding.
HARMLESS = "mmco:", "co located POCs", "number of reference frames", "Missing reference picture"


class Timed(NamedTuple):
    frame: Frame
    time: Fraction
    duration: Fraction


def transcode(
    pipeline: Pipeline,
    source: Path,
    target: Path,
    request: Request,
    *,
    overwrite: bool,
    notify: Notify,
    progress: Progress,
) -> None:
    """If the input is damaged, what could be decoded is written before the error is raised."""
    with VideoReader(source) as reader:
        container, info = container_for(target), reader.info
        encoding = choose_encoding(info, container, request, notify)
        wide = None if encoding.keeps_gamut else info.wide
        fits = pipeline.takes_whole(info.size)
        same_layout = encoding.pixel_format == info.pixel_format.replace("yuvj", "yuv")
        planar = fits and wide is None and same_layout and Unpacker.can_stay_planar(info)
        unpacker = Unpacker(info, planar=planar, wide=wide)
        # A transport stream's clock starts anywhere, and AVI and GIF have no way to start late.
        from_zero = reader.container.format.name in ("mpegts", "mpeg") or container.muxer in ("avi", "gif")
        origin = Fraction(reader.container.start_time or 0, av.time_base) * from_zero
        options = _gif_options(source) if container.muxer == "gif" else {}
        with replacing(target, overwrite=overwrite) as path, _complaints_about(reader) as complaints:
            try:
                with VideoWriter(path, container, info, encoding, notify, options) as writer:
                    tracks = Tracks(reader, writer.stream, writer.output, container, notify)
                    _pump(pipeline, reader, unpacker, writer, tracks, origin, progress)
            except av.FFmpegError as error:
                if isinstance(error, OSError):
                    raise
                raise RehueError(
                    f"Cannot write {target} with {encoding.codec}: {cause_of(error)}. Try .mkv, or another --codec."
                ) from error
        if losses := _losses(reader, complaints):
            raise RehueError(
                f"{source} is damaged or cut short: {'; '.join(losses)}.\n"
                f"The {reader.frames_read} frames that could be decoded are in {target}."
            )


def _gif_options(source: Path) -> dict[str, str]:
    loops = loop_count(source)
    return {"loop": str(-1 if loops is None else loops)}


def _pump(
    pipeline: Pipeline,
    reader: VideoReader,
    unpacker: Unpacker,
    writer: VideoWriter,
    tracks: Tracks,
    origin: Fraction,
    progress: Progress,
) -> None:
    def unpacked() -> Iterator[Timed | Packet]:
        tick = reader.info.time_base
        for item in reader.read(tracks.streams):
            if isinstance(item, av.VideoFrame):
                yield Timed(unpacker.unpack(item), (item.pts or 0) * tick - origin, item.duration * tick)
            else:
                if origin and item.pts is not None:
                    item.pts = item.dts = item.pts - round(origin / item.time_base)
                yield item

    on_gpu: deque[Timed] = deque()
    done = 0

    def hand_on() -> None:
        nonlocal done
        timed, (frame, view) = on_gpu.popleft(), unpacker.blank()
        if whole:
            pipeline.collect(view)
        else:
            assert isinstance(timed.frame, RgbFrame) and isinstance(view, RgbFrame)
            view.pixels[:] = pipeline.recolor(timed.frame, float(timed.time)).pixels
        later(partial(writer.write, frame, timed.time, timed.duration))
        done += 1
        progress(done, expected)

    whole, expected = pipeline.takes_whole(reader.info.size), reader.expected_frames
    with read_ahead(unpacked(), QUEUE_DEPTH) as items, write_behind(2 * QUEUE_DEPTH) as later:
        for item in items:
            if not isinstance(item, Timed):
                later(partial(tracks.carry, item))
                continue
            if whole:
                pipeline.submit(item.frame, float(item.time))
            on_gpu.append(item)
            # Collecting one frame late gives the GPU a frame's time to finish.
            if len(on_gpu) > 1:
                hand_on()
        if on_gpu:
            hand_on()
        later(tracks.finish)


@contextmanager
def _complaints_about(reader: VideoReader) -> Iterator[list[str]]:
    """Fills a list when the block ends. Damage that a decoder conceals shows only in FFmpeg's log."""
    names = reader.stream.codec_context.name, reader.container.format.name
    complaints: list[str] = []
    av.logging.set_level(av.logging.ERROR)
    try:
        with av.logging.Capture(local=False) as log:
            yield complaints
    finally:
        av.logging.set_level(None)
        time.sleep(0.005)  # a decoder thread that is logging needs the GIL, which closing the file would hold
    complaints += [
        text.strip() for _, name, text in log if name in names and not any(each in text for each in HARMLESS)
    ]


def _losses(reader: VideoReader, complaints: list[str]) -> list[str]:
    losses = []
    if reader.missing_seconds:
        losses.append(f"the last {reader.missing_seconds:.1f} s of {reader.duration:.1f} s are missing")
    if reader.damaged_packets:
        losses.append(f"{reader.damaged_packets} of its packets could not be read whole")
    if complaints and not losses:
        losses.append(f"some frames are lost or only partly right ({complaints[0]})")
    return losses
