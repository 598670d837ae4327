"""A quick pass over a whole video, for what an encoder must know before its first frame."""

from dataclasses import dataclass, replace
from fractions import Fraction

import av
import numpy as np

from rehue.formats.limits import check_video_size
from rehue.formats.video.info import VideoInfo
from rehue.formats.video.reader import VideoReader

STEADY_JITTER = 0.05  # seconds
RATES = 10, 60
"""The bounds of the rate that stands for an uneven one."""
ENCODER_DELAY_FRAMES = 120
PROBED_KEYFRAMES = 30
"""This many are decoded for their size, and one more for each second."""


@dataclass(frozen=True)
class Prescan:
    info: VideoInfo
    """With the largest size that a keyframe has, and a rate that suits the frames' times."""
    frames: int
    last_duration: Fraction | None
    """The last frame's, where its own may be wrong."""
    lag: float
    """The most seconds by which an encoder may fall behind the sound."""


def prescan(reader: VideoReader) -> Prescan:
    """The reader is rewound afterward."""
    stamps, largest, decoded, info = list[int](), reader.first_frame, 0, reader.info
    for packet in reader.video_packets():
        if (stamp := packet.dts if packet.pts is None else packet.pts) is not None and not packet.is_discard:
            stamps.append(stamp)
        if not packet.size or (packet.is_keyframe and decoded < PROBED_KEYFRAMES + _seconds(stamps, info)):
            decoded += 1
            largest = max([largest, *reader.decode(packet)], key=_area_of)
    if largest is not reader.first_frame and not any(info.crop):
        check_video_size(reader.path, (largest.width, largest.height))
        info = info.sized_as(largest)
    gaps, last = np.diff(np.unique(stamps)) * float(info.time_base), max(stamps, default=0) * info.time_base
    usual = float(np.quantile(gaps, 0.1)) if len(gaps) else float(1 / info.rate)
    last_duration = _end_of(reader, last, usual) - last
    steady = not stamps or bool(np.ptp([*gaps, usual, max(float(last_duration), usual)]) <= STEADY_JITTER)
    # x265 leaves the decoding times of so short a video unset, if it may use B-frames.
    info = replace(info, rate=_rate_for(info.rate, usual, steady=steady), b_frames=steady and len(stamps) > 2)
    reader.rewind()
    lag = float(np.sort(gaps)[-ENCODER_DELAY_FRAMES:].sum())
    return Prescan(info, len(stamps), None if steady else last_duration, lag)


def _rate_for(declared: Fraction, usual_gap: float, *, steady: bool) -> Fraction:
    """A screen recording's header may give an average, or its clock's own 1000 a second. Fields count twice."""
    ratio = declared * usual_gap
    is_plausible = ratio < 2.5 if steady else abs(ratio - 1) < 0.1 and declared >= RATES[0]
    return declared if is_plausible else Fraction(round(np.clip(1 / usual_gap, *RATES)))


def _end_of(reader: VideoReader, last: Fraction, usual: float) -> Fraction:
    """With B-frames, MP4 gives a packet the duration of another, so the track's own length counts."""
    stream, end = reader.stream, Fraction(reader.last_frame_end)
    if stream.codec_context.has_b_frames and stream.duration and "mov" in reader.container.format.name:
        end = min(end, ((stream.start_time or 0) + stream.duration) * reader.info.time_base)
    return end if end > last else last + Fraction(usual)


def _seconds(stamps: list[int], info: VideoInfo) -> Fraction:
    return (stamps[-1] - stamps[0]) * info.time_base if stamps else Fraction(0)


def _area_of(frame: av.VideoFrame) -> int:
    return frame.width * frame.height
