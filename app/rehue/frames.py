"""Frames in memory. Each kind can give the sRGB color of scattered pixels without converting the rest."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from rehue.color.spaces import Array, srgb8_from_codes, srgb_from_codes
from rehue.color.wide import Transfer, srgb_from_wide
from rehue.regions import Region

Size = tuple[int, int]
"""Width, then height."""
PAGE_SAMPLES = 512


class Survey(NamedTuple):
    """A frame at a fraction of its size, with no pixels blended."""

    codes: Array
    """Each sample's three 8-bit channels, in the frame's own encoding, as one little-endian number."""
    decode: Callable[[Array], Array]
    """From rows of three such channels to sRGB."""


@dataclass(frozen=True)
class RgbFrame:
    """Four channels, because GPUs move those several times faster than three."""

    pixels: Array
    """Height by width by 4, contiguous; uint8, uint16 or float32."""
    order: Literal["RGBA", "RGB1", "BGR1"] = "RGBA"
    """A GL swizzle: 1 means that the fourth channel is padding."""
    wide: Transfer | None = None
    """Set if the pixels are not sRGB: how to get there."""

    @classmethod
    def from_channels(cls, pixels: Array) -> "RgbFrame":
        """From RGB or RGBA in any memory layout."""
        if pixels.shape[2] == 4:
            return cls(np.ascontiguousarray(pixels))
        padded = np.empty((*pixels.shape[:2], 4), pixels.dtype)
        for channel in range(3):  # NumPy copies a plane much faster than a run of three
            padded[..., channel] = pixels[..., channel]
        padded[..., 3] = 1 if pixels.dtype.kind == "f" else np.iinfo(pixels.dtype).max
        return cls(padded, "RGB1")

    @property
    def size(self) -> Size:
        return self.pixels.shape[1], self.pixels.shape[0]

    @property
    def planes(self) -> tuple[Array, ...]:
        return (self.pixels,)

    def channels(self, count: int) -> Array:
        """The first channels, as a contiguous array."""
        return self.pixels if count == 4 else np.stack([self.pixels[..., each] for each in range(count)], axis=2)

    def part(self, rows: slice, columns: slice) -> "RgbFrame":
        return replace(self, pixels=np.ascontiguousarray(self.pixels[rows, columns]))

    def thinned(self, stride: int) -> "RgbFrame":
        """Every nth row and column."""
        return self if stride == 1 else self.part(slice(None, None, stride), slice(None, None, stride))

    def blank(self) -> "RgbFrame":
        """Room for this frame's result."""
        return RgbFrame(np.empty_like(self.pixels))

    def colors_at(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The sRGB colors of these pixels, and which of them are not transparent."""
        codes = self.pixels.reshape(-1, 4).take(y * self.size[0] + x, axis=0)
        # Each channel is kept contiguous, since analysis works channel by channel.
        colors = srgb_from_codes(np.ascontiguousarray(codes.T[2::-1] if self.order == "BGR1" else codes.T[:3])).T
        visible = codes[:, 3] > 0 if self.order == "RGBA" else np.ones(len(x), bool)
        return self._narrowed(colors), visible

    def survey(self, stride: int) -> Survey:
        """The samples are staggered, so that at a stride of 2 no line is missed. What is transparent is black."""
        rows, columns = (side // (2 * stride) for side in self.pixels.shape[:2])
        whole = self.pixels.view("<u4") if self.pixels.dtype == np.uint8 else self.pixels
        samples = np.empty((2 * rows, 2 * columns, whole.shape[2]), whole.dtype)
        for row, column in product((0, 1), repeat=2):
            first = whole[row * stride + column :, column * stride + row :]
            samples[row::2, column::2] = first[:: 2 * stride, :: 2 * stride][:rows, :columns]
        codes = (samples if whole is not self.pixels else srgb8_from_codes(samples).view("<u4"))[..., 0]
        if self.order == "RGBA":
            codes *= codes > 0xFFFFFF
        channels = slice(None, None, -1 if self.order == "BGR1" else 1)
        return Survey(codes & 0xFFFFFF, lambda codes: self._narrowed(srgb_from_codes(codes[:, channels])))

    def _narrowed(self, colors: Array) -> Array:
        return colors if self.wide is None else srgb_from_wide(colors, self.wide)


@dataclass(frozen=True)
class YuvFrame:
    """4:2:0 planes as a decoder leaves them: of even height, with rows padded to a multiple of 4 pixels."""

    planes: tuple[Array, ...]
    size: Size
    srgb_from_ycbcr: Array

    def colors_at(self, x: Array, y: Array) -> tuple[Array, Array]:
        luma, blue, red = self.planes
        at_chroma = (y >> 1) * blue.shape[1] + (x >> 1)
        codes = np.stack([luma.take(y * luma.shape[1] + x), blue.take(at_chroma), red.take(at_chroma)])
        return self._decoded(codes), np.ones(len(x), bool)

    def survey(self, stride: int) -> Survey:
        """The stride must be even."""
        (columns, rows), depth = (side // stride for side in self.size), self.planes[0].dtype
        extra_bits = 0 if depth == np.uint8 else 2
        samples = np.zeros((rows, columns, 4), np.uint8)
        for channel, (plane, step) in enumerate(zip(self.planes, (stride, stride // 2, stride // 2), strict=True)):
            samples[..., channel] = plane[::step, ::step][:rows, :columns] >> extra_bits
        return Survey(samples.view("<u4")[..., 0], lambda codes: self._decoded(codes.T.astype(depth) << extra_bits))

    def _decoded(self, codes: Array) -> Array:
        matrix = self.srgb_from_ycbcr[:3].astype(np.float32)
        return np.clip(matrix[:, :3] @ srgb_from_codes(codes) + matrix[:, 3:], 0, 1).T


Frame = RgbFrame | YuvFrame


@lru_cache(maxsize=16)
def scattered(size: Size, count: int) -> tuple[Array, Array]:
    """The x and y of random pixels: the same ones for every frame of this size."""
    x, y = (np.random.default_rng(0).random((count, 2)) * size).astype(np.intp).T
    return x.copy(), y.copy()


def pixel_pairs(frame: Frame, offsets: Array) -> tuple[Array, Array]:
    """The colors of scattered pixels and of those at these (x, y) offsets from them, where both are visible."""
    width, height = frame.size
    x, y = scattered(frame.size, len(offsets))
    across, down = np.rint(offsets).astype(np.intp).T
    first, first_visible = frame.colors_at(x, y)
    second, second_visible = frame.colors_at(np.clip(x + across, 0, width - 1), np.clip(y + down, 0, height - 1))
    visible = first_visible & second_visible
    return (first, second) if visible.all() else (first[visible], second[visible])


def runs_in(flags: Array, gap: int = 1) -> list[tuple[int, int]]:
    """Where each group of true values starts and stops. Within a group, they lie at most `gap` apart."""
    found = np.flatnonzero(flags)
    if not len(found):
        return []
    breaks = np.flatnonzero(found[1:] - found[:-1] > gap).tolist()
    firsts, lasts = [0, *(each + 1 for each in breaks)], [*breaks, -1]
    return [(int(found[first]), int(found[last]) + 1) for first, last in zip(firsts, lasts, strict=True)]


def commonest_share(frame: RgbFrame, box: Region) -> float:
    """About how much of the box its commonest exact color covers: much on a page, and little in a photograph."""
    x, y = scattered(box.size, PAGE_SAMPLES)
    pixels = frame.pixels[box.y + y, box.x + x]
    return np.unique(srgb8_from_codes(pixels).view("<u4"), return_counts=True)[1].max() / PAGE_SAMPLES
