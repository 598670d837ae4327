"""Between FFmpeg's frames and Rehue's: one size, one color encoding, upright, and without needless copies."""

from abc import ABC, abstractmethod

import av
import numpy as np
from av.video.reformatter import Colorspace, Interpolation, VideoReformatter

from rehue.color.ycbcr import srgb_from_ycbcr
from rehue.formats.video.color_tags import FULL, MATRIX_NAMES, RGB, YCGCO, ColorTags
from rehue.formats.video.filters import FilterChain
from rehue.formats.video.info import VideoInfo, bits_of
from rehue.frames import Frame, RgbFrame, Size, YuvFrame

PLANAR_LAYOUTS = "yuv420p", "yuv420p10le"
"""The ones that the shader takes as they are."""
PRECISE = Interpolation.BICUBIC | Interpolation.ACCURATE_RND | Interpolation.FULL_CHR_H_INT
SWSCALE_MATRICES = {"bt709": Colorspace.ITU709, "bt601": Colorspace.ITU601, "bt2020": Colorspace.BT2020}


def layout_of(pixel_format: str) -> str:
    """FFmpeg's "j" formats differ from the others only in range."""
    return pixel_format.replace("yuvj", "yuv")


class Reformatter:
    """Gives a frame this size, pixel format and color encoding, and leaves alone one that has them."""

    def __init__(self) -> None:
        self._reformatter = VideoReformatter()
        self._from_ycgco = FilterChain([("colorspace", "all=bt709:iall=bt709:ispace=ycgco")])  # swscale lacks it

    def __call__(self, frame: av.VideoFrame, size: Size, format: str, tags: ColorTags) -> av.VideoFrame:
        if frame.colorspace == YCGCO and not frame.format.is_rgb:
            frame = self._from_ycgco(frame)
        own, same_size = ColorTags.of(frame), (frame.width, frame.height) == size
        same_encoding = (own.matrix, own.range) == (tags.matrix, tags.range)
        if not (same_size and same_encoding and layout_of(frame.format.name) == layout_of(format)):
            own.put_on(frame)
            # swscale's fast route to 8-bit RGB is the one that players take, and is exact to a code or two.
            quick = format == "rgba" and bits_of(frame.format) == 8 and same_size
            frame = self._reformatter.reformat(
                frame,
                *size,
                format,
                dst_colorspace=SWSCALE_MATRICES.get(MATRIX_NAMES.get(tags.matrix, "")),
                dst_color_range=tags.range,
                interpolation=Interpolation.BILINEAR if quick else PRECISE,
            )
        tags.put_on(frame)
        return frame


class Unpacker(ABC):
    """Turns a reader's frames into the pipeline's, and makes room for the results."""

    def __init__(self, info: VideoInfo, format: str, tags: ColorTags):
        self._info, self._format, self._tags = info, format, tags
        self._dtype = np.uint8 if info.bits == 8 else np.uint16
        self._reformat, self._upright = Reformatter(), FilterChain(info.display_filters)
        self._fits = {info.stored_size: (info.stored_size, FilterChain([]))}

    @abstractmethod
    def unpack(self, decoded: av.VideoFrame) -> Frame: ...

    @abstractmethod
    def blank(self) -> tuple[av.VideoFrame, Frame]:
        """One block of memory, as the encoder sees it and as the pipeline does."""

    def _conformed(self, decoded: av.VideoFrame) -> av.VideoFrame:
        """A frame of another size is scaled to fit, between black bars."""
        if (size := (decoded.width, decoded.height)) not in self._fits:
            fitted, whole = self._info.fitted_size(decoded), self._info.stored_size
            bars = [("pad", "{}:{}:-1:-1".format(*whole)), ("format", self._format)]
            self._fits[size] = fitted, FilterChain(bars if fitted != whole else [])
        fitted, add_bars = self._fits[size]
        return self._upright(add_bars(self._reformat(decoded, fitted, self._format, self._tags)))


class RgbUnpacker(Unpacker):
    def __init__(self, info: VideoInfo):
        super().__init__(info, "rgba" if info.bits == 8 else "rgba64le", info.tags._replace(matrix=RGB, range=FULL))

    def unpack(self, decoded: av.VideoFrame) -> RgbFrame:
        return RgbFrame(np.ascontiguousarray(self._conformed(decoded).to_ndarray()), wide=self._info.wide)

    def blank(self) -> tuple[av.VideoFrame, RgbFrame]:
        width, height = self._info.size
        pixels = np.empty((height, width, 4), self._dtype)
        self._tags.put_on(frame := av.VideoFrame.from_numpy_buffer(pixels, self._format))
        return frame, RgbFrame(pixels)


class PlanarUnpacker(Unpacker):
    """Leaves 4:2:0 video in its planes."""

    def __init__(self, info: VideoInfo):
        super().__init__(info, layout_of(info.pixel_format), info.tags)
        self._matrix = srgb_from_ycbcr(MATRIX_NAMES[info.tags.matrix], info.tags.range == FULL, info.bits)

    @staticmethod
    def suits(info: VideoInfo, output_format: str) -> bool:
        layout, even = layout_of(info.pixel_format), not any(each % 2 for each in (*info.size, *info.crop))
        usual = layout in PLANAR_LAYOUTS and info.tags.matrix in MATRIX_NAMES and not info.wide
        return even and usual and layout == output_format

    def unpack(self, decoded: av.VideoFrame) -> YuvFrame:
        return self._view_of(self._conformed(decoded))

    def blank(self) -> tuple[av.VideoFrame, YuvFrame]:
        self._tags.put_on(frame := av.VideoFrame(*self._info.size, self._format))
        return frame, self._view_of(frame)

    def _view_of(self, frame: av.VideoFrame) -> YuvFrame:
        planes = (np.frombuffer(memoryview(plane), self._dtype).reshape(plane.height, -1) for plane in frame.planes)
        return YuvFrame(tuple(planes), self._info.size, self._matrix)
