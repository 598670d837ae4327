"""The largest input that Rehue takes. Sizes are checked from a file's header, before decoding."""

import math
from pathlib import Path
from typing import NoReturn

from rehue.errors import RehueError
from rehue.frames import Size

LONGEST_SIDE = 32_768
"""Of a video. A picture may have any shape."""
MAX_PIXELS = 200_000_000


def check_size(path: Path, size: Size, pages: int = 1) -> None:
    (width, height), limit = size, f"{MAX_PIXELS // 10**6} megapixels"
    if width * height > MAX_PIXELS:
        _refuse(path, size, limit, math.sqrt(MAX_PIXELS / (width * height)))
    if width * height * pages > MAX_PIXELS:
        raise RehueError(
            f"{path} is too large: {pages} frames of {width}x{height}. The limit is {limit} in all. Split it into "
            f"parts of {MAX_PIXELS // (width * height)} frames. A GIF of any length converts to .gif or .mp4."
        )


def check_video_size(path: Path, size: Size) -> None:
    if max(size) > LONGEST_SIDE:
        _refuse(path, size, f"{LONGEST_SIDE} pixels a side for video", LONGEST_SIDE / max(size))
    check_size(path, size)


def _refuse(path: Path, size: Size, limit: str, scale: float) -> NoReturn:
    fitting = "x".join(str(max(1, int(side * scale))) for side in size)
    raise RehueError(f"{path} is too large: {size[0]}x{size[1]}. The limit is {limit}. Scale it down to {fitting}.")
