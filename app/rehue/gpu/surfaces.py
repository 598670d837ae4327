"""A frame's home on the GPU: its textures, the target for its result, and the way back to memory."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext

import moderngl
import numpy as np

from rehue.color.spaces import Array
from rehue.frames import Frame, RgbFrame, Size, YuvFrame
from rehue.gpu.device import GL_TYPES, Gpu, Target, Uniforms
from rehue.gpu.shaders import Constants
from rehue.regions import Region

# The samples that one texel of a 4:2:0 plane packs.
PACKED_INPUTS = {"source_y": 4, "source_cb": 2, "source_cr": 2}
PACKED_OUTPUTS = 4, 4, 2, 2  # even rows of Y, odd rows of Y, Cb, Cr
LARGEST_TEN_BIT_CODE = 1023 / 65535

Wait = Callable[[], None]
"""Call it once. It returns when the result is in memory."""


class Surface(ABC):
    source_shader: str
    """Fills the <source> slot: it defines `vec4 source_at(ivec2)`."""
    apply_shader: str
    result: moderngl.Framebuffer
    uniforms: Uniforms

    def __init__(self, gpu: Gpu, frame: Frame):
        self.gpu = gpu
        self.size: Size = frame.size
        self.constants: Constants = {}
        """For `apply_shader` alone."""
        self._layout = _layout_of(frame)
        self._dtype = frame.planes[0].dtype.name
        self._idle: list[list[moderngl.Buffer]] = []

    @staticmethod
    def create(gpu: Gpu, frame: Frame) -> "Surface":
        return RgbSurface(gpu, frame) if isinstance(frame, RgbFrame) else YuvSurface(gpu, frame)

    def fits(self, frame: Frame) -> bool:
        return self._layout == _layout_of(frame)

    @abstractmethod
    def upload(self, frame: Frame) -> None: ...

    @abstractmethod
    def _arrays_for(self, frame: Frame) -> AbstractContextManager[Sequence[Array]]:
        """An array for each of the result's textures. What they hold when the block ends is then in the frame."""

    def start_download(self, into: Frame) -> Wait:
        """Have the result copied to pixel buffers. This does not wait for the GPU."""
        if self.gpu.is_software:  # it would wait all the same, and then copy twice
            self.download(into)
            return lambda: None
        buffers = self._idle.pop() if self._idle else list(map(self._buffer_for, self.result.color_attachments))
        self._read_into(buffers)

        def finish() -> None:
            with self._arrays_for(into) as arrays:
                for buffer, array in zip(buffers, arrays, strict=True):
                    buffer.read_into(array)
            self._idle.append(buffers)

        return finish

    def download(self, into: Frame) -> None:
        """Wait for the GPU and fetch the result now, which spares the copy through pixel buffers."""
        with self._arrays_for(into) as arrays:
            self._read_into(arrays)

    def _read_into(self, arrays: Sequence[moderngl.Buffer | Array]) -> None:
        for index, (output, array) in enumerate(zip(self.result.color_attachments, arrays, strict=True)):
            self.result.read_into(array, components=output.components, attachment=index, dtype=GL_TYPES[self._dtype])

    def _buffer_for(self, output: moderngl.Texture | moderngl.Renderbuffer) -> moderngl.Buffer:
        size = math.prod(output.size) * output.components * np.dtype(self._dtype).itemsize
        return self.gpu.context.buffer(reserve=size, dynamic=True)


class RgbSurface(Surface):
    source_shader = "source/rgb.glsl"
    apply_shader = "apply_rgb.frag"

    def __init__(self, gpu: Gpu, frame: RgbFrame):
        super().__init__(gpu, frame)
        self._raw = gpu.texture(self.size, 4, self._dtype)
        self._raw.swizzle = frame.order
        self._wide = frame.wide
        self._narrowed = None if frame.wide is None else Target(gpu, self.size, 4, self._dtype)
        self.original = self._narrowed.texture if self._narrowed else self._raw
        self.recolored = gpu.texture(self.size, 4, self._dtype)
        self.result = gpu.context.framebuffer(self.recolored)
        self.uniforms = {"source": self.original, "source_size": self.size}

    def upload(self, frame: Frame) -> None:
        self._raw.write(frame.planes[0])
        self._narrow()

    def upload_boxes(self, frame: RgbFrame, boxes: Sequence[Region]) -> None:
        for box in boxes:
            self._raw.write(frame.part(*box.slices_within(Region(0, 0, *self.size))).pixels, box)
        self._narrow(boxes)

    def _narrow(self, boxes: Sequence[Region] | None = None) -> None:
        if self._narrowed and self._wide:
            uniforms = {"signal": self._raw, **self._wide.uniforms}
            self.gpu.shader("source/wide.frag").draw(self._narrowed.framebuffer, uniforms, boxes)

    def _arrays_for(self, frame: Frame) -> AbstractContextManager[Sequence[Array]]:
        return nullcontext(frame.planes)


class YuvSurface(Surface):
    """Planes are packed so that one texel holds a row of a 4x2 block: see `apply_yuv.frag`."""

    source_shader = "source/yuv.glsl"
    apply_shader = "apply_yuv.frag"

    def __init__(self, gpu: Gpu, frame: YuvFrame):
        super().__init__(gpu, frame)
        self._textures = {
            name: gpu.texture((plane.shape[1] // packed, plane.shape[0]), packed, self._dtype)
            for (name, packed), plane in zip(PACKED_INPUTS.items(), frame.planes, strict=True)
        }
        across, down = blocks = math.ceil(self.size[0] / 4), self.size[1] // 2
        self.result = gpu.context.framebuffer([gpu.texture(blocks, packed, self._dtype) for packed in PACKED_OUTPUTS])
        self._rows = [np.empty((down, across * packed), self._dtype) for packed in PACKED_OUTPUTS]
        self.uniforms = {
            **self._textures,
            "source_size": self.size,
            "srgb_from_ycbcr": frame.srgb_from_ycbcr,
            "luma_step": np.divide(1, self._textures["source_y"].size),
            "chroma_step": np.divide(1, self._textures["source_cb"].size),
        }
        self.constants = {
            "srgb_from_ycbcr": tuple(frame.srgb_from_ycbcr.T.flat),
            "ycbcr_from_srgb": tuple(np.linalg.inv(frame.srgb_from_ycbcr[:3, :3]).T.flat),
            "largest_code": (1.0 if self._dtype == "uint8" else LARGEST_TEN_BIT_CODE,),
        }

    def upload(self, frame: Frame) -> None:
        for texture, plane in zip(self._textures.values(), frame.planes, strict=True):
            texture.write(plane)

    @contextmanager
    def _arrays_for(self, frame: Frame) -> Iterator[Sequence[Array]]:
        yield self._rows
        luma, blue, red = frame.planes
        for rows, plane in zip(self._rows, (luma[0::2], luma[1::2], blue, red), strict=True):
            plane[:, : rows.shape[1]] = rows


def _layout_of(frame: Frame) -> object:
    encoding = (frame.order, frame.wide) if isinstance(frame, RgbFrame) else frame.srgb_from_ycbcr.tobytes()
    return frame.size, encoding, [(plane.shape, plane.dtype) for plane in frame.planes]
