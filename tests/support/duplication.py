"""Desktop Duplication, which Wine lacks: a real COM object that hands over real Direct3D textures. Windows only."""

import ctypes
import threading
from ctypes import wintypes

import comtypes
import numpy as np
from dxcam._libs.d3d11 import D3D11_TEXTURE2D_DESC, DXGI_FORMAT_B8G8R8A8_UNORM, ID3D11Texture2D
from dxcam._libs.dxgi import DXGI_ERROR_ACCESS_LOST, DXGI_ERROR_WAIT_TIMEOUT, IDXGIResource

from rehue.desktop.windows.duplication import Duplicator, MoveRect

E_ACCESSDENIED, DXGI_ERROR_INVALID_CALL, DXGI_ERROR_MORE_DATA = 0x80070005, 0x887A0001, 0x887A0003


def signed(code):
    return ctypes.c_int32(code).value


def rectangle(box):
    return wintypes.RECT(box.x, box.y, box.right, box.bottom)


class Session:
    """What Windows does to a duplication: it hands over frames, until the screen is locked."""

    def __init__(self):
        self.locked, self.attempts, self.acquisitions = False, 0, 0
        self.frames, self.arrival = [], threading.Condition()

    def duplicate(self, duplicator, output, device):
        """In place of `DXGIDuplicator._duplicate_output`."""
        self.attempts += 1
        if self.locked:
            raise comtypes.COMError(signed(E_ACCESSDENIED), "access is denied", None)
        self._device, duplicator.duplicator = device, SimulatedDuplicator(self)

    def texture_of(self, pixels):
        pixels = np.ascontiguousarray(pixels)
        height, width, _ = pixels.shape
        description = D3D11_TEXTURE2D_DESC(width, height, 1, 1, DXGI_FORMAT_B8G8R8A8_UNORM, (1, 0))
        content, texture = (ctypes.c_size_t * 2)(pixels.ctypes.data, 4 * width), ctypes.POINTER(ID3D11Texture2D)()
        self._device.device.CreateTexture2D(ctypes.byref(description), content, ctypes.byref(texture))
        return texture

    def draw(self, texture, dirty=(), moved=(), masked=False):
        with self.arrival:
            self.frames.append(
                (texture, [*map(rectangle, dirty)], [MoveRect((0, 0), rectangle(each)) for each in moved], masked)
            )
            self.arrival.notify_all()


class SimulatedDuplicator(comtypes.COMObject):
    _com_interfaces_ = (Duplicator,)

    def __init__(self, session):
        super().__init__()
        self._session, self._held = session, False

    def AcquireNextFrame(self, this, milliseconds, facts, resource):  # noqa: N802
        session = self._session
        session.acquisitions += 1
        if self._held:
            return signed(DXGI_ERROR_INVALID_CALL)
        with session.arrival:
            if not session.arrival.wait_for(lambda: session.frames, milliseconds / 1000) or session.locked:
                return signed(DXGI_ERROR_ACCESS_LOST if session.locked else DXGI_ERROR_WAIT_TIMEOUT)
            texture, self._dirty, self._moved, masked = session.frames.pop(0)
        self._held = True
        facts[0].AccumulatedFrames, facts[0].ProtectedContentMaskedOut = 1, masked
        facts[0].TotalMetadataBufferSize = sum(map(ctypes.sizeof, self._dirty + self._moved))
        resource[0] = texture.QueryInterface(IDXGIResource)  # comtypes adds the caller's reference
        return 0

    def GetFrameDirtyRects(self, this, room, items, used):  # noqa: N802
        return self._list(self._dirty, room, items, used)

    def GetFrameMoveRects(self, this, room, items, used):  # noqa: N802
        return self._list(self._moved, room, items, used)

    def ReleaseFrame(self, this):  # noqa: N802
        held, self._held = self._held, False
        return 0 if held else signed(DXGI_ERROR_INVALID_CALL)

    def _list(self, rectangles, room, items, used):
        used[0] = sum(map(ctypes.sizeof, rectangles))
        if used[0] > room or not self._held:
            return signed(DXGI_ERROR_MORE_DATA if self._held else DXGI_ERROR_INVALID_CALL)
        for index, each in enumerate(rectangles):
            items[index] = each
        return 0
