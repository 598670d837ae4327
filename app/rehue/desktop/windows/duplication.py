"""Desktop Duplication of one monitor, from dxcam's parts.

dxcam's own camera will not do: once access is lost its `grab` waits until that ends, and it knows only the monitors
that were there at import. No part's `release` is ever called, since comtypes releases each pointer again when it is
dropped (ra1nty/DXcam#144).
"""

import ctypes
import logging
import sys
from ctypes import wintypes
from typing import Any, NamedTuple

assert sys.platform == "win32"

import comtypes
import numpy as np
from dxcam._libs.d3d11 import D3D11_BOX, ID3D11Texture2D
from dxcam._libs.dxgi import (
    DXGI_ERROR_WAIT_TIMEOUT,
    DXGI_OUTDUPL_FRAME_INFO,
    DXGI_OUTPUT_DESC,
    IDXGIObject,
    IDXGIOutput5,
    IDXGIResource,
)
from dxcam.core import Device, DXGIDuplicator, Output, StageSurface
from dxcam.util.io import enum_dxgi_adapters, enum_dxgi_outputs

from rehue.desktop.base import Patch
from rehue.desktop.windows.panes import region_of
from rehue.regions import Monitor, Region, merged

HDR_COLOR_SPACE = 12  # DXGI_COLOR_SPACE_RGB_FULL_G2084_NONE_P2020

logging.getLogger("dxcam").setLevel(logging.ERROR)  # it warns of each loss of access


class OutputDesc1(ctypes.Structure):
    """From dxgi1_6.h, like the interface below."""

    _fields_ = (
        ("desc", DXGI_OUTPUT_DESC),
        ("bits_per_color", wintypes.UINT),
        ("color_space", wintypes.UINT),
        ("primaries_and_luminances", ctypes.c_float * 11),
    )


class IDXGIOutput6(IDXGIOutput5):  # type: ignore[misc]
    _iid_ = comtypes.GUID("{068346e8-aaec-4b84-add7-137f513f77a1}")
    _methods_ = (comtypes.STDMETHOD(comtypes.HRESULT, "GetDesc1", [ctypes.POINTER(OutputDesc1)]),)


class MoveRect(ctypes.Structure):
    """From dxgi1_2.h, like the interface below."""

    _fields_ = (("source", wintypes.POINT), ("destination", wintypes.RECT))


class Duplicator(IDXGIObject):  # type: ignore[misc]
    """IDXGIOutputDuplication. dxcam declares no parameters for the rectangles."""

    _iid_ = comtypes.GUID("{191cfac3-a341-470d-b26e-a864f428319c}")
    _methods_ = tuple(
        comtypes.STDMETHOD(comtypes.HRESULT, name, parameters)
        for name, parameters in {
            "GetDesc": (),
            "AcquireNextFrame": (
                wintypes.UINT,
                ctypes.POINTER(DXGI_OUTDUPL_FRAME_INFO),
                ctypes.POINTER(ctypes.POINTER(IDXGIResource)),
            ),
            "GetFrameDirtyRects": (wintypes.UINT, ctypes.POINTER(wintypes.RECT), wintypes.PUINT),
            "GetFrameMoveRects": (wintypes.UINT, ctypes.POINTER(MoveRect), wintypes.PUINT),
            "GetFramePointerShape": (),
            "MapDesktopSurface": (),
            "UnMapDesktopSurface": (),
            "ReleaseFrame": (),
        }.items()
    )


class Frame(NamedTuple):
    info: Any
    resource: Any


