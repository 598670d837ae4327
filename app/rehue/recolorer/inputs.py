"""What `Recolorer.recolor` takes. Each refusal says how to get from what was given to a frame."""

import os

import numpy as np
from PIL import Image

from rehue.color.spaces import Array
from rehue.errors import UsageError

KEPT_INFO = "exif", "xmp", "dpi"


def checked(frame: object) -> Array:
    if not isinstance(frame, np.ndarray):
        kind = type(frame).__name__
        raise UsageError(f"A frame must be a NumPy array or a PIL image, not {kind}. {_type_advice(frame)}")
    if frame.ndim != 3 or frame.shape[2] not in (3, 4) or frame.size == 0:
        raise UsageError(
            f"A frame must have the shape (height, width, 3 or 4), not {frame.shape}. {_shape_advice(frame)}"
        )
    if frame.dtype.kind == "f":
        if not ((low := frame.min()) >= 0 and (high := frame.max()) <= 1):
            fix = "frame / 255" if low >= 0 and 2 < high <= 255 else "numpy.nan_to_num(frame).clip(0, 1)"
            raise UsageError(f"A frame of floats must lie between 0 and 1. Pass {fix}.")
        return frame.astype(np.float32, copy=False)
    if (native := frame.dtype.newbyteorder("=")) not in (np.uint8, np.uint16):
        raise UsageError(f'A frame must be uint8, uint16 or float, not {frame.dtype}. Pass frame.astype("uint8").')
    return frame.astype(native, copy=False)


def _type_advice(frame: object) -> str:
    if frame is None:
        return "Check that the picture was read."
    return "Open it with PIL.Image.open." if isinstance(frame, str | os.PathLike) else "Pass numpy.asarray(frame)."


def _shape_advice(frame: Array) -> str:
    if frame.size == 0:
        return "Give it at least one pixel."
    if frame.ndim == 2 or frame.shape[2:] == (1,):
        return "For gray, pass numpy.dstack([frame] * 3)."
    if frame.ndim == 3 and frame.shape[0] in (3, 4):
        return "With the channels first, pass frame.transpose(1, 2, 0)."
    return "Pass one frame at a time." if frame.ndim > 3 else "For a list of colors, pass frame.reshape(1, -1, 3)."


def pixels_of(image: Image.Image) -> Array:
    if image.mode.startswith("I;16"):  # Pillow would clip it
        return np.dstack([(np.asarray(image) >> 8).astype(np.uint8)] * 3)
    if image.mode in ("I", "F", "La"):
        raise UsageError(f'An image of mode {image.mode} has no set colors. Convert it to "RGB" or "RGBA" first.')
    return np.asarray(image.convert("RGBA" if image.has_transparency_data else "RGB"))


def image_like(original: Image.Image, pixels: Array) -> Image.Image:
    image = Image.fromarray(pixels)
    kept = (*KEPT_INFO, "icc_profile") if original.mode in ("RGB", "RGBA", "P") else KEPT_INFO
    image.info = {key: original.info[key] for key in kept if key in original.info}
    return image
