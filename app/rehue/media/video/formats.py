"""What each output container holds, and which encoder, pixel format and tags a video gets in it."""

from collections.abc import Container as Names
from dataclasses import dataclass
from pathlib import Path

import av
from av.codec.codec import find_best_pix_fmt_of_list

from rehue.errors import UsageError
from rehue.media.pictures import Notify
from rehue.media.video.info import (
    BT601,
    BT709,
    FULL,
    LIMITED,
    MATRIX_NAMES,
    RGB,
    Tags,
    VideoInfo,
    bits_of,
    customary_matrix,
)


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


_MP4 = Container(
    "mp4",
    copied_audio=("aac", "mp3", "ac3", "eac3", "alac", "opus", "flac"),
    subtitles="mov_text",
    copied_subtitles=("mov_text", "dvd_subtitle"),
    chapters=True,
)
_TS = Container(
    "mpegts", copied_audio=("aac", "mp2", "mp3", "ac3", "eac3", "dts", "opus"), copied_subtitles=("dvb_subtitle",)
)
_MKV_SUBTITLES = "subrip", "ass", "webvtt", "dvd_subtitle", "dvb_subtitle", "hdmv_pgs_subtitle"
CONTAINERS = {
    ".mp4": _MP4,
    ".m4v": _MP4,
    ".mov": Container("mov", subtitles="mov_text", copied_subtitles=("mov_text",), chapters=True),
    ".mkv": Container("matroska", subtitles="ass", copied_subtitles=_MKV_SUBTITLES, chapters=True),
    ".webm": Container("webm", "libvpx-vp9", "libsvtav1", "libopus", None, "webvtt", ("webvtt",), chapters=True),
    ".avi": Container("avi", deep_video="libx264", audio="libmp3lame", copied_audio=("mp3", "ac3", "pcm_s16le")),
    ".ts": _TS,
    ".gif": Container("gif", "gif", "gif", audio=None),
}

DEFAULT_OPTIONS = {
    "libx264": {"crf": "18", "preset": "veryfast"},
    "libx265": {"crf": "20", "preset": "veryfast", "x265-params": "log-level=none"},
    "libvpx-vp9": {"crf": "24", "cpu-used": "4", "row-mt": "1"},
    "libvpx": {"crf": "8", "b": "20M"},
    "libsvtav1": {"crf": "24", "preset": "8"},
    "ffv1": {"level": "3"},
    # These have no quality mode by default, and a bit rate from the 1990s.
    **{name: {"qmin": "2", "qmax": "3"} for name in ("mjpeg", "mpeg4", "mpeg2video")},
}
SMALLEST_DEEP_SIDE = 16  # x265 refuses less
LARGEST_CRF = {"libx264": 51, "libx265": 51}
TAGGED_CODECS = "h264", "hevc", "vp9", "av1", "prores"
RGB_CODECS = "ffv1", "gif", "png", "qtrle", "utvideo"


@dataclass(frozen=True)
class Request:
    """What the user asked of the encoder."""

    codec: str | None = None
    crf: float | None = None
    preset: str | None = None

    def check(self) -> None:
        if self.codec is not None:
            encoder_named(self.codec)
        if self.crf is not None and not 0 <= self.crf <= 63:
            raise UsageError(f"crf must be a number from 0 to 63, not {self.crf:g}.")


@dataclass(frozen=True)
class Encoding:
    codec: str
    pixel_format: str
    tags: Tags
    options: dict[str, str]
    keeps_gamut: bool
    """Else BT.2020 colors are converted to BT.709."""


def container_for(target: Path) -> Container:
    if target.suffix.lower() not in CONTAINERS:
        raise UsageError(f"Cannot write a video as {target.name!r}. End its name with one of {', '.join(CONTAINERS)}.")
    return CONTAINERS[target.suffix.lower()]


