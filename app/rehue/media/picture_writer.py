"""Writes pictures, and says what the chosen format cannot hold."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from rehue.color.spaces import Array
from rehue.errors import RehueError, UsageError
from rehue.media.pictures import Notify, Picture

DEEP_FORMATS = {"PNG": ".png", "TIFF": ".tiff"}
OPAQUE_FORMATS = "JPEG", "BMP"
MULTI_PAGE_FORMATS = "PNG", "WEBP", "TIFF", "GIF"
LONGEST_SIDES = {"WEBP": 16383}


def write_picture(picture: Picture, path: Path, format: str, notify: Notify) -> None:
    pages = [page.pixels for page in picture.pages]
    if len(pages) > 1 and format not in MULTI_PAGE_FORMATS:
        raise UsageError(f"The input has {len(pages)} frames, and {format} holds one. Use .png, .webp, .tiff or .gif.")
    if max(picture.pages[0].size) > LONGEST_SIDES.get(format, 65500):
        raise UsageError(f"The picture is too large for {format}. Use .png or .tiff.")
    transparent = any(page[..., 3].min() < np.iinfo(page.dtype).max for page in pages)
    if any(page.dtype == np.uint16 for page in pages):
        if format in DEEP_FORMATS and (format == "TIFF" or len(pages) == 1):
            _write_deep(pages, path, format, gray=picture.gray, transparent=transparent)
            return
        notify(f"This {format} holds 8 bits a channel, so the 16 were rounded. TIFF keeps them.")
        pages = [(page / np.float32(257) + 0.5).astype(np.uint8) if page.itemsize == 2 else page for page in pages]

    images = [Image.fromarray(page) for page in pages]
    if transparent and format in OPAQUE_FORMATS:
        notify(f"{format} holds no transparency, so the picture was laid on white. PNG keeps it.")
        images, transparent = (
            [Image.alpha_composite(Image.new("RGBA", each.size, "white"), each) for each in images],
            False,
        )
    if format == "GIF" and transparent:
        if any(((page[..., 3] > 0) & (page[..., 3] < 255)).any() for page in pages):
            notify("GIF holds no partial transparency, so it was rounded. PNG keeps it.")
        images = [_with_palette(each) for each in images]
    else:
        images = [each.convert(("L" if picture.gray else "RGB") + "A" * transparent) for each in images]

    options: dict[str, Any] = picture.metadata | _quality_options(format, lossy=picture.lossy)
    if len(images) > 1:
        options |= {"save_all": True, "append_images": images[1:], "duration": picture.milliseconds}
    # Through memory, since libtiff reports a full disk only by printing.
    images[0].save(encoded := io.BytesIO(), format, **options)
    path.write_bytes(encoded.getbuffer())


def _quality_options(format: str, *, lossy: bool) -> dict[str, Any]:
    by_format: dict[str, dict[str, Any]] = {
        "JPEG": {"quality": 95, "subsampling": 0},  # subsampling would blur the color that was just given back
        "WEBP": {"quality": 95} if lossy else {"lossless": True, "exact": True},
        "PNG": {"compress_level": 3},
        "TIFF": {"compression": "tiff_adobe_deflate"},
        "GIF": {"disposal": 2},
    }
    return by_format.get(format, {})


def _with_palette(image: Image.Image) -> Image.Image:
    """255 colors and one for transparency. Left to itself, Pillow quantizes RGBA coarsely."""
    indexed = image.convert("RGB").quantize(255)
    palette = indexed.getpalette() or []
    indexed.putpalette(palette + [0] * (768 - len(palette)))
    indexed.paste(255, mask=image.getchannel("A").point(lambda alpha: 255 * (alpha < 128)))
    indexed.info["transparency"] = 255
    return indexed


def _write_deep(pages: list[Array], path: Path, format: str, *, gray: bool, transparent: bool) -> None:
    import cv2

    conversion = cv2.COLOR_RGBA2BGRA if transparent else cv2.COLOR_RGBA2GRAY if gray else cv2.COLOR_RGBA2BGR
    encoded, data = cv2.imencodemulti(DEEP_FORMATS[format], [cv2.cvtColor(page, conversion) for page in pages])
    if not encoded:
        raise RehueError(f"The picture could not be encoded as a 16-bit {format}. Try the other of .png and .tiff.")
    path.write_bytes(data.tobytes())
