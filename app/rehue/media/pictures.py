"""Reads picture files as upright sRGB."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from PIL import ExifTags, Image, ImageOps, ImageSequence, UnidentifiedImageError

from rehue.color.spaces import Array
from rehue.errors import RehueError, cause_of
from rehue.files import check_readable
from rehue.frames import RgbFrame
from rehue.media import icc
from rehue.media.limits import check_size

FORMATS = {
    ".png": "PNG",
    ".jpg": "JPEG",
    ".jpeg": "JPEG",
    ".webp": "WEBP",
    ".tif": "TIFF",
    ".tiff": "TIFF",
    ".bmp": "BMP",
    ".gif": "GIF",
}
UNUSABLE_PROFILE = "Its color profile is unusable, so the colors are taken as sRGB."
GRAY_MODES = "1", "L", "LA", "I", "I;16", "I;16B", "F"
# For each EXIF orientation: mirror left to right or not, then quarter turns counterclockwise.
ORIENTATIONS = {2: (True, 0), 3: (False, 2), 4: (True, 2), 5: (True, 1), 6: (False, 3), 7: (True, 3), 8: (False, 1)}

Image.MAX_IMAGE_PIXELS = None  # `check_size` stands in, with a clearer message

Notify = Callable[[str], None]


@dataclass
class Picture:
    pages: list[RgbFrame]
    """More than one for an animation or a multi-page TIFF."""
    milliseconds: list[float] = field(default_factory=list)
    gray: bool = False
    lossy: bool = False
    metadata: dict[str, object] = field(default_factory=dict)
    """As Pillow's `save` takes it."""


def is_picture(path: Path, *, animated_gif: bool = False) -> bool:
    """By its content, not its name. An animated GIF counts as a video, unless `animated_gif`."""
    check_readable(path)
    try:
        with _open(path) as image:
            check_size(path, image.size)
            return animated_gif or not (image.format == "GIF" and getattr(image, "is_animated", False))
    except UnidentifiedImageError:
        return False
    except (OSError, ValueError, EOFError, IndexError) as error:
        raise _damaged(path, error) from error


def loop_count(path: Path) -> int | None:
    """How often a GIF repeats, where 0 is forever; None if it plays once."""
    try:
        with _open(path) as image:
            return image.info.get("loop")
    except UnidentifiedImageError:
        return 0


def read_picture(path: Path, notify: Notify) -> Picture:
    if not is_picture(path, animated_gif=True):
        raise RehueError(f"{path} is not a picture. Give a PNG, JPEG, WebP, TIFF, BMP or GIF file.")
    try:
        with warnings.catch_warnings(action="ignore"), _open(path) as image:
            # A phone's JPEG may hold depth or gain maps as further frames.
            count = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
            check_size(path, image.size, count)
            picture = Picture([], gray=True, lossy=_is_lossy(path, image))
            for index, page in zip(range(count), ImageSequence.Iterator(image), strict=False):
                check_size(path, page.size)
                picture.gray &= page.mode in GRAY_MODES
                deep = _is_deep(page)
                picture.pages.append(_read_deep(path, page, index, notify) if deep else _read_page(page, notify))
                picture.milliseconds.append(page.info.get("duration", 0))
            picture.metadata = _metadata_of(image)
            return picture
    except (OSError, ValueError, EOFError, SyntaxError) as error:
        raise _damaged(path, error) from error


def _open(path: Path) -> Image.Image:
    with warnings.catch_warnings(action="ignore"):
        return Image.open(path, formats=sorted({*FORMATS.values(), "AVIF"}))


def _damaged(path: Path, error: Exception) -> RehueError:
    return RehueError(f"{path} is damaged ({cause_of(error)}). Copy or download it again.")


def _is_lossy(path: Path, image: Image.Image) -> bool:
    return image.format in ("JPEG", "MPO", "AVIF") or (image.format == "WEBP" and b"VP8L" not in path.read_bytes())


def _is_deep(image: Image.Image) -> bool:
    if image.format == "TIFF":
        return image.mode != "CMYK" and np.max(image.getexif().get(ExifTags.Base.BitsPerSample, 1)) > 8
    return image.format == "PNG" and any(";16" in str(tile.args) for tile in getattr(image, "tile", []))


def _metadata_of(image: Image.Image) -> dict[str, object]:
    metadata: dict[str, object] = {key: image.info[key] for key in ("dpi", "loop", "xmp") if key in image.info}
    # A TIFF's tags also describe its layout, which must not be copied.
    if image.format != "TIFF" and (exif := image.getexif()):
        if exif.pop(ExifTags.Base.Orientation, 1) != 1:
            metadata.pop("xmp", None)  # it may repeat the orientation
        metadata["exif"] = exif.tobytes()
    return metadata


def _read_page(page: Image.Image, notify: Notify) -> RgbFrame:
    upright = ImageOps.exif_transpose(page)
    result = upright.convert("RGBA")
    if profile := page.info.get("icc_profile"):
        mode = "CMYK" if page.mode == "CMYK" else "L" if page.mode in GRAY_MODES else "RGB"
        try:
            alpha = result.getchannel("A")
            result = icc.srgb_image((upright if mode == "CMYK" else result).convert(mode), profile)
            result.putalpha(alpha)
        except ValueError:
            notify(UNUSABLE_PROFILE)
    return RgbFrame(np.asarray(result))


def _read_deep(path: Path, page: Image.Image, index: int, notify: Notify) -> RgbFrame:
    import cv2  # Pillow would cut color to 8 bits; OpenCV is slow to import, so only here

    cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
    decoded, pages = cv2.imdecodemulti(np.fromfile(path, np.uint8), cv2.IMREAD_UNCHANGED, range=(index, index + 1))
    if not decoded:
        raise ValueError("its pixels cannot be decoded")
    pixels: Array = pages[0]
    if pixels.dtype.kind == "f":
        pixels = np.rint(np.clip(np.nan_to_num(pixels), 0, 1) * 65535).astype(np.uint16)
    if pixels.dtype != np.uint16:
        raise ValueError(f"its samples are {pixels.dtype}, which is not supported")
    channels = 1 if pixels.ndim == 2 else pixels.shape[2]
    rgba = cv2.cvtColor(pixels, {1: cv2.COLOR_GRAY2RGBA, 3: cv2.COLOR_BGR2RGBA, 4: cv2.COLOR_BGRA2RGBA}[channels])
    if channels == 1 and "transparency" in page.info:  # OpenCV heeds this for color only
        rgba[pixels == page.info["transparency"], 3] = 0
    if profile := page.info.get("icc_profile"):
        try:
            icc.convert_deep(rgba, profile, gray=page.mode in GRAY_MODES)
        except ValueError:
            notify(UNUSABLE_PROFILE)
    if page.format == "PNG":  # OpenCV turns a TIFF upright by itself
        mirrored, turns = ORIENTATIONS.get(page.getexif().get(ExifTags.Base.Orientation, 1), (False, 0))
        return RgbFrame(np.ascontiguousarray(np.rot90(rgba[:, ::-1] if mirrored else rgba, turns)))
    return RgbFrame(rgba)
