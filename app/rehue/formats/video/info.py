"""What a video's pictures are: their size, depth, color encoding and orientation."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import av
import numpy as np
from av.sidedata.sidedata import Type as SideData

from rehue.color.wide import GAMMAS, HDR_CURVES, PRIMARIES, UNSPECIFIED, Curve, Transfer
from rehue.formats.picture import icc
from rehue.formats.picture.metadata import Metadata
from rehue.formats.video.filters import Chain, Filter
from rehue.formats.video.log import Account
from rehue.frames import Size

# Code points of ITU-T H.273, which FFmpeg shares.
RGB, BT709, FCC, BT601_PAL, BT601, SMPTE_240M, YCGCO, BT2020 = 0, 1, 4, 5, 6, 7, 8, 9
# Standard definition's primaries and curves are so near BT.709's that its video stays as it is, and keeps its tags.
USUAL_PRIMARIES, USUAL_GAMMAS = (BT709, 5, 6, 7), (0, 2.2, 2.8)
MATRIX_NAMES = {BT709: "bt709", BT601_PAL: "bt601", BT601: "bt601", BT2020: "bt2020"}
LIMITED, FULL = 1, 2
UNSPECIFIED_MATRIX = 2
# Their decoders say BT.601 of every frame.
UNTAGGED_CODECS = "vp8", "mjpeg", "theora"
# FFmpeg's AVFieldOrder, by the field that players show first.
TOP_FIRST, BOTTOM_FIRST = (2, 4), (3, 5)
ASPECT_STEPS = 4000

# By the signs of the display matrix's upper left corner.
UPRIGHTING: dict[tuple[int, ...], tuple[Filter, ...]] = {
    (-1, 0, 0, 1): (("hflip", None),),
    (-1, 0, 0, -1): (("vflip", None), ("hflip", None)),
    # vflip alone only negates the row stride; the copy lays the rows out top down.
    (1, 0, 0, -1): (("vflip", None), ("copy", None)),
    (0, 1, -1, 0): (("transpose", "clock"),),
    (0, -1, 1, 0): (("transpose", "cclock"),),
    (0, 1, 1, 0): (("transpose", "cclock_flip"),),
    (0, -1, -1, 0): (("transpose", "clock_flip"),),
}


class Tags(NamedTuple):
    matrix: int
    range: int
    primaries: int = BT709
    transfer: int = BT709

    @classmethod
    def of(cls, frame: av.VideoFrame) -> "Tags":
        """What the frame says of itself, with the customary guesses for what it leaves out."""
        name, tags = frame.format.name, (frame.color_primaries, frame.color_trc)
        primaries, transfer = (BT709 if tag in UNSPECIFIED else tag for tag in tags)
        if frame.format.is_rgb or frame.format.has_palette:
            return cls(RGB, FULL, primaries, transfer)
        known = frame.colorspace in (*MATRIX_NAMES, FCC, SMPTE_240M)
        guess = BT2020 if primaries == BT2020 else customary_matrix((frame.width, frame.height))
        matrix = frame.colorspace if known else guess
        range = FULL if name.startswith("yuvj") else frame.color_range or (FULL if "gray" in name else LIMITED)
        return cls(matrix, range, primaries, transfer)

    def put_on(self, target: av.VideoFrame | av.VideoCodecContext) -> None:
        target.colorspace, target.color_range, target.color_primaries, target.color_trc = self


def customary_matrix(size: Size) -> int:
    """For video with no tag, as mpv guesses (`mp_csp_guess_colorspace`)."""
    return BT709 if size[0] >= 1280 or size[1] > 576 else BT601


def complete_tags(frame: av.VideoFrame, container: Tags, codec: str) -> None:
    """The container's word counts where the codec has none, or only a default."""
    if codec in UNTAGGED_CODECS or frame.colorspace == UNSPECIFIED_MATRIX:
        if container.matrix not in (RGB, UNSPECIFIED_MATRIX):
            frame.colorspace = container.matrix
        if container.range and (frame.color_range != FULL or codec == "vp8"):
            frame.color_range = container.range
    if frame.color_primaries in UNSPECIFIED:
        frame.color_primaries = container.primaries
    if frame.color_trc in UNSPECIFIED:
        frame.color_trc = container.transfer


