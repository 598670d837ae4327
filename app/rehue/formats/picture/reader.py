"""Reads a picture as upright frames that are sRGB, or that say how to get there."""

import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from PIL import Image

from rehue.color.spaces import Array
from rehue.color.wide import Transfer
from rehue.errors import Notify, RehueError
from rehue.files import read_input
from rehue.formats import BadDataError
from rehue.formats.identify import Input
from rehue.formats.picture import Picture, bmp, gif, heif, icc, jpeg, png, tiff, webp
from rehue.formats.picture.colors import Declaration, Signal
from rehue.formats.picture.orientation import upright
from rehue.formats.picture.pixels import Page
from rehue.frames import RgbFrame

READERS: dict[str | None, Callable[[Path, bytes], Iterator[Page]]] = {
    "JPEG": jpeg.read,
    "PNG": png.read,
    "GIF": gif.read,
    "BMP": bmp.read,
    "WEBP": webp.read,
    "TIFF": tiff.read,
    "HEIF": heif.read_heic,
    "AVIF": heif.read_avif,
}
GRAY_MODES = "1", "L", "LA", "La", "I;16"


def read_picture(source: Input, notify: Notify) -> Picture:
    picture, notices, data = Picture([], [], gray=True), list[str](), read_input(source.path)
    try:
        with warnings.catch_warnings(action="ignore"):
            for page in READERS[source.format](source.path, data):
                rgba, wide = _in_srgb(page, notices.append)
                orientation = 1 if page.upright else page.metadata.orientation
                picture.pages.append(RgbFrame(upright(rgba, orientation), wide=wide))
                picture.metadata.append(page.metadata)
                picture.milliseconds.append(page.milliseconds)
                picture.gray &= _is_gray(page.pixels)
                if len(picture.pages) == 1:
                    picture.indexed = isinstance(page.pixels, Image.Image) and page.pixels.mode in ("1", "P", "PA")
        if not picture.pages:
            raise BadDataError("it holds no picture")
    except BadDataError as error:
        raise RehueError(f"{source.path} is damaged ({error}). Copy or download it again.") from error
    if source.format in ("JPEG", "WEBP") and picture.metadata[0].lossy:
        picture.lossy_bytes = len(data)
    for notice in dict.fromkeys(notices):
        notify(notice)
    return picture


def _is_gray(pixels: Image.Image | Array) -> bool:
    return pixels.mode in GRAY_MODES if isinstance(pixels, Image.Image) else pixels.shape[2] < 3


def _in_srgb(page: Page, notify: Notify) -> tuple[Array, Transfer | None]:
    """By the first declaration that is usable."""
    rgba = _rgba_of(page)
    for declaration in page.metadata.colors:
        try:
            rgba, transfer = _applied(declaration, page.pixels, rgba)
        except BadDataError:
            notify("Its color profile is unusable, so it was passed over.")
            continue
        if transfer.curve:
            notify(f"HDR ({transfer.curve.name}) was tone-mapped to sRGB.")
        return rgba, None if transfer.is_srgb else transfer
    return rgba, None


def _rgba_of(page: Page) -> Array:
    samples = page.pixels
    if isinstance(samples, Image.Image):
        if samples.mode != "I;16":
            image = (samples.convert("LA") if samples.mode == "La" else samples).convert("RGBA")
            if page.alpha is not None:
                image.putalpha(Image.fromarray(page.alpha))
            return np.asarray(image)
        samples = np.atleast_3d(np.asarray(samples))
    if _is_gray(samples):
        samples = samples[..., [0, 0, 0, 1] if samples.shape[2] == 2 else [0, 0, 0]]
    return RgbFrame.from_channels(samples).pixels


def _applied(declaration: Declaration, pixels: Image.Image | Array, rgba: Array) -> tuple[Array, Transfer]:
    """The pixels, and what is left for the GPU to do."""
    mode = "L" if _is_gray(pixels) else pixels.mode if isinstance(pixels, Image.Image) else "RGB"
    if mode == "LAB":  # these are colors already
        return rgba, Transfer()
    if isinstance(declaration, Signal):
        if (levels := declaration.levels) is not None:
            largest = np.iinfo(rgba.dtype).max
            table = np.interp(np.arange(largest + 1), np.linspace(0, largest, len(levels)), levels * largest)
            rgba = np.dstack([table.round().astype(rgba.dtype)[rgba[..., :3]], rgba[..., 3]])
        return rgba, declaration.transfer
    transfer = None if mode == "CMYK" else icc.transfer_of(declaration)
    # For plain 8-bit color, Little CMS is quicker than a pass on a software rasterizer.
    if transfer and (transfer.is_srgb or transfer.curve or rgba.itemsize == 2 or mode == "L"):
        return rgba, transfer
    if rgba.itemsize == 2:
        rgba = rgba.copy()
        icc.convert_deep(rgba, declaration, gray=mode == "L")
        return rgba, Transfer()
    image = Image.fromarray(rgba)
    own = pixels if mode == "CMYK" and isinstance(pixels, Image.Image) else image.convert("L" if mode == "L" else "RGB")
    converted = icc.srgb_image(own, declaration)
    converted.putalpha(image.getchannel("A"))
    return np.asarray(converted), Transfer()
