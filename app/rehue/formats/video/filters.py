"""FFmpeg's filters. Their arguments are constants, never a user's text."""

from collections.abc import Sequence
from fractions import Fraction

import av

Filter = tuple[str, str | None]


class FilterChain:
    """Filters that give one frame for each frame. They are set up for the first."""

    def __init__(self, filters: Sequence[Filter]):
        self._filters = filters
        self._graph: av.filter.Graph | None = None

    def __call__(self, frame: av.VideoFrame) -> av.VideoFrame:
        if not self._filters:
            return frame
        if self._graph is None:
            self._graph = graph = av.filter.Graph()
            source = graph.add(
                "buffer",
                video_size=f"{frame.width}x{frame.height}",
                pix_fmt=frame.format.name,
                time_base=str(frame.time_base or Fraction(1, 1000)),
                colorspace=str(frame.colorspace),
                range=str(frame.color_range),
            )
            graph.link_nodes(source, *(graph.add(*each) for each in self._filters), graph.add("buffersink")).configure()
        self._graph.vpush(frame)
        return self._graph.vpull()
