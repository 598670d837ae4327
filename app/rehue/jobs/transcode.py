"""Recolors a video file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import av

from rehue.errors import Notify, RehueError, cause_of
from rehue.formats import report_losses
from rehue.formats.identify import Input
from rehue.formats.picture.gif import repeats_for
from rehue.formats.video.containers import Container, container_for
from rehue.formats.video.damage import losses_of
from rehue.formats.video.encoding import Encoding, Request, choose_encoding
from rehue.formats.video.info import VideoInfo
from rehue.formats.video.metadata import MetadataCopier
from rehue.formats.video.pixels import PlanarUnpacker, RgbUnpacker, Unpacker
from rehue.formats.video.prescan import Prescan, prescan
from rehue.formats.video.reader import BROADCASTS, VideoReader
from rehue.formats.video.tracks import Tracks
from rehue.formats.video.writer import VideoWriter
from rehue.jobs import Progress
from rehue.jobs.pump import Pump
from rehue.pipeline import Pipeline

INTERLEAVING_SECONDS = 10  # FFmpeg's default


def transcode(
    pipeline: Pipeline, source: Input, target: Path, path: Path, request: Request, notify: Notify, progress: Progress
) -> str | None:
    """Writes to `path` what is to become `target`. Of a damaged input, says what was lost and what was saved."""
    with VideoReader(source) as reader:
        container, scan = container_for(target), prescan(reader)
        info = scan.info
        if source.animation and container.muxer != "gif":
            info = replace(info, transparent=reader.any_frame_has_transparency())
        encoding, options = choose_encoding(info, container, request, notify), _muxer_options(source, container, scan)
        with (
            _naming_encoder_faults(target, encoding),
            VideoWriter(path, container, info, encoding, notify, options) as writer,
        ):
            metadata = MetadataCopier(reader, writer.stream, writer.output, container)
            tracks = Tracks(reader, metadata, writer.output, container, notify)
            pump = Pump(reader, scan, _unpacker_for(info, encoding, pipeline), pipeline, writer, tracks, progress)
            with losses_of(reader) as losses:
                pump.run(_origin(reader, container))
        for notice in pump.notices():
            notify(notice)
        tracks.report_losses()
        report_losses([*writer.lost, *metadata.finish(path)], notify)
    if not losses:
        return None
    saved = f"The {reader.frames_read} frames that could be decoded"
    return f"{source.path} is damaged or cut short: {'; '.join(losses)}.\n{saved}"


def _unpacker_for(info: VideoInfo, encoding: Encoding, pipeline: Pipeline) -> Unpacker:
    planar = pipeline.takes_whole(info.size) and PlanarUnpacker.suits(info, encoding.pixel_format)
    return PlanarUnpacker(info) if planar else RgbUnpacker(info)


def _origin(reader: VideoReader, container: Container) -> Fraction:
    """A transport stream's clock starts anywhere, and AVI and GIF have no way to start late."""
    from_zero = reader.container.format.name in BROADCASTS or container.muxer in ("avi", "gif")
    return Fraction(reader.container.start_time or 0, av.time_base) if from_zero else Fraction(0)


def _muxer_options(source: Input, container: Container, scan: Prescan) -> dict[str, str]:
    if container.muxer != "gif":  # sound must wait for its picture, however long the stills that the encoder holds
        return {"max_interleave_delta": str(round((INTERLEAVING_SECONDS + scan.lag) * av.time_base))}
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
