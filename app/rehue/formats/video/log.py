"""What only FFmpeg's log tells: a stream's side data, and damage that a decoder conceals."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import av.logging
from av.container import InputContainer

# FFmpeg logs these as errors for intact files that were cut without re-encoding.
HARMLESS = "mmco:", "co located POCs", "number of reference frames", "Missing reference picture"
STREAM = re.compile(r"^ +Stream #0:(\d+)\S*: \w+: (\w+)(?: \((\w{4}) /)?.*\n((?:    .*\n)*)", re.MULTILINE)

av.logging.set_skip_repeated(False)  # two files may well have the same fault


class StreamSummary(NamedTuple):
    codec: str
    """Or the container's code for it, where that says more."""
    side_data: dict[str, str]
    """By its name in lower case."""


def summaries_of(container: InputContainer) -> dict[int, StreamSummary]:
    """Each stream as `ffprobe` would print it, by its index."""
    with _logging(av.logging.INFO):
        text = container.dumps_format()  # type: ignore[attr-defined]
    summaries = defaultdict[int, StreamSummary](lambda: StreamSummary("unknown", {}))
    for index, codec, code, details in STREAM.findall(text):
        lines = (line.strip().partition(": ") for line in details.partition("    Side data:\n")[2].splitlines())
        side_data = {name.lower(): value for name, _, value in lines}
        summaries[int(index)] = StreamSummary(code if code and codec in ("none", "bin_data") else codec, side_data)
    return summaries


@contextmanager
def errors_logged_by(*names: str) -> Iterator[list[str]]:
    """The list is filled when the block ends."""
    errors: list[str] = []
    with av.logging.Capture(local=False) as log, _logging(av.logging.ERROR):
        yield errors
    errors += [text.strip() for _, name, text in log if name in names and not any(each in text for each in HARMLESS)]


@contextmanager
def _logging(level: int) -> Iterator[None]:
    earlier = av.logging.get_level()
    av.logging.set_level(level)
    try:
        yield
    finally:
        av.logging.set_level(earlier)
