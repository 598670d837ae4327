"""Windows: monitors and floating windows. Both ways of capture skip a window whose display affinity excludes it."""

import ctypes
import sys
from collections.abc import Collection
from ctypes import wintypes

assert sys.platform == "win32"

from rehue.color.spaces import Array
from rehue.desktop.base import Desktop
from rehue.desktop.keyboard import Keyboard
from rehue.desktop.mosaic import Mosaic
from rehue.desktop.windows.capture import Capture
from rehue.desktop.windows.keyboard import WindowsKeyboard
from rehue.errors import RehueError
from rehue.regions import Monitor, Region

# From winuser.h and dwmapi.h.
WDA_EXCLUDEFROMCAPTURE, FIRST_BUILD_WITH_IT = 0x11, 19041
GWL_EXSTYLE, WS_EX_TOOLWINDOW, WS_EX_APPWINDOW = -20, 0x80, 0x40000
HWND_TOPMOST, SWP_NOSIZE_NOMOVE_NOACTIVATE = wintypes.HWND(-1), 0x13
PER_MONITOR_AWARE_V2 = wintypes.HANDLE(-4)
LWA_ALPHA, MONITORINFOF_PRIMARY = 2, 1
DWMWA_TRANSITIONS_FORCEDISABLED = 3

user32, dwmapi = ctypes.WinDLL("user32"), ctypes.WinDLL("dwmapi")
MonitorCallback = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HMONITOR, wintypes.HDC, wintypes.LPRECT, wintypes.LPARAM)


class MonitorInfo(ctypes.Structure):
    _fields_ = (
        ("size", wintypes.DWORD),
        ("area", wintypes.RECT),
        ("work_area", wintypes.RECT),
        ("flags", wintypes.DWORD),
        ("device", wintypes.WCHAR * 32),
    )


class WindowsDesktop(Desktop):
    def __init__(self) -> None:
        user32.SetProcessDpiAwarenessContext(PER_MONITOR_AWARE_V2)  # coordinates are then real pixels
        self._captures: dict[Monitor, Capture] = {}
        self._mosaic = Mosaic()

    def monitors(self) -> list[Monitor]:
        found = []

        def add(handle: int, *_: object) -> bool:
            info = MonitorInfo(size=ctypes.sizeof(MonitorInfo))
            if user32.GetMonitorInfoW(wintypes.HMONITOR(handle), ctypes.byref(info)):
                region = Region.between((info.area.left, info.area.top), (info.area.right, info.area.bottom))
                found.append((not info.flags & MONITORINFOF_PRIMARY, region, info.device))
            return True

        user32.EnumDisplayMonitors(None, None, MonitorCallback(add), 0)
        return [Monitor(name, region) for _, region, name in sorted(found)]

    def grab(self, region: Region) -> Array | None:
        parts = {each: part for each in self.monitors() if (part := each.region.overlap(region))}
        try:
            news = [
                (monitor._replace(region=parts[monitor]), capture.grab(parts[monitor]))
                for monitor, capture in self._captures_of(parts).items()
            ]
        except RehueError:
            self.close()
            raise
        pixels = self._mosaic.update(region, news)
        for window in self._on_top if pixels is not None else ():  # a menu is topmost too, and newer
            user32.SetWindowPos(wintypes.HWND(window), HWND_TOPMOST, 0, 0, 0, 0, SWP_NOSIZE_NOMOVE_NOACTIVATE)
        return pixels

    def _captures_of(self, monitors: Collection[Monitor]) -> dict[Monitor, Capture]:
        if set(monitors) != set(self._captures):
            self.close()
            self._captures = {each: Capture(each) for each in monitors}
        return self._captures

    def caveats(self) -> list[str]:
        """Of the monitors that were last grabbed."""
        return list(dict.fromkeys(caveat for each in self._captures.values() for caveat in each.caveats()))

    def leave_out(self, window: int) -> bool:
        # Older builds accept the call, and show a black box in the window's place.
        return sys.getwindowsversion().build >= FIRST_BUILD_WITH_IT and bool(
            user32.SetWindowDisplayAffinity(wintypes.HWND(window), WDA_EXCLUDEFROMCAPTURE)
        )

    def float_above(self, window: int) -> None:
        """glfw has made it topmost and click-through. This keeps it off the taskbar and out of Alt+Tab."""
        handle = wintypes.HWND(window)
        style = user32.GetWindowLongW(handle, GWL_EXSTYLE)
        user32.SetWindowLongW(handle, GWL_EXSTYLE, style & ~WS_EX_APPWINDOW | WS_EX_TOOLWINDOW)
        set_opacity(window, 255)  # a layered window is not drawn until its attributes have been set
        on = wintypes.BOOL(True)  # fading out, it would show an old picture
        dwmapi.DwmSetWindowAttribute(handle, DWMWA_TRANSITIONS_FORCEDISABLED, ctypes.byref(on), ctypes.sizeof(on))

    def room_for(self, region: Region) -> Region:
        """Drivers give a monitor over to an OpenGL window of just its size (libsdl-org/SDL#12791), so a row is left."""
        fills = any(region == each.region for each in self.monitors())
        return region._replace(height=region.height - 1) if fills else region

    def pointer(self) -> tuple[int, int]:
        point = wintypes.POINT()
        user32.GetCursorPos(ctypes.byref(point))
        return point.x, point.y

    def open_keyboard(self) -> Keyboard:
        return WindowsKeyboard()

    def close(self) -> None:
        while self._captures:
            self._captures.popitem()[1].close()
        self._mosaic = Mosaic()


def set_opacity(window: int, alpha: int) -> None:
    user32.SetLayeredWindowAttributes(wintypes.HWND(window), 0, alpha, LWA_ALPHA)
