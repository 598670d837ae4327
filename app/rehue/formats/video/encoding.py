"""Chooses the encoder, the pixel format and the color tags for an output."""

from collections.abc import Iterator
from dataclasses import dataclass

import av
from av.codec.codec import find_best_pix_fmt_of_list

from rehue.errors import Notify, UsageError
from rehue.formats.video.color_tags import BT601, BT709, FULL, LIMITED, MATRIX_NAMES, RGB, ColorTags, default_matrix
from rehue.formats.video.containers import Container
from rehue.formats.video.info import VideoInfo, bits_of

DEFAULT_OPTIONS = {
    "libx264": {"crf": "18", "preset": "veryfast"},
    "libx265": {"crf": "20", "preset": "veryfast", "x265-params": "log-level=none", "a53cc": "1"},
    "libvpx-vp9": {"crf": "24", "cpu-used": "4", "row-mt": "1"},
    "libvpx": {"crf": "8", "b": "20M"},
    "libsvtav1": {"crf": "24", "preset": "8"},
    "ffv1": {"level": "3"},
    # These have no quality mode by default, and a bit rate from the 1990s.
    **{name: {"qmin": "2", "qmax": "3"} for name in ("mjpeg", "mpeg4", "mpeg2video")},
}
LARGEST_CRF, LARGEST_X26X_CRF = 63, 51
SMALLEST_DEEP_SIDE = 16  # x265 refuses less
TAGGED_CODECS = "h264", "hevc", "vp9", "av1", "prores"
RGB_CODECS = "ffv1", "gif", "png", "qtrle", "utvideo"


@dataclass(frozen=True)
class Request:
    """What the user asked of the encoder."""

    codec: str | None = None
    crf: float | None = None
    preset: str | None = None

    def check(self) -> None:
        """What can be checked before any file is opened."""
        if self.codec is not None:
            self.options_for(encoder_named(self.codec).name)
        elif self.crf is not None and not 0 <= self.crf <= LARGEST_CRF:
            raise UsageError(f"crf must be from 0 to {LARGEST_CRF}, or to {LARGEST_X26X_CRF} for H.264 and HEVC.")

    def options_for(self, codec: str) -> dict[str, str]:
        options = {} if self.preset is None else {"preset": self.preset}
        if self.crf is not None:
            largest = LARGEST_X26X_CRF if codec in ("libx264", "libx265") else LARGEST_CRF
            if not 0 <= self.crf <= largest:
                raise UsageError(f"crf must be from 0 to {largest} for {codec}, not {self.crf:g}.")
            options["crf"] = f"{self.crf:g}"
        return options


@dataclass(frozen=True)
class Encoding:
    codec: str
    pixel_format: str
    tags: ColorTags
    defaults: dict[str, str]
    asked: dict[str, str]
    padded: bool
    """An odd width or height gains a pixel."""

    @property
    def options(self) -> dict[str, str]:
        return self.defaults | self.asked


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
    padded = request.codec is None and _needs_444(info, codec)
    for notice in _compromises(info, codec.name, format, padded):
        notify(notice)
    tags, defaults = _tags_for(info, codec, format), DEFAULT_OPTIONS.get(codec.name, {})
    return Encoding(codec.name, format.name, tags, defaults, request.options_for(codec.name), padded)


def _needs_444(info: VideoInfo, codec: av.Codec) -> bool:
    """To keep its exact size."""
    return any(side % 2 for side in info.size) and codec.canonical_name in ("h264", "hevc")


def _compromises(info: VideoInfo, codec: str, format: av.VideoFormat, padded: bool) -> Iterator[str]:
    if bits_of(format) < min(info.bits, 10):
        yield f"{codec} holds 8 bits a channel, so the {info.bits} were rounded."
    if info.transparent and not any(component.is_alpha for component in format.components):
        yield f"The transparency was dropped with {codec}. --codec ffv1 in .mkv keeps it, or prores_ks in .mov."
    if padded:
        width, height = info.size
        yield (
            f"Its odd size was padded from {width}x{height} to {width + width % 2}x{height + height % 2}, so that it "
            f"plays everywhere. --codec {codec} keeps the size, in 4:4:4 color, which some players lack."
        )
    if info.hdr:
        yield f"HDR ({info.hdr.name}) was tone-mapped to BT.709."
    elif info.wide:
        yield "Its colors were converted to BT.709, which clips the most vivid."
    if info.unknown_colors:
        yield "It declares its colors in a way that Rehue cannot follow, so they may be off."


def _wanted_format(info: VideoInfo, codec: av.Codec, *, for_common_players: bool) -> str:
    alpha = "a" if info.transparent else ""
    if codec.name in RGB_CODECS:
        depth = info.bits if info.bits in (10, 12) else 16
        return ("bgra" if alpha else "bgr0") if info.bits == 8 else f"gbr{alpha}p{depth}le"
    if alpha and codec.name.startswith("libvpx"):
        return "yuva420p"
    if for_common_players:
        return "yuv420p" if info.bits == 8 else "yuv420p10le"
    own_chroma = next((each for each in ("444", "422") if each in info.pixel_format), "420")
    chroma = "444" if _needs_444(info, codec) else own_chroma
    if codec.name == "mjpeg":
        return f"yuvj{chroma}p"
    return f"yuv{alpha}{chroma}p" + ("" if info.bits == 8 else "10le" if info.bits <= 10 else "12le")


def _tags_for(info: VideoInfo, codec: av.Codec, format: av.VideoFormat) -> ColorTags:
    keeps_gamut = not info.wide and codec.canonical_name in (*TAGGED_CODECS, "ffv1")
    gamut = (info.tags.primaries, info.tags.transfer) if keeps_gamut else (BT709, BT709)
    if format.is_rgb or format.has_palette:
        return ColorTags(RGB, FULL, *gamut)
    if codec.name == "mjpeg":
        return ColorTags(BT601, FULL, *gamut)
    if info.wide:
        return ColorTags(BT709, LIMITED)
    if codec.canonical_name in TAGGED_CODECS and info.tags.matrix in MATRIX_NAMES:
        return info.tags._replace(range=LIMITED) if codec.canonical_name == "prores" else info.tags
    # The customary choice is read right even where the tag is lost.
    return ColorTags(default_matrix(info.size), LIMITED, *gamut)
