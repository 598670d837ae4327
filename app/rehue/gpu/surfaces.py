"""A frame's home on the GPU: its textures, the target for its result, and the way back to memory."""

from abc import ABC, abstractmethod
from collections import deque

import moderngl
import numpy as np

from rehue.color.spaces import Array
from rehue.color.wide import BT709_FROM_BT2020
from rehue.frames import Frame, RgbFrame, Size, YuvFrame
from rehue.gpu.device import GL_TYPES, Gpu, Target, Uniforms


class Surface(ABC):
    source_shader: str
    """Fills the <source> slot: it defines `vec4 source_at(ivec2)`."""
    apply_shader: str
    result: moderngl.Framebuffer
    uniforms: Uniforms

    def __init__(self, gpu: Gpu, frame: Frame):
        self.gpu = gpu
        self.size: Size = frame.size
        self._layout = _layout_of(frame)
        self._dtype = _planes_of(frame)[0].dtype.name
        self._in_flight: deque[list[moderngl.Buffer]] = deque()
        self._idle: list[list[moderngl.Buffer]] = []

    @staticmethod
    def create(gpu: Gpu, frame: Frame) -> "Surface":
        return RgbSurface(gpu, frame) if isinstance(frame, RgbFrame) else YuvSurface(gpu, frame)

    def fits(self, frame: Frame) -> bool:
        return self._layout == _layout_of(frame)

    @abstractmethod
    def upload(self, frame: Frame) -> None: ...

    @abstractmethod
    def _unpack(self, buffers: list[moderngl.Buffer], into: Frame) -> None: ...

    def start_download(self) -> None:
        """Have the result copied to pixel buffers. This does not wait for the GPU."""
        width, height = self.result.size
        outputs = self.result.color_attachments
        texels = width * height * np.dtype(self._dtype).itemsize
        buffers = (
            self._idle.pop()
            if self._idle
            else [self.gpu.context.buffer(reserve=texels * each.components, dynamic=True) for each in outputs]
        )
        for index, (output, buffer) in enumerate(zip(outputs, buffers, strict=True)):
            self.result.read_into(buffer, components=output.components, attachment=index, dtype=GL_TYPES[self._dtype])
        self._in_flight.append(buffers)

    def finish_download(self, into: Frame) -> None:
        """Wait for the oldest download."""
        buffers = self._in_flight.popleft()
        self._unpack(buffers, into)
        self._idle.append(buffers)


class RgbSurface(Surface):
    source_shader = "source/rgb.glsl"
    apply_shader = "apply_rgb.frag"

    def __init__(self, gpu: Gpu, frame: RgbFrame):
        super().__init__(gpu, frame)
        self._raw = gpu.texture(self.size, 4, self._dtype)
        self._raw.swizzle = frame.order
        self._narrowed = None if frame.wide is None else Target(gpu, self.size, 4, self._dtype)
        self.original = self._narrowed.texture if self._narrowed else self._raw
        self.recolored = gpu.texture(self.size, 4, self._dtype)
        self.result = gpu.context.framebuffer(self.recolored)
        self.uniforms = {"source": self.original, "source_size": self.size}

    def upload(self, frame: Frame) -> None:
        assert isinstance(frame, RgbFrame)
        self._raw.write(frame.pixels)
        if self._narrowed:
            uniforms = {"signal": self._raw, "transfer": frame.wide, "bt709_from_bt2020": BT709_FROM_BT2020}
            self.gpu.shader("source/wide.frag").draw(self._narrowed.framebuffer, uniforms)

    def _unpack(self, buffers: list[moderngl.Buffer], into: Frame) -> None:
        buffers[0].read_into(_planes_of(into)[0])


class YuvSurface(Surface):
    """Planes are packed so that one texel holds a row of a 4x2 block: see `apply_yuv.frag`."""

    source_shader = "source/yuv.glsl"
    apply_shader = "apply_yuv.frag"

    def __init__(self, gpu: Gpu, frame: YuvFrame):
        super().__init__(gpu, frame)
        self._textures = [
            gpu.texture((plane.shape[1] // packed, plane.shape[0]), packed, self._dtype)
            for plane, packed in zip(frame.planes, (4, 2, 2), strict=True)
        ]
        across, down = blocks = -(-self.size[0] // 4), self.size[1] // 2
        self.result = gpu.context.framebuffer([gpu.texture(blocks, packed, self._dtype) for packed in (4, 4, 2, 2)])
        self._rows = [np.empty((down, across * packed), self._dtype) for packed in (4, 4, 2, 2)]

    def upload(self, frame: Frame) -> None:
        assert isinstance(frame, YuvFrame)
        for texture, plane in zip(self._textures, frame.planes, strict=True):
            texture.write(plane)
        self.uniforms = {
            **dict(zip(("source_y", "source_cb", "source_cr"), self._textures, strict=True)),
            "source_size": self.size,
            "srgb_from_ycbcr": frame.srgb_from_ycbcr,
            "ycbcr_from_srgb": np.linalg.inv(frame.srgb_from_ycbcr[:3, :3]),
            "largest_code": 1.0 if self._dtype == "uint8" else 1023 / 65535,
        }

    def _unpack(self, buffers: list[moderngl.Buffer], into: Frame) -> None:
        luma, blue, red = _planes_of(into)
        for buffer, rows, plane in zip(buffers, self._rows, (luma[0::2], luma[1::2], blue, red), strict=True):
            buffer.read_into(rows)
            plane[:, : rows.shape[1]] = rows


def _planes_of(frame: Frame) -> tuple[Array, ...]:
    return (frame.pixels,) if isinstance(frame, RgbFrame) else frame.planes


def _layout_of(frame: Frame) -> object:
    encoding = (frame.order, frame.wide) if isinstance(frame, RgbFrame) else None
    return frame.size, encoding, [(plane.shape, plane.dtype) for plane in _planes_of(frame)]
