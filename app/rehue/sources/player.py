"""Plays a video file at its own pace. Frames that come too late are dropped."""

import threading
import time
from collections import deque

import av

from rehue.errors import cause_of
from rehue.formats.identify import Input
from rehue.formats.video.pixels import RgbUnpacker
from rehue.formats.video.reader import VideoReader
from rehue.sources.base import Shot, Source
from rehue.sources.sound import Speaker, audible_track

READ_AHEAD = 6
MAX_LAG = 0.5
"""If decoding falls this many seconds behind, the clock waits for it."""


class Player(Source):
    def __init__(self, source: Input):
        self.name = source.path.name
        self._reader = reader = VideoReader(source)
        self._unpacker = RgbUnpacker(reader.info)
        self.pixel_aspect = float(reader.info.pixel_aspect)
        self.duration = reader.length
        self.looping = source.animation is not None and source.animation.plays != 1
        self.muted = False

        self._condition = threading.Condition()
        self._queue: deque[av.VideoFrame] = deque()
        self._seek_to: float | None = reader.start
        self._drained = self._closed = False
        self._failure: str | None = None
        self._seeking, self._stepping = True, False
        self._shown, self._shown_until = reader.start, reader.start
        self._set_clock(reader.start)
        self._speaker = Speaker(source, self._audible_time) if audible_track(reader.container) else None
        self._thread = threading.Thread(target=self._decode, name="rehue-play", daemon=True)
        self._thread.start()

    @property
    def position(self) -> float:
        return self._shown - self._reader.start

    @property
    def trouble(self) -> str | None:
        return self._failure

    def toggle_pause(self) -> None:
        if self.paused and self._drained and not self._queue:
            self.seek(0)
        self._set_clock(self._now())
        self.paused = not self.paused

    def seek(self, position: float) -> None:
        target = self._reader.start + max(0, min(position, self.duration or position))
        with self._condition:
            self._queue.clear()
            self._seek_to = self._shown = target
            self._drained, self._seeking, self._stepping, self._failure = False, True, False, None
            self._condition.notify()

    def step(self, direction: int) -> None:
        """Pause, and show the next frame (1) or the one before (-1)."""
        self.paused = True
        if direction > 0:
            self._stepping = True
        else:
            self.seek(self.position - 1e-4)

    def poll(self) -> Shot | None:
        now, jumped = self._now(), self._seeking
        with self._condition:
            frame = self._take_frame_due(now)
            ended = self._drained and not self._queue
            self._condition.notify()
        if frame is None:
            if ended and not self.paused and now >= self._shown_until:
                self._reach_end()
            return None
        self._shown = frame.time
        self._shown_until = frame.time + float(frame.duration * self._reader.info.time_base)
        return Shot(self._unpacker.unpack(frame), jumped)

    def close(self) -> None:
        with self._condition:
            self._closed = True
            self._condition.notify()
        self._thread.join()
        if self._speaker:
            self._speaker.close()
        self._reader.container.close()

    def _take_frame_due(self, now: float) -> av.VideoFrame | None:
        frame = None
        if self._queue and (self._seeking or self._stepping):
            frame = self._queue.popleft()
            self._set_clock(frame.time)
            self._stepping &= self._seeking  # a step that follows a seek comes after it
            self._seeking = False
        elif not self.paused:
            while self._queue and self._queue[0].time <= now:
                frame = self._queue.popleft()
            if frame and not self._queue and now - frame.time > MAX_LAG:
                self._set_clock(frame.time)
        return frame

    def _reach_end(self) -> None:
        if self.looping:
            self.seek(0)
        else:
            self.paused, self._stepping = True, False

    def _set_clock(self, seconds: float) -> None:
        self._clock = seconds, time.monotonic()

    def _now(self) -> float:
        seconds, set_at = self._clock
        return seconds if self.paused else seconds + time.monotonic() - set_at

    def _audible_time(self) -> float | None:
        return None if self.paused or self.muted or self._seeking else self._now()

    def _decode(self) -> None:
        while True:
            with self._condition:
                self._condition.wait_for(self._interrupted)
                if self._closed or self._seek_to is None:
                    return
                target, self._seek_to = self._seek_to, None
            try:
                self._queue_frames_from(target)
            except Exception as error:  # the window outlives a bad file
                self._failure = f"{self.name} cannot be played further: {cause_of(error)}."
            with self._condition:
                self._drained = not self._interrupted()

    def _queue_frames_from(self, seconds: float) -> None:
        for frame in self._reader.frames_from(seconds):
            with self._condition:
                self._condition.wait_for(lambda: len(self._queue) < READ_AHEAD or self._interrupted())
                if self._interrupted():
                    return
                self._queue.append(frame)

    def _interrupted(self) -> bool:
        return self._closed or self._seek_to is not None
