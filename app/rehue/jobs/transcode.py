"""Recolors a video file. Decoding, shading and encoding each have a thread, and overlap."""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

import av

from rehue.errors import Notify, RehueError, cause_of
from rehue.formats import name_losses
from rehue.formats.identify import Input
from rehue.formats.picture.gif import repeats_for
from rehue.formats.video.captions import has_captions
from rehue.formats.video.containers import Container, container_for
from rehue.formats.video.damage import losses_of
from rehue.formats.video.encoding import Encoding, Request, choose_encoding
from rehue.formats.video.info import VideoInfo
from rehue.formats.video.labels import Labels
from rehue.formats.video.pixels import PlanarUnpacker, RgbUnpacker, Unpacker
from rehue.formats.video.reader import BROADCASTS, Packet, VideoReader
from rehue.formats.video.tracks import Tracks
from rehue.formats.video.writer import VideoWriter
from rehue.frames import Frame
from rehue.gpu.surfaces import Wait
from rehue.jobs import Progress
from rehue.jobs.threads import Job, read_ahead, write_behind
from rehue.pipeline import Pipeline

FRAMES_ON_GPU = 2
"""Fetching each frame one late gives the GPU a frame's time to finish."""


class Timed(NamedTuple):
    frame: Frame
    time: Fraction
    duration: Fraction
    captioned: av.VideoFrame | None


def transcode(
    pipeline: Pipeline, source: Input, target: Path, path: Path, request: Request, notify: Notify, progress: Progress
) -> str | None:
    """Writes to `path` what is to become `target`. Of a damaged input, says what was lost and what was saved."""
    with VideoReader(source) as reader:
        container, info = container_for(target), reader.info
        if source.animation and container.muxer != "gif":
            info = replace(info, transparent=reader.any_frame_shows_through())
        encoding = choose_encoding(info, container, request, notify)
        with (
            _naming_encoder_faults(target, encoding),
            VideoWriter(path, container, info, encoding, notify, _muxer_options(source, container)) as writer,
        ):
            labels = Labels(reader, writer.stream, writer.output, container)
            tracks = Tracks(reader, labels, writer.output, container, notify)
            unpacker = _unpacker_for(info, encoding, pipeline)
            with losses_of(reader) as losses:
                Pump(reader, unpacker, pipeline, writer, tracks).run(_origin(reader, container), progress)
        tracks.name_losses()
        name_losses([*writer.lost, *labels.finish(path)], notify)
    if not losses:
        return None
    saved = f"The {reader.frames_read} frames that could be decoded"
    return f"{source.path} is damaged or cut short: {'; '.join(losses)}.\n{saved}"


@dataclass(frozen=True)
class Pump:
    reader: VideoReader
    unpacker: Unpacker
    pipeline: Pipeline
    writer: VideoWriter
    tracks: Tracks

    def run(self, origin: Fraction, progress: Progress) -> None:
        """`origin` is the input's time that becomes zero."""
        expected, done = self.reader.expected_frames, itertools.count(1)
        on_gpu: deque[tuple[Wait, Job]] = deque()
        with read_ahead(self._read(origin)) as items, write_behind() as later:

            def hand_on() -> None:
                wait, write = on_gpu.popleft()
                wait()
                later(write)
                progress(next(done), expected)

            for item in items:
                if isinstance(item, Timed):
                    on_gpu.append(self._submit(item))
                else:
                    later(partial(self.tracks.carry, item))
                if len(on_gpu) == FRAMES_ON_GPU:
                    hand_on()
            while on_gpu:
                hand_on()
            later(self.tracks.finish)

    def _read(self, origin: Fraction) -> Iterator[Timed | Packet]:
        tick = self.reader.info.time_base
        for item in self.reader.read(self.tracks.streams):
            if isinstance(item, av.VideoFrame):
                time, captioned = (item.pts or 0) * tick - origin, item if has_captions(item) else None
                yield Timed(self.unpacker.unpack(item), time, item.duration * tick, captioned)
            else:
                if origin and item.pts is not None:
                    item.pts = item.dts = item.pts - round(origin / item.time_base)
                yield item

    def _submit(self, timed: Timed) -> tuple[Wait, Job]:
        """How to wait for the result, and the job that then writes it."""
        result, room = self.unpacker.blank()
        wait = self.pipeline.submit(timed.frame, float(timed.time), room)
        return wait, partial(self.writer.write, result, timed.time, timed.duration, timed.captioned)


def _unpacker_for(info: VideoInfo, encoding: Encoding, pipeline: Pipeline) -> Unpacker:
    planar = pipeline.takes_whole(info.size) and PlanarUnpacker.suits(info, encoding.pixel_format)
    return PlanarUnpacker(info) if planar else RgbUnpacker(info)


def _origin(reader: VideoReader, container: Container) -> Fraction:
    """A transport stream's clock starts anywhere, and AVI and GIF have no way to start late."""
    from_zero = reader.container.format.name in BROADCASTS or container.muxer in ("avi", "gif")
    return Fraction(reader.container.start_time or 0, av.time_base) if from_zero else Fraction(0)


def _muxer_options(source: Input, container: Container) -> dict[str, str]:
    if container.muxer != "gif":
        return {}
    repeats = repeats_for(source.animation.plays if source.animation else 0)
    return {"loop": str(-1 if repeats is None else repeats)}


@contextmanager
def _naming_encoder_faults(target: Path, encoding: Encoding) -> Iterator[None]:
    try:
        yield
    except OSError:
        raise  # the disk's fault, which `replacing` names
    except av.FFmpegError as error:
        raise RehueError(
            f"Cannot write {target} with {encoding.codec}: {cause_of(error)}. Try .mkv, or another --codec."
        ) from error
