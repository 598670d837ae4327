"""FFmpeg's filters. Their arguments are constants, never a user's text."""

from collections.abc import Sequence
from fractions import Fraction

import av

Filter = tuple[str, str | None]


def filter_graph(like: av.VideoFrame) -> tuple[av.filter.Graph, av.filter.context.FilterContext]:
    """A new graph, and its input for frames like this one."""
    graph = av.filter.Graph()
    return graph, graph.add(
        "buffer",
        video_size=f"{like.width}x{like.height}",
        pix_fmt=like.format.name,
        time_base=str(like.time_base or Fraction(1, 1000)),
        colorspace=str(like.colorspace),
        range=str(like.color_range),
    )


class Chain:
    """FFmpeg filters that give one frame for each frame."""

    def __init__(self, filters: Sequence[Filter]):
        self._filters = filters
        self._graph: av.filter.Graph | None = None

    def __call__(self, frame: av.VideoFrame) -> av.VideoFrame:
        if not self._filters:
            return frame
        if self._graph is None:
            self._graph, source = filter_graph(frame)
            nodes = [self._graph.add(*each) for each in (*self._filters, ("buffersink", None))]
            self._graph.link_nodes(source, *nodes).configure()
        self._graph.vpush(frame)
        return self._graph.vpull()