class Duplication:
    """One thread at a time may use it."""

    blacks_out_video = False

    def __init__(self, monitor: Monitor):
        adapter, output = _find(monitor)
        self._monitor, self._turns = monitor, output.rotation_angle // 90
        self._device = Device(adapter)
        self._duplicator = DXGIDuplicator(output=output, device=self._device).duplicator.QueryInterface(Duplicator)
        self._stage = StageSurface(output=output, device=self._device)
        self._has_drawn = False

    def acquire(self, milliseconds: int) -> Frame | None:
        """None if none comes in this time. A frame must be `read` before the next is acquired."""
        frame = Frame(DXGI_OUTDUPL_FRAME_INFO(), ctypes.POINTER(IDXGIResource)())
        try:
            self._duplicator.AcquireNextFrame(milliseconds, *map(ctypes.byref, frame))
        except comtypes.COMError as error:
            if ctypes.c_uint32(error.hresult).value != DXGI_ERROR_WAIT_TIMEOUT:
                raise
            return None
        return frame

    def read(self, frame: Frame, area: Region) -> list[Patch]:
        """What the frame changes in this part of the desktop."""
        part = area.moved(-self._monitor.region.x, -self._monitor.region.y)
        # Without a new frame, only the pointer has moved, and the texture may still be black.
        boxes = self._copy_changes(frame, part) if frame.info.AccumulatedFrames else []
        self._duplicator.ReleaseFrame()
        if not boxes:
            return []
        stage, mapped = self._stage, self._stage.map()
        try:
            rows = np.ctypeslib.as_array(mapped.pBits, (stage.height, mapped.Pitch // 4, 4))
            upright = np.rot90(rows[:, : stage.width], -self._turns)[part.y :, part.x :]
            return [Patch(box, upright[box.y : box.bottom, box.x : box.right].copy()) for box in boxes]
        finally:
            stage.unmap()

    def _copy_changes(self, frame: Frame, part: Region) -> list[Region]:
        """To the stage. Returns their boxes, upright and within the part."""
        texture, size = frame.resource.QueryInterface(ID3D11Texture2D), (self._stage.width, self._stage.height)
        reported = self._changed_boxes(frame.info.TotalMetadataBufferSize) if self._has_drawn else []
        changed = reported or [Region(0, 0, *size)]
        self._has_drawn, self.blacks_out_video = True, bool(frame.info.ProtectedContentMaskedOut)
        boxes = merged([box for each in changed if (box := _turned(each, size, self._turns).overlap(part))])
        for box in (_turned(each, self._monitor.region.size, -self._turns % 4) for each in boxes):
            source = D3D11_BOX(box.x, box.y, 0, box.right, box.bottom, 1)
            self._device.im_context.CopySubresourceRegion(
                self._stage.texture, 0, box.x, box.y, 0, texture, 0, ctypes.byref(source)
            )
        return [each.moved(-part.x, -part.y) for each in boxes]

    def _changed_boxes(self, buffer_size: int) -> list[Region]:
        """As the texture lies. It already shows what was moved, so only where that went matters."""

        def listed(method: Any, kind: Any) -> Any:
            items, used = (kind * (buffer_size // ctypes.sizeof(kind) + 1))(), wintypes.UINT()
            method(ctypes.sizeof(items), items, ctypes.byref(used))
            return items[: used.value // ctypes.sizeof(kind)]

        moved = [each.destination for each in listed(self._duplicator.GetFrameMoveRects, MoveRect)]
        return [region_of(each) for each in moved + listed(self._duplicator.GetFrameDirtyRects, wintypes.RECT)]


def _turned(box: Region, size: tuple[int, int], turns: int) -> Region:
    """Where it lies once a picture of this size has had so many quarter turns, clockwise."""
    for _ in range(turns):
        box, size = Region(size[1] - box.bottom, box.x, box.height, box.width), size[::-1]
    return box


def is_hdr(monitor: Monitor) -> bool:
    description = OutputDesc1()
    _find(monitor)[1].output.QueryInterface(IDXGIOutput6).GetDesc1(ctypes.byref(description))
    return description.color_space == HDR_COLOR_SPACE


def _find(monitor: Monitor) -> tuple[Any, Any]:
    """The graphics card that drives a monitor, and its output."""
    for adapter in enum_dxgi_adapters():
        for output in map(Output, enum_dxgi_outputs(adapter)):
            if output.devicename == monitor.name:
                return adapter, output
    raise LookupError("no graphics card has this monitor")
