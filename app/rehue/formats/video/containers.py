"""What each output container holds."""

from collections.abc import Container as Names
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from rehue.errors import UsageError


@dataclass(frozen=True)
class Container:
    muxer: str
    video: str = "libx264"
    deep_video: str = "libx265"
    """For more than 8 bits. Few players take 10-bit H.264, and PyAV's VP9 encoder has only 8."""
    audio: str | None = "aac"
    copied_audio: Names[str] | None = None
    """None if anything that the muxer accepts will also play."""
    subtitles: str | None = None
    copied_subtitles: Names[str] = ()
    chapters: bool = False
    longest_still: Fraction | None = None
    """In seconds. A frame that stays longer is repeated."""


_MP4 = Container(
    "mp4",
    copied_audio=("aac", "mp3", "ac3", "eac3", "alac", "opus", "flac"),
    subtitles="mov_text",
    copied_subtitles=("mov_text", "dvd_subtitle"),
    chapters=True,
)
_TS = Container(
    "mpegts",
    copied_audio=("aac", "aac_latm", "mp2", "mp3", "ac3", "eac3", "dts", "opus"),
    copied_subtitles=("dvb_subtitle", "dvb_teletext"),
    longest_still=Fraction(1, 4),
)
_AVI = Container(
    "avi",
    deep_video="libx264",
    audio="libmp3lame",
    copied_audio=("mp3", "ac3", "pcm_s16le"),
    longest_still=Fraction(1, 4),
)
_MKV_SUBTITLES = "subrip", "ass", "webvtt", "dvd_subtitle", "dvb_subtitle", "hdmv_pgs_subtitle"
CONTAINERS = {
    ".mp4": _MP4,
    ".m4v": _MP4,
    ".mov": Container("mov", subtitles="mov_text", copied_subtitles=("mov_text",), chapters=True),
    ".mkv": Container("matroska", subtitles="ass", copied_subtitles=_MKV_SUBTITLES, chapters=True),
    ".webm": Container("webm", "libvpx-vp9", "libsvtav1", "libopus", None, "webvtt", ("webvtt",), chapters=True),
    ".avi": _AVI,
    ".ts": _TS,
    ".gif": Container("gif", "gif", "gif", audio=None, longest_still=Fraction(600)),
}


def container_for(target: Path) -> Container:
    if target.suffix.lower() not in CONTAINERS:
        raise UsageError(f"Cannot write a video as {target.name!r}. End its name with one of {', '.join(CONTAINERS)}.")
    return CONTAINERS[target.suffix.lower()]
