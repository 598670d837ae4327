"""Writes pictures, and says what the chosen format cannot hold."""

import io
import math
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from rehue.color.spaces import Array, srgb8_from_codes
from rehue.errors import Notify, UsageError
from rehue.formats import report_losses
from rehue.formats.picture import Picture, bmp, gif, jpeg, palette, png, tiff
from rehue.formats.picture.metadata import Metadata
from rehue.formats.picture.pixels import STRETCHED_DELAY, deep_png

HOLDS = {
    "JPEG": ("exif", "xmp", "resources", "comment", "density"),
    "PNG": ("exif", "xmp", "comment", "density"),
    "TIFF": ("exif", "xmp", "resources", "density"),
    "WEBP": ("exif", "xmp", "density"),
    "GIF": ("xmp", "comment"),
    "BMP": ("density",),
}
"""The fields of `Metadata` that each format has room for."""
ATTACH = {"JPEG": jpeg.attach, "PNG": png.attach, "BMP": bmp.attach}
OPAQUE_FORMATS = "JPEG", "BMP"
MULTI_PAGE_FORMATS = "PNG", "WEBP", "TIFF", "GIF"
PALETTE_FORMATS = "PNG", "BMP", "TIFF"
LONGEST_SIDES = {"WEBP": 16383, "JPEG": 65500, "GIF": 65535}
QUALITIES, MAX_GROWTH = (95, 90, 85, 80), 2
"""A lossy input gets the highest of these qualities at which it grows by no more than this factor."""


def write_picture(picture: Picture, path: Path, format: str, notify: Notify) -> None:
    """The metadata is changed, to describe the output."""
    _check_fit(picture, format)
    pages, metadata = [page.pixels for page in picture.pages], picture.metadata[0]
    # A swap or a pattern can give color to a gray picture.
    gray = picture.gray and all(map(_is_gray, pages))
    deep = any(page.dtype == np.uint16 for page in pages)
    if deep and format != "TIFF" and (format != "PNG" or len(pages) > 1):
        notify(f"This {format} holds 8 bits a channel, so the rest were rounded. TIFF keeps them.")
        pages, deep = [srgb8_from_codes(page) for page in pages], False
    if format in ("GIF", "WEBP") and metadata.pixel_aspect != 1:
        notify(f"The pixels were made square, since programs ignore their shape in a {format}.")
        pages, metadata.density = [_squared(page, metadata.pixel_aspect) for page in pages], None
    for page, each in zip(pages, picture.metadata, strict=True):
        each.update_for_output((page.shape[1], page.shape[0]))

    if format == "TIFF" and any(picture.milliseconds):
        metadata.lost.append("the animation's timing")
    encoded = _encoded(pages, picture, format, notify, gray=gray, deep=deep)
    report_losses([name for each in picture.metadata for name in each.losses(format, HOLDS[format])], notify)
    path.write_bytes(encoded)


def _encoded(
    pages: list[Array], picture: Picture, format: str, notify: Notify, *, gray: bool, deep: bool
) -> bytes | bytearray:
    metadata = picture.metadata[0]
    transparent = any(page[..., 3].min() < np.iinfo(page.dtype).max for page in pages)
    if format == "GIF":
        if any(((page[..., 3] > 0) & (page[..., 3] < 255)).any() for page in pages):
            notify("GIF holds no partial transparency, so it was rounded. PNG keeps it.")
        return gif.attach(gif.encode(pages, _delays(picture, format), metadata.plays), metadata)
    if picture.indexed and not deep and (indexed := _with_palette(pages, format, transparent=transparent)):
        if format == "TIFF":
            return tiff.encode(indexed.indices[..., None], picture.metadata, indexed.rgba[:, :3])
        images = [_palette_image(each, indexed.rgba, format) for each in indexed.indices]
    elif deep or format == "TIFF":
        with_alpha = slice(2, 4) if gray and not deep else slice(4)
        channels = with_alpha if transparent else slice(1 if gray else 3)
        samples = [page[..., channels] for page in pages]
        if format == "TIFF":
            return tiff.encode(samples, picture.metadata)
        return png.attach(deep_png(np.ascontiguousarray(samples[0])), metadata)
    elif transparent:
        images = _transparent_images(pages, format, notify, gray=gray)
    else:
        images = [Image.fromarray(page).convert("L" if gray else "RGB") for page in pages]
    return _encoded_by_pillow(images, picture, format)


