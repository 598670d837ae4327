"""What a video's pictures are: their size, depth, color encoding and orientation."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

import av
import numpy as np
from av.sidedata.sidedata import Type as SideData

from rehue.color.wide import GAMMAS, HDR_CURVES, PRIMARIES, Curve, Transfer
from rehue.formats.picture import icc
from rehue.formats.picture.metadata import Metadata
from rehue.formats.video.color_tags import BT709, BT2020, ColorTags
from rehue.formats.video.filters import Filter, FilterChain
from rehue.formats.video.log import StreamSummary
from rehue.frames import Size

# Standard definition's primaries and curves are so near BT.709's that its video stays as it is, and keeps its tags.
USUAL_PRIMARIES, USUAL_GAMMAS = (BT709, 5, 6, 7), (0, 2.2, 2.8)
# FFmpeg's AVFieldOrder, by the field that players show first.
TOP_FIRST, BOTTOM_FIRST = (2, 4), (3, 5)
ASPECT_STEPS = 4000

# By the signs of the display matrix's upper left corner.
ORIENTATION_FILTERS: dict[tuple[int, ...], tuple[Filter, ...]] = {
    (-1, 0, 0, 1): (("hflip", None),),
    (-1, 0, 0, -1): (("vflip", None), ("hflip", None)),
    # vflip alone only negates the row stride; the copy lays the rows out top down.
    (1, 0, 0, -1): (("vflip", None), ("copy", None)),
    (0, 1, -1, 0): (("transpose", "clock"),),
    (0, -1, 1, 0): (("transpose", "cclock"),),
    (0, 1, 1, 0): (("transpose", "cclock_flip"),),
    (0, -1, -1, 0): (("transpose", "clock_flip"),),
}


@dataclass(frozen=True)
class VideoInfo:
    stored_size: Size
    pixel_format: str
    tags: ColorTags
    rate: Fraction
    time_base: Fraction
    orientation_filters: tuple[Filter, ...] = ()
    stored_pixel_aspect: Fraction = Fraction(1)
    field_order: int = 0
    """0 if progressive."""
    transparent: bool = False
    crop: tuple[int, ...] = (0, 0, 0, 0)
    """What the container crops off the left, right, top and bottom."""
    wide: Transfer | None = None
    """Set if the colors must be brought to BT.709."""
    unknown_colors: bool = False
    """It declares its colors in a way that Rehue cannot follow."""
    sample: av.VideoFrame | None = None
    """A frame of the stored size."""
    b_frames: bool = True
    """Whether the output may use them. Containers time a video by decoding order, so they need a steady rate."""

    @classmethod
    def of(
        cls, stream: av.VideoStream, first: av.VideoFrame, summary: StreamSummary, gif: Metadata | None
    ) -> "VideoInfo":
        orientation_filters, tags = _orientation_filters_of(first), ColorTags.of(first)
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
            orientation_filters=orientation_filters,
            stored_pixel_aspect=Fraction(stream.sample_aspect_ratio or 1),
            field_order=0 if orientation_filters else _field_order_of(stream, first),
            # FFmpeg gives every GIF an alpha channel. Any other video has one for a reason, if only later on.
            transparent=has_transparency(first) or (not gif and any(each.is_alpha for each in first.format.components)),
            crop=_crop_of(first, summary),
            wide=None if usual or wide.is_srgb else wide,
            unknown_colors=not known or first.colorspace > BT2020 or (bool(profile) and not profiled),
            sample=first,
        )

    def sized_as(self, frame: av.VideoFrame) -> "VideoInfo":
        aspect = self.stored_pixel_aspect * self._stretch_of(frame)
        return replace(self, stored_size=(frame.width, frame.height), stored_pixel_aspect=aspect, sample=frame)

    def fitted_size(self, frame: av.VideoFrame) -> Size:
        """The largest size within the stored one at which a frame of another size keeps its shape."""
        (width, height), shape = self.stored_size, self._stretch_of(frame) * frame.width / frame.height
        across, down = (max(2, 2 * round(side / 2)) for side in (height * shape, width / shape))
        return width if across >= width - 1 else across, height if down >= height - 1 else down

    def _stretch_of(self, frame: av.VideoFrame) -> Fraction:
        """How much wider its pixels are than the sample's. The container may overrule the shape of both."""
        return _pixel_aspect_of(frame) / _pixel_aspect_of(self.sample or frame)

    @property
    def _is_transposed(self) -> bool:
        return any(name == "transpose" for name, _ in self.orientation_filters)

    @property
    def size(self) -> Size:
        return self._cropped_size[::-1] if self._is_transposed else self._cropped_size

    @property
    def _cropped_size(self) -> Size:
        left, right, top, bottom = self.crop
        return self.stored_size[0] - left - right, self.stored_size[1] - top - bottom

    @property
    def display_filters(self) -> tuple[Filter, ...]:
        """From a stored frame to what a player shows."""
        if not any(self.crop):
            return self.orientation_filters
        area = "{}:{}:{}:{}:exact=1".format(*self._cropped_size, *self.crop[::2])
        return ("crop", area), ("copy", None), *self.orientation_filters

    @property
    def pixel_aspect(self) -> Fraction:
        return 1 / self.stored_pixel_aspect if self._is_transposed else self.stored_pixel_aspect

    @property
    def bits(self) -> int:
        return bits_of(av.VideoFormat(self.pixel_format))

    @property
    def hdr(self) -> Curve | None:
        return self.wide.curve if self.wide and self.wide.curve else None


