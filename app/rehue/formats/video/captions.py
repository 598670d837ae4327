"""Closed captions, which TV recordings carry inside their frames."""

import av
import numpy as np
from av.sidedata.sidedata import Type as SideData

from rehue.formats.video.color_tags import ColorTags
from rehue.formats.video.filters import FilterChain
from rehue.frames import Size

CODECS = "h264", "hevc", "mpeg2video"


def has_captions(frame: av.VideoFrame) -> bool:
    return SideData.A53_CC in frame.side_data


class Captioner:
    """PyAV cannot give a frame side data, but a filter's copy inherits it, and takes other pixels."""

    def __init__(self, size: Size, format: str):
        self._copy = FilterChain([("scale", "{}:{}:flags=neighbor".format(*size)), ("format", format), ("copy", None)])

    def __call__(self, frame: av.VideoFrame, captioned: av.VideoFrame) -> av.VideoFrame:
        result = self._copy(captioned)
        for planes in zip(frame.planes, result.planes, strict=True):
            source, target = (np.frombuffer(memoryview(each), np.uint8).reshape(each.height, -1) for each in planes)
            width = min(source.shape[1], target.shape[1])
            target[:, :width] = source[:, :width]
        ColorTags.of(frame).put_on(result)
        return result