def _check_fit(picture: Picture, format: str) -> None:
    if (count := len(picture.pages)) > 1 and format not in MULTI_PAGE_FORMATS:
        raise UsageError(f"The input has {count} frames, and {format} holds one. Use .png, .webp, .tiff or .gif.")
    if format != "TIFF" and len({page.size for page in picture.pages}) > 1:
        raise UsageError(f"The input's pages differ in size, which {format} cannot hold. Use .tiff.")
    if max(picture.pages[0].size) > LONGEST_SIDES.get(format, math.inf):
        raise UsageError(f"{format} holds at most {LONGEST_SIDES[format]} pixels a side. Use .png or .tiff.")


def _is_gray(page: Array) -> bool:
    red, green, blue = (srgb8_from_codes(page[..., channel]).astype(np.int16) for channel in range(3))
    return max(np.abs(red - green).max(), np.abs(blue - green).max()) <= 1


def _squared(page: Array, aspect: float) -> Array:
    height, width = page.shape[:2]
    size = round(width * max(aspect, 1)), round(height / min(aspect, 1))
    shrink = min(1, LONGEST_SIDES["WEBP"] / max(size))
    return np.asarray(Image.fromarray(page).resize((max(1, int(size[0] * shrink)), max(1, int(size[1] * shrink)))))


def _delays(picture: Picture, format: str) -> list[int]:
    # The ends are rounded, not the delays, so that the whole keeps its length.
    tick = 10 if format == "GIF" else 1  # milliseconds
    ends = np.cumsum([0, *(each or STRETCHED_DELAY for each in picture.milliseconds or [0])])
    delays = np.maximum(np.diff(np.rint(ends / tick)), 2) * tick
    # PNG and GIF count a delay in 16 bits.
    return np.where(delays > 65535, np.minimum(delays // 1000, 655) * 1000, delays).astype(int).tolist()


def _with_palette(pages: list[Array], format: str, *, transparent: bool) -> palette.Indexed | None:
    """One for all pages. Only a single picture is made to fit, where patterns or the method gave it more colors."""
    if format not in PALETTE_FORMATS or (transparent and format != "PNG") or len({page.shape for page in pages}) > 1:
        return None
    pixels = palette.packed(np.stack(pages))
    return palette.indexed(pixels) if len(pages) == 1 or palette.count_colors(pixels) <= palette.MAX_COLORS else None


def _palette_image(indices: Array, rgba: Array, format: str) -> Image.Image:
    image = Image.fromarray(indices)
    image.putpalette(rgba[:, :3].tobytes())
    if alphas := rgba[:, 3].tobytes().rstrip(b"\xff"):
        image.info["transparency"] = alphas
    # Pillow packs a BMP's pixels only if they are black and white.
    return image.convert("1") if format == "BMP" and rgba[:, :3].tolist() == [[0] * 3, [255] * 3] else image


def _encoded_by_pillow(images: list[Image.Image], picture: Picture, format: str) -> bytes:
    (first, *others), metadata = images, picture.metadata[0]
    options = _options_for(format, metadata)
    if others:
        timing = {"duration": _delays(picture, format), "loop": min(metadata.plays, 65535)}
        options |= {"save_all": True, "append_images": others, **timing}
    lossy = format == "JPEG" or (format == "WEBP" and metadata.lossy)
    for quality in [{"quality": each} for each in QUALITIES] if lossy else [{}]:
        first.save(buffer := io.BytesIO(), format, **options, **quality)
        if buffer.tell() <= MAX_GROWTH * (picture.lossy_bytes or math.inf):
            break
    return ATTACH[format](buffer.getvalue(), metadata) if format in ATTACH else buffer.getvalue()


def _transparent_images(pages: list[Array], format: str, notify: Notify, *, gray: bool) -> list[Image.Image]:
    """With as much of their transparency as the format holds."""
    images, mode = [Image.fromarray(page) for page in pages], "L" if gray else "RGB"
    if format in OPAQUE_FORMATS:
        notify(f"{format} holds no transparency, so the picture was laid on white. PNG keeps it.")
        return [Image.alpha_composite(Image.new("RGBA", each.size, "white"), each).convert(mode) for each in images]
    return [each.convert(f"{mode}A") for each in images]


def _options_for(format: str, metadata: Metadata) -> dict[str, Any]:
    if format == "WEBP":
        metadata.put_density()
        pixels = {"lossless": not metadata.lossy, "exact": not metadata.lossy, "kmax": 0}  # no key frames
        return {**pixels, "exif": metadata.exif_block(), "xmp": metadata.xmp}
    return {"subsampling": 0} if format == "JPEG" else {}  # subsampling would blur the color that was just given back