@dataclass(frozen=True)
class VideoInfo:
    stored_size: Size
    pixel_format: str
    tags: Tags
    rate: Fraction
    time_base: Fraction
    uprighting: tuple[Filter, ...] = ()
    stored_pixel_aspect: Fraction = Fraction(1)
    field_order: int = 0
    """0 if progressive."""
    transparent: bool = False
    margins: tuple[int, ...] = (0, 0, 0, 0)
    """What the container crops off the left, right, top and bottom."""
    wide: Transfer | None = None
    """Set if the colors must be brought to BT.709."""
    misread: bool = False
    """It declares its colors in a way that Rehue cannot follow."""
    sample: av.VideoFrame | None = None
    """A frame of the stored size."""
    b_frames: bool = True
    """They suit it. Containers time a video by when its frames are decoded, so they need frames at even times."""

    @classmethod
    def of(cls, stream: av.VideoStream, first: av.VideoFrame, account: Account, gif: Metadata | None) -> "VideoInfo":
        uprighting, tags = _uprighting_of(first), Tags.of(first)
        profile = gif.colors[0] if gif and gif.colors else bytes(first.side_data.get(SideData.ICC_PROFILE) or b"")
        profiled = icc.transfer_of(profile) if profile and isinstance(profile, bytes) else None
        known = tags.primaries in PRIMARIES and tags.transfer in GAMMAS.keys() | HDR_CURVES.keys()
        wide = profiled or (Transfer.coded(first.color_primaries, tags.transfer) if known else Transfer())
        usual = tags.primaries in USUAL_PRIMARIES and wide.gamma in USUAL_GAMMAS and not (wide.curve or profiled)
        return cls(
            stored_size=(first.width, first.height),
            pixel_format=first.format.name,
            tags=tags,
            rate=Fraction(stream.guessed_rate or stream.average_rate or 25),
            time_base=Fraction(stream.time_base or Fraction(1, 1000)),
            uprighting=uprighting,
            stored_pixel_aspect=Fraction(stream.sample_aspect_ratio or 1),
            field_order=0 if uprighting else _field_order_of(stream, first),
            # FFmpeg gives every GIF an alpha channel. Any other video has one for a reason, if only later on.
            transparent=shows_through(first) or (not gif and any(each.is_alpha for each in first.format.components)),
            margins=_margins_of(first, account),
            wide=None if usual or wide.is_srgb else wide,
            misread=not known or first.colorspace > BT2020 or (bool(profile) and not profiled),
            sample=first,
        )

    def sized_as(self, frame: av.VideoFrame) -> "VideoInfo":
        aspect = self.stored_pixel_aspect * self._stretch_of(frame)
        return replace(self, stored_size=(frame.width, frame.height), stored_pixel_aspect=aspect, sample=frame)

    def room_for(self, frame: av.VideoFrame) -> Size:
        """The largest size within the stored one at which a frame of another size keeps its shape."""
        (width, height), shape = self.stored_size, self._stretch_of(frame) * frame.width / frame.height
        across, down = (max(2, 2 * round(side / 2)) for side in (height * shape, width / shape))
        return width if across >= width - 1 else across, height if down >= height - 1 else down

    def _stretch_of(self, frame: av.VideoFrame) -> Fraction:
        """How much wider its pixels are than the sample's. The container may overrule the shape of both."""
        return _pixel_aspect_of(frame) / _pixel_aspect_of(self.sample or frame)

    @property
    def _turned(self) -> bool:
        return any(name == "transpose" for name, _ in self.uprighting)

    @property
    def size(self) -> Size:
        return self._cropped_size[::-1] if self._turned else self._cropped_size

    @property
    def _cropped_size(self) -> Size:
        left, right, top, bottom = self.margins
        return self.stored_size[0] - left - right, self.stored_size[1] - top - bottom

    @property
    def framing(self) -> tuple[Filter, ...]:
        """From a stored frame to what a player shows."""
        crop = "{}:{}:{}:{}:exact=1".format(*self._cropped_size, *self.margins[::2])
        return (("crop", crop), ("copy", None)) * any(self.margins) + self.uprighting

    @property
    def pixel_aspect(self) -> Fraction:
        return 1 / self.stored_pixel_aspect if self._turned else self.stored_pixel_aspect

    @property
    def bits(self) -> int:
        return bits_of(av.VideoFormat(self.pixel_format))

    @property
    def hdr(self) -> Curve | None:
        return self.wide.curve if self.wide and self.wide.curve else None


def bits_of(format: av.VideoFormat) -> int:
    return max(8, *(component.bits for component in format.components))


def shows_through(frame: av.VideoFrame) -> bool:
    has_alpha = frame.format.has_palette or any(component.is_alpha for component in frame.format.components)
    return has_alpha and frame.to_ndarray(format="rgba")[..., 3].min() < 255


def _pixel_aspect_of(frame: av.VideoFrame) -> Fraction:
    """PyAV does not show it, but a filter can scale by it."""
    ruler = f"w=round({ASPECT_STEPS}*clip(sar,1/8,8)):h=2:eval=frame:flags=neighbor:in_color_matrix=bt709"
    return Fraction(Chain([("scale", ruler)])(frame).width, ASPECT_STEPS).limit_denominator(100)


def _margins_of(frame: av.VideoFrame, account: Account) -> tuple[int, ...]:
    margins = tuple(map(int, re.findall(r"\d+", account.side_data.get("frame cropping", ""))))
    fits = len(margins) == 4 and sum(margins[:2]) < frame.width and sum(margins[2:]) < frame.height
    return margins if fits else (0, 0, 0, 0)


def _uprighting_of(frame: av.VideoFrame) -> tuple[Filter, ...]:
    if SideData.DISPLAYMATRIX not in frame.side_data:
        return ()
    corner = np.frombuffer(bytes(frame.side_data[SideData.DISPLAYMATRIX]), np.int32).reshape(3, 3)[:2, :2].ravel()
    return UPRIGHTING.get(tuple(np.rint(corner / max(1, np.abs(corner).max())).astype(int)), ())


def _field_order_of(stream: av.VideoStream, first: av.VideoFrame) -> int:
    if first.interlaced_frame:
        return TOP_FIRST[0] if _is_top_first(first) else BOTTOM_FIRST[0]
    declared = stream.codec_context.field_order
    return declared if declared in TOP_FIRST + BOTTOM_FIRST else 0


def _is_top_first(frame: av.VideoFrame) -> bool:
    """PyAV does not show this flag, and the header's can be wrong, but a filter can select by it."""
    try:
        Chain([("select", "eq(interlace_type,TOPFIRST)")])(frame)
    except BlockingIOError:
        return False
    return True