def encoder_named(name: str) -> av.Codec:
    try:
        codec = av.Codec(name, "w")
    except ValueError:
        codec = None
    if not codec or codec.type != "video":
        raise UsageError(
            f"There is no video encoder {name!r}. Try libx264, libx265, libvpx-vp9, libsvtav1, prores_ks or ffv1."
        )
    return codec


def choose_encoding(info: VideoInfo, container: Container, request: Request, notify: Notify) -> Encoding:
    deep = info.bits > 8 and min(info.size) >= SMALLEST_DEEP_SIDE
    codec = encoder_named(request.codec or (container.deep_video if deep else container.video))
    wanted = _wanted_format(info, codec, for_common_players=request.codec is None)
    format = find_best_pix_fmt_of_list(codec.video_formats or [wanted], wanted, info.transparent)[0]
    assert format
    if codec.name == "gif":
        format = av.VideoFormat("rgba")  # a palette is made for each frame
    if bits_of(format) < min(info.bits, 10):
        notify(f"{codec.name} holds 8 bits a channel, so the {info.bits} were rounded.")
    if info.transparent and not any(component.is_alpha for component in format.components):
        notify(f"The transparency was dropped with {codec.name}. --codec ffv1 in .mkv keeps it, or prores_ks in .mov.")
    if request.codec is None and "444" in format.name:
        notify("An odd width or height needs 4:4:4 color, which some players and browsers lack.")
    if info.hdr:
        notify(f"HDR ({info.hdr.name}) was tone-mapped to BT.709.")

    options = dict(DEFAULT_OPTIONS.get(codec.name, {}))
    if request.crf is not None:
        if request.crf > LARGEST_CRF.get(codec.name, 63):
            raise UsageError(f"crf must be from 0 to {LARGEST_CRF[codec.name]} for {codec.name}, not {request.crf:g}.")
        options["crf"] = f"{request.crf:g}"
    if request.preset is not None:
        options["preset"] = request.preset
    keeps_gamut = not info.hdr and codec.canonical_name in (*TAGGED_CODECS, "ffv1")
    return Encoding(codec.name, format.name, _tags_for(info, codec, format, keeps_gamut), options, keeps_gamut)


def _wanted_format(info: VideoInfo, codec: av.Codec, *, for_common_players: bool) -> str:
    alpha = "a" if info.transparent else ""
    if codec.name in RGB_CODECS:
        depth = info.bits if info.bits in (10, 12) else 16
        return ("bgra" if alpha else "bgr0") if info.bits == 8 else f"gbr{alpha}p{depth}le"
    if alpha and codec.name.startswith("libvpx"):
        return "yuva420p"
    source = av.VideoFormat(info.pixel_format)
    odd = any(side % 2 for side in info.size) and codec.canonical_name in ("h264", "hevc")
    if odd or (not for_common_players and "444" in source.name):
        chroma = "444"
    else:
        chroma = "422" if not for_common_players and "422" in source.name else "420"
    if codec.name == "mjpeg":
        return f"yuvj{chroma}p"
    depth = 10 if for_common_players else min(info.bits + info.bits % 2, 12)
    return f"yuv{'' if for_common_players else alpha}{chroma}p" + ("" if info.bits == 8 else f"{depth}le")


def _tags_for(info: VideoInfo, codec: av.Codec, format: av.VideoFormat, keeps_gamut: bool) -> Tags:
    gamut = info.tags[2:] if keeps_gamut else (BT709, BT709)
    if format.is_rgb or format.has_palette:
        return Tags(RGB, FULL, *gamut)
    if codec.name == "mjpeg":
        return Tags(BT601, FULL, *gamut)
    if info.hdr:
        return Tags(BT709, LIMITED)
    if codec.canonical_name in TAGGED_CODECS and info.tags.matrix in MATRIX_NAMES:
        return info.tags._replace(range=LIMITED) if codec.canonical_name == "prores" else info.tags
    # The customary choice is read right even where the tag is lost.
    return Tags(customary_matrix(info.size[1]), LIMITED, *gamut)
