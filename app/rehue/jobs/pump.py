"""Moves a video's frames from reader to writer. Decoding, shading and encoding each have a thread, and overlap."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import av

from rehue.formats.video.captions import has_captions
from rehue.formats.video.pixels import RgbUnpacker, Unpacker
from rehue.formats.video.prescan import Prescan
from rehue.formats.video.reader import Packet, VideoReader
from rehue.formats.video.tracks import Tracks
from rehue.formats.video.writer import VideoWriter
from rehue.frames import Frame, RgbFrame, Size
from rehue.gpu.surfaces import Wait
from rehue.jobs import Progress
from rehue.jobs.animation import AnimationRecolorer
from rehue.jobs.threads import Job, read_ahead, write_behind
from rehue.pipeline import Pipeline

FRAMES_ON_GPU = 2
"""Fetching each frame one late gives the GPU a frame's time to finish."""


class TimedFrame(NamedTuple):
    frame: Frame
    time: Fraction
    duration: Fraction
    captioned: av.VideoFrame | None
    source_time: float


@dataclass
class Pump:
    reader: VideoReader
    prescan: Prescan
    unpacker: Unpacker
    pipeline: Pipeline
    writer: VideoWriter
    tracks: Tracks
    progress: Progress

    def __post_init__(self) -> None:
        self._sizes: dict[Size, None] = {}
        self._analyzed, self._ahead = 0, self._frames_to_analyze()
        self._animation = AnimationRecolorer(self.pipeline, self._ahead) if self.writer.is_gif else None

    def run(self, origin: Fraction) -> None:
        """`origin` is the input's time that becomes zero."""
        on_gpu: deque[tuple[Wait, Job]] = deque()
        with closing(self._ahead), read_ahead(self._read(origin)) as items, write_behind() as later:

            def finish_oldest() -> None:
                wait, write = on_gpu.popleft()
                wait()
                later(write)
                self._report()

            for item in items:
                if isinstance(item, TimedFrame):
                    on_gpu.append(self._submit(item))
                else:
                    later(partial(self.tracks.carry, item))
                if len(on_gpu) == FRAMES_ON_GPU:
                    finish_oldest()
            while on_gpu:
                finish_oldest()
            later(self.tracks.finish)

    def notices(self) -> Iterator[str]:
        if len(self._sizes) > 1:
            first, second, *_ = ("{}x{}".format(*size) for size in self._sizes)
            whole = "{}x{}".format(*self.prescan.info.stored_size)
            yield f"Its size changes, first from {first} to {second}. Each part keeps its shape, scaled to fit {whole}."
        if count := self.writer.pacing.dropped:
            rate = 50 if self._animation else self.prescan.info.rate
            yield f"This output plays at most {float(rate):.4g} frames a second, so {count} were left out."

    def _report(self) -> None:
        """Where analysis runs ahead, it is half of the work."""
        read = self.reader.frames_read
        self.progress((read + (self._analyzed or read) + 1) // 2, self.prescan.frames or None)

    def _frames_to_analyze(self) -> Generator[tuple[RgbFrame, float]]:
        unpacker = RgbUnpacker(self.prescan.info)
        with VideoReader(self.reader.source) as reader:
            for frame in reader.frames_from(reader.start):
                self._analyzed += 1
                self._report()
                yield unpacker.unpack(frame), frame.time

    def _read(self, origin: Fraction) -> Iterator[TimedFrame | Packet]:
        """A frame waits for the next, which tells how long it stays."""
        tick, held = self.reader.info.time_base, None
        for item in self.reader.read(self.tracks.streams):
            if isinstance(item, av.VideoFrame):
                if held:
                    yield from self._scheduled(held, (item.pts or 0) * tick, origin, last=False)
                held = item
            else:
                if origin and item.pts is not None:
                    item.pts = item.dts = item.pts - round(origin / item.time_base)
                yield item
        if held:
            end = (held.pts or 0) * tick + (self.prescan.last_duration or held.duration * tick)
            yield from self._scheduled(held, end, origin, last=True)

    def _scheduled(
        self, decoded: av.VideoFrame, end: Fraction, origin: Fraction, *, last: bool
    ) -> Iterator[TimedFrame]:
        self._sizes[decoded.width, decoded.height] = None
        start = (decoded.pts or 0) * self.reader.info.time_base
        frame, captioned = self.unpacker.unpack(decoded), decoded if has_captions(decoded) else None
        for time, duration in self.writer.pacing.schedule(start - origin, end - origin, last=last):
            yield TimedFrame(frame, time, duration, captioned, decoded.time)
            captioned = None

    def _submit(self, timed: TimedFrame) -> tuple[Wait, Job]:
        """How to wait for the result, and the job that then writes it."""
        result, target = self.unpacker.blank()
        write = partial(self.writer.write, result, timed.time, timed.duration, timed.captioned)
        if not self._animation:
            return self.pipeline.submit(timed.frame, float(timed.time), target), write
        assert isinstance(timed.frame, RgbFrame) and isinstance(target, RgbFrame)
        target.pixels[:] = self._animation.recolor(timed.frame, timed.source_time).pixels
        return lambda: None, write
