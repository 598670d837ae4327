"""Encodes a GIF whose frames hold only what changed. Pillow does the compression.

Pillow's own writer needs all frames in memory, and stores whole ones if any pixel turns transparent.
"""

import struct

import numpy as np
from PIL import Image

from rehue.color.spaces import Array
from rehue.formats.picture.palette import MAX_COLORS, TRANSPARENT, Indexed, count_colors, indexed, packed

KEEP, ERASE = 1, 2  # disposal methods: what becomes of a frame's box before the next frame
HAS_PALETTE, OPAQUE = 0x80, 0xFF000000


class GifEncoder:
    """It is a frame behind, since a pixel can turn transparent only if the frame before erases it."""

    def __init__(self) -> None:
        self._pending: tuple[Array, int] | None = None
        self._shown: Array | None = None
        self._global_palette = np.zeros(0, np.uint32)

    def encode(self, rgba: Array | None, centiseconds: int = 0) -> bytes:
        """Takes each frame, then None. Gives the frame before; the first comes with the file's header."""
        pending = self._pending
        following = None if rgba is None else np.where(rgba[..., 3] < 128, TRANSPARENT, packed(rgba) | OPAQUE)
        self._pending = None if following is None else (following, centiseconds)
        return self._encoded(*pending, following) if pending else b""

    def _encoded(self, pixels: Array, delay: int, following: Array | None) -> bytes:
        first = self._shown is None
        changed = np.ones(pixels.shape, bool) if self._shown is None else pixels != self._shown
        vanishing = (
            np.zeros(pixels.shape, bool) if following is None else (following == TRANSPARENT) & (pixels != TRANSPARENT)
        )
        box, erases = _box_around(changed | vanishing), bool(vanishing.any())
        self._shown = pixels.copy()
        if erases:
            self._shown[box] = TRANSPARENT
        # Some decoders erase to an opaque color unless this frame and the first have a transparent one.
        with_transparent = erases or (first and following is not None and count_colors(pixels) != MAX_COLORS)
        candidates = [indexed(np.where(changed[box], pixels[box], TRANSPARENT), with_transparent=with_transparent)]
        if not changed[box].all() and count_colors(pixels[box]) <= MAX_COLORS:  # scattered holes compress badly
            candidates.append(indexed(pixels[box], with_transparent=with_transparent))
        header = self._header(pixels, candidates[0]) if first else b""
        corner, disposal = (box[1].start, box[0].start), ERASE if erases else KEEP
        best = [each for each in candidates if each.exact] or candidates
        return header + min((self._frame(each, corner, delay, disposal) for each in best), key=len)

    def _header(self, pixels: Array, first: Indexed) -> bytes:
        self._global_palette = first.colors
        flags = HAS_PALETTE | 0x70 | _bits_for(first.colors) - 1
        return b"GIF89a" + struct.pack("<HHBBB", *pixels.shape[::-1], flags, 0, 0) + _table_of(first)

    def _frame(self, picture: Indexed, corner: tuple[int, int], delay: int, disposal: int) -> bytes:
        """With a palette of its own, or with the first frame's if that is shorter."""
        place, bits = struct.pack("<4H", *corner, *picture.indices.shape[::-1]), _bits_for(picture.colors)
        bodies = [bytes([HAS_PALETTE | bits - 1]) + _table_of(picture) + _compressed(picture.indices, bits)]
        if np.isin(picture.colors, self._global_palette).all():
            indices = np.searchsorted(self._global_palette, picture.colors).astype(np.uint8)[picture.indices]
            bodies.append(b"\0" + _compressed(indices, _bits_for(self._global_palette)))
        control = struct.pack("<BHBB", disposal << 2 | int(picture.colors[0] == TRANSPARENT), delay, 0, 0)
        return b"!\xf9\4" + control + b"," + place + min(bodies, key=len)


def _box_around(mask: Array) -> tuple[slice, slice]:
    """One pixel, if the mask is empty."""
    rows, columns = (np.flatnonzero(mask.any(axis=axis)).tolist() or [0] for axis in (1, 0))
    return slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)


def _bits_for(colors: Array) -> int:
    return max(1, (len(colors) - 1).bit_length())


def _table_of(picture: Indexed) -> bytes:
    return picture.rgba[:, :3].tobytes().ljust(3 * 2 ** _bits_for(picture.colors), b"\0")


def _compressed(indices: Array, bits: int) -> bytes:
    bits = max(bits, 2)
    return bytes([bits]) + Image.fromarray(indices).tobytes("gif", "L", bits) + b"\0"
