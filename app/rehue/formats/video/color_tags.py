"""How a video says what its codes mean: matrix, range, primaries and transfer curve."""

from typing import NamedTuple

import av

from rehue.color.wide import UNSPECIFIED
from rehue.frames import Size

# Code points of ITU-T H.273, which FFmpeg shares.
RGB, BT709, FCC, BT601_PAL, BT601, SMPTE_240M, YCGCO, BT2020 = 0, 1, 4, 5, 6, 7, 8, 9
MATRIX_NAMES = {BT709: "bt709", BT601_PAL: "bt601", BT601: "bt601", BT2020: "bt2020"}
LIMITED, FULL = 1, 2
UNSPECIFIED_MATRIX = 2
# Their decoders say BT.601 of every frame.
UNTAGGED_CODECS = "vp8", "mjpeg", "theora"


class ColorTags(NamedTuple):
    matrix: int
    range: int
    primaries: int = BT709
    transfer: int = BT709

    @classmethod
    def of(cls, frame: av.VideoFrame) -> "ColorTags":
        """What the frame says of itself, with the customary guesses for what it leaves out."""
        name, tags = frame.format.name, (frame.color_primaries, frame.color_trc)
        primaries, transfer = (BT709 if tag in UNSPECIFIED else tag for tag in tags)
        if frame.format.is_rgb or frame.format.has_palette:
            return cls(RGB, FULL, primaries, transfer)
        known = frame.colorspace in (*MATRIX_NAMES, FCC, SMPTE_240M)
        guess = BT2020 if primaries == BT2020 else default_matrix((frame.width, frame.height))
        matrix = frame.colorspace if known else guess
        range = FULL if name.startswith("yuvj") else frame.color_range or (FULL if "gray" in name else LIMITED)
        return cls(matrix, range, primaries, transfer)

    def put_on(self, target: av.VideoFrame | av.VideoCodecContext) -> None:
        target.colorspace, target.color_range, target.color_primaries, target.color_trc = self


def default_matrix(size: Size) -> int:
    """For video with no tag, as mpv guesses (`mp_csp_guess_colorspace`)."""
    return BT709 if size[0] >= 1280 or size[1] > 576 else BT601


def complete_tags(frame: av.VideoFrame, container: ColorTags, codec: str) -> None:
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
