"""Between FFmpeg's frames and Rehue's: one size, one color encoding, upright, and without needless copies."""

import av
import numpy as np
from av.video.reformatter import Colorspace, Interpolation, VideoReformatter

from rehue.color.spaces import Array
from rehue.color.wide import Transfer
from rehue.color.ycbcr import srgb_from_ycbcr
from rehue.frames import Frame, RgbFrame, YuvFrame
from rehue.media.video.filters import Chain
from rehue.media.video.info import FULL, MATRIX_NAMES, RGB, Tags, VideoInfo, bits_of

PLANAR = {"yuv420p": 8, "yuvj420p": 8, "yuv420p10le": 10}
"""The formats that the shader takes as they are, and their depth."""
PRECISE = Interpolation.BICUBIC | Interpolation.ACCURATE_RND | Interpolation.FULL_CHR_H_INT
SWSCALE_MATRICES = {"bt709": Colorspace.ITU709, "bt601": Colorspace.ITU601, "bt2020": Colorspace.BT2020}


class Converter:
    def __init__(self) -> None:
        self._reformatter = VideoReformatter()

    def __call__(self, frame: av.VideoFrame, size: tuple[int, int], format: str, tags: Tags) -> av.VideoFrame:
        own = Tags.of(frame)
        same_layout = frame.format.name.replace("yuvj", "yuv") == format.replace("yuvj", "yuv")
        if not (same_layout and (frame.width, frame.height) == size and own[:2] == tags[:2]):
            own.put_on(frame)
            # swscale's fast route to 8-bit RGB is the one that players take, and is exact to a code or two.
            quick = format == "rgba" and bits_of(frame.format) == 8 and (frame.width, frame.height) == size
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


class Unpacker:
    """Turns a reader's frames into the pipeline's, and makes room for the results."""

    def __init__(self, info: VideoInfo, *, planar: bool, wide: Transfer | None):
        """If `planar`, frames stay 4:2:0 planes. `wide` says how RGB frames are to be brought to sRGB."""
        self._info, self._planar, self._wide = info, planar, wide
        if planar:
            self._format, self._tags = info.pixel_format.replace("yuvj", "yuv"), info.tags
        else:
            self._format = "rgba" if info.bits == 8 else "rgba64le"
            self._tags = info.tags._replace(matrix=RGB, range=FULL)
        self._convert, self._upright = Converter(), Chain(info.uprighting)

    @staticmethod
    def can_stay_planar(info: VideoInfo) -> bool:
        even = not any(side % 2 for side in info.size)
        return even and info.pixel_format in PLANAR and info.tags.matrix in MATRIX_NAMES

    def unpack(self, decoded: av.VideoFrame) -> Frame:
        frame = self._upright(self._convert(decoded, self._info.stored_size, self._format, self._tags))
        if self._planar:
            return self._planes_of(frame)
        return RgbFrame(np.ascontiguousarray(frame.to_ndarray()), wide=self._wide)

    def blank(self) -> tuple[av.VideoFrame, Frame]:
        """One block of memory, as the encoder sees it and as the pipeline does."""
        width, height = self._info.size
        if self._planar:
            frame = av.VideoFrame(width, height, self._format)
            view: Frame = self._planes_of(frame)
        else:
            pixels = np.empty((height, width, 4), np.uint8 if self._format == "rgba" else np.uint16)
            frame, view = av.VideoFrame.from_numpy_buffer(pixels, self._format), RgbFrame(pixels)
        self._tags.put_on(frame)
        return frame, view

    def _planes_of(self, frame: av.VideoFrame) -> YuvFrame:
        bits = PLANAR[self._format]
        planes: list[Array] = [
            np.frombuffer(memoryview(plane), np.uint8 if bits == 8 else np.uint16).reshape(plane.height, -1)
            for plane in frame.planes
        ]
        matrix = srgb_from_ycbcr(MATRIX_NAMES[self._tags.matrix], self._tags.range == FULL, bits)
        return YuvFrame(tuple(planes), self._info.size, matrix)
