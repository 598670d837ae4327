"""The Python API: a NumPy frame in, a NumPy frame out."""

import math
import threading
import weakref
from collections.abc import Mapping, Sequence
from functools import partial
from numbers import Real
from typing import Self

import numpy as np

from rehue.color.spaces import Array
from rehue.errors import RehueError, UsageError
from rehue.frames import RgbFrame
from rehue.gpu.thread import GpuThread
from rehue.pipeline import Pipeline
from rehue.settings import Settings

FRAME_SECONDS = 1 / 30


class Recolorer:
    """Recolors the frames of one video, or one picture after another.

    The arguments take the same values as the command line's flags. The settings file is not read.
    """

    def __init__(
        self,
        *,
        type: str = Settings.type,
        severity: float | str = Settings.severity,
        method: str = Settings.method,
        strength: float | str = Settings.strength,
        as_seen: bool = Settings.as_seen,
        model: str = Settings.model,
        exaggerate: bool = Settings.exaggerate,
        patterns: bool = Settings.patterns,
        swaps: Sequence[str] | Mapping[str, str] = (),
        style: str = Settings.style,
    ):
        settings = Settings().changed(
            type=type,
            severity=severity,
            method=method,
            strength=strength,
            as_seen=as_seen,
            model=model,
            exaggerate=exaggerate,
            patterns=patterns,
            swaps=swaps,
            style=style,
        )
        self._thread = GpuThread()
        self._release = weakref.finalize(self, self._thread.close)
        self._pipeline = self._thread.run(partial(Pipeline, self._thread.gpu, settings))
        self._lock = threading.Lock()
        self._time = 0.0

    def recolor(self, frame: Array, time: float | None = None) -> Array:
        """Return a new array of the same shape and type.

        frame: height by width by 3 (sRGB) or 4 (with alpha); uint8, uint16, or floats from 0 to 1.
        time: the frame's time in seconds. By default, frames are 1/30 s apart.
        """
        pixels = _checked(frame)
        if time is not None and not (isinstance(time, Real) and math.isfinite(time)):
            raise UsageError(f"time must be a finite number of seconds, not {time!r}.")
        with self._lock:
            if not self._thread.is_open:
                raise RehueError("This Recolorer is closed. Make a new one.")
            self._time = self._time + FRAME_SECONDS if time is None else float(time)
            result = self._thread.run(partial(self._pipeline.recolor, RgbFrame.from_channels(pixels), self._time))
        return result.channels(frame.shape[2]).astype(frame.dtype, copy=False)

    def reset(self) -> None:
        """Forget earlier frames. Call it after a seek, or between pictures that have nothing in common."""
        with self._lock:
            if self._thread.is_open:
                self._thread.run(self._pipeline.reset)

    def close(self) -> None:
        """Free the OpenGL context now, and not when the object is collected."""
        with self._lock:
            self._release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _checked(frame: object) -> Array:
    if not isinstance(frame, np.ndarray):
        raise UsageError(f"A frame must be a NumPy array, not {type(frame).__name__}.")
    if frame.ndim != 3 or frame.shape[2] not in (3, 4) or frame.size == 0:
        raise UsageError(f"A frame must have the shape (height, width, 3 or 4), not {frame.shape}.")
    if frame.dtype.kind == "f":
        if not (frame.min() >= 0 and frame.max() <= 1):
            raise UsageError("A frame of floats must lie between 0 and 1.")
        return frame.astype(np.float32, copy=False)
    if frame.dtype not in (np.uint8, np.uint16):
        raise UsageError(f"A frame must be uint8, uint16 or float, not {frame.dtype}.")
    return frame