def bits_of(format: av.VideoFormat) -> int:
    return max(8, *(component.bits for component in format.components))


def has_transparency(frame: av.VideoFrame) -> bool:
    has_alpha = frame.format.has_palette or any(component.is_alpha for component in frame.format.components)
    return has_alpha and frame.to_ndarray(format="rgba")[..., 3].min() < 255


def _pixel_aspect_of(frame: av.VideoFrame) -> Fraction:
    """PyAV does not show it, but a filter can scale by it."""
    ruler = f"w=round({ASPECT_STEPS}*clip(sar,1/8,8)):h=2:eval=frame:flags=neighbor:in_color_matrix=bt709"
    return Fraction(FilterChain([("scale", ruler)])(frame).width, ASPECT_STEPS).limit_denominator(100)


def _crop_of(frame: av.VideoFrame, summary: StreamSummary) -> tuple[int, ...]:
    crop = tuple(map(int, re.findall(r"\d+", summary.side_data.get("frame cropping", ""))))
    fits = len(crop) == 4 and sum(crop[:2]) < frame.width and sum(crop[2:]) < frame.height
    return crop if fits else (0, 0, 0, 0)


def _orientation_filters_of(frame: av.VideoFrame) -> tuple[Filter, ...]:
    if SideData.DISPLAYMATRIX not in frame.side_data:
        return ()
    corner = np.frombuffer(bytes(frame.side_data[SideData.DISPLAYMATRIX]), np.int32).reshape(3, 3)[:2, :2].ravel()
    return ORIENTATION_FILTERS.get(tuple(np.rint(corner / max(1, np.abs(corner).max())).astype(int)), ())


def _field_order_of(stream: av.VideoStream, first: av.VideoFrame) -> int:
    if first.interlaced_frame:
        return TOP_FIRST[0] if _is_top_first(first) else BOTTOM_FIRST[0]
    declared = stream.codec_context.field_order
    return declared if declared in TOP_FIRST + BOTTOM_FIRST else 0


def _is_top_first(frame: av.VideoFrame) -> bool:
    """PyAV does not show this flag, and the header's can be wrong, but a filter can select by it."""
    try:
        FilterChain([("select", "eq(interlace_type,TOPFIRST)")])(frame)
    except BlockingIOError:
        return False
    return True
