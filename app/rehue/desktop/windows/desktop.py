"""Windows: monitors and floating windows. Both ways of capture skip a window whose display affinity excludes it."""

import ctypes
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from ctypes import wintypes

assert sys.platform == "win32"

import winreg

from rehue.desktop.base import Patch
from rehue.desktop.keyboard import Keyboard
from rehue.desktop.mosaic import Feed, MosaicDesktop
from rehue.desktop.protected import Pane
from rehue.desktop.windows.capture import Capture
from rehue.desktop.windows.keyboard import WindowsKeyboard
from rehue.desktop.windows.panes import GWL_EXSTYLE, list_panes, region_of
from rehue.regions import Monitor, Region

# From winuser.h and dwmapi.h.
WDA_EXCLUDEFROMCAPTURE, FIRST_BUILD_WITH_IT = 0x11, 19041
WS_EX_TOOLWINDOW, WS_EX_APPWINDOW = 0x80, 0x40000
HWND_TOPMOST, SWP_NOSIZE_NOMOVE_NOACTIVATE = wintypes.HWND(-1), 0x13
PER_MONITOR_AWARE_V2 = wintypes.HANDLE(-4)
LWA_ALPHA, MONITORINFOF_PRIMARY = 2, 1
DWMWA_TRANSITIONS_FORCEDISABLED = 3
GUI_INMOVESIZE, GUI_INMENUMODE, RGN_OR = 2, 4, 2

HELD_MILLISECONDS = 50
COLOR_FILTER_KEY = r"Software\Microsoft\ColorFiltering"
COLOR_FILTER = (
    "Windows' own color filter is on, and is applied twice beneath Rehue. "
    "Turn it off in Settings > Accessibility > Color filters."
)

user32, gdi32, dwmapi, kernel32 = map(ctypes.WinDLL, ("user32", "gdi32", "dwmapi", "kernel32"))
gdi32.CreateRectRgn.restype, user32.SetTimer.restype = wintypes.HRGN, ctypes.c_size_t
TimerCallback = ctypes.WINFUNCTYPE(None, wintypes.HWND, wintypes.UINT, ctypes.c_size_t, wintypes.DWORD)
MonitorCallback = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HMONITOR, wintypes.HDC, wintypes.LPRECT, wintypes.LPARAM)


class MonitorInfo(ctypes.Structure):
    _fields_ = (
        ("size", wintypes.DWORD),
        ("area", wintypes.RECT),
        ("work_area", wintypes.RECT),
        ("flags", wintypes.DWORD),
        ("device", wintypes.WCHAR * 32),
    )


class GuiThreadInfo(ctypes.Structure):
    _fields_ = (
        ("size", wintypes.DWORD),
        ("flags", wintypes.DWORD),
        ("windows", wintypes.HWND * 6),
        ("caret", wintypes.RECT),
    )


class WindowsDesktop(MosaicDesktop):
    def __init__(self) -> None:
        super().__init__()
        user32.SetProcessDpiAwarenessContext(PER_MONITOR_AWARE_V2)  # coordinates are then real pixels

    def monitors(self) -> list[Monitor]:
        found = []

        def add(handle: int, *_: object) -> bool:
            info = MonitorInfo(size=ctypes.sizeof(MonitorInfo))
            if user32.GetMonitorInfoW(wintypes.HMONITOR(handle), ctypes.byref(info)):
                found.append((not info.flags & MONITORINFOF_PRIMARY, region_of(info.area), info.device))
            return True

        user32.EnumDisplayMonitors(None, None, MonitorCallback(add), 0)
        return [Monitor(name, region) for _, region, name in sorted(found)]

    def open_feed(self, monitor: Monitor, news: threading.Event) -> Feed:
        return Capture(monitor, news)

    def panes(self) -> list[Pane]:
        return list_panes(self._on_top)

    def patches(self, region: Region) -> list[Patch] | None:
        patches = super().patches(region)
        for window in self._on_top if patches != [] else ():  # a menu is topmost too, and newer
            user32.SetWindowPos(wintypes.HWND(window), HWND_TOPMOST, 0, 0, 0, 0, SWP_NOSIZE_NOMOVE_NOACTIVATE)
        return patches

    def caveats(self) -> list[str]:
        """Of the monitors that were last grabbed."""
        found = [caveat for each in self._feeds.values() if isinstance(each, Capture) for caveat in each.caveats()]
        return list(dict.fromkeys(found + super().caveats()))

    def interference(self) -> str:
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, COLOR_FILTER_KEY) as key:
            if winreg.QueryValueEx(key, "Active")[0]:
                return COLOR_FILTER
        return ""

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

    def set_outline(self, window: int, parts: Sequence[Region] | None) -> None:
        outline = None if parts is None else wintypes.HRGN(gdi32.CreateRectRgn(0, 0, 0, 0))
        for part in parts or ():
            piece = wintypes.HRGN(gdi32.CreateRectRgn(part.x, part.y, part.right, part.bottom))
            gdi32.CombineRgn(outline, outline, piece, RGN_OR)
            gdi32.DeleteObject(piece)
        user32.SetWindowRgn(wintypes.HWND(window), outline, True)  # which takes the outline over

    @contextmanager
    def when_held(self, hide: Callable[[], None]) -> Iterator[None]:
        """Windows moves a window, and shows its menu, in loops of its own. Timers still run in those."""

        def check(*_: object) -> None:
            info = GuiThreadInfo(size=ctypes.sizeof(GuiThreadInfo))
            user32.GetGUIThreadInfo(kernel32.GetCurrentThreadId(), ctypes.byref(info))
            if info.flags & (GUI_INMOVESIZE | GUI_INMENUMODE):
                hide()

        callback = TimerCallback(check)  # it must outlive the timer
        timer = user32.SetTimer(None, ctypes.c_size_t(0), HELD_MILLISECONDS, callback)
        try:
            yield
        finally:
            user32.KillTimer(None, ctypes.c_size_t(timer))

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


def set_opacity(window: int, alpha: int) -> None:
    user32.SetLayeredWindowAttributes(wintypes.HWND(window), 0, alpha, LWA_ALPHA)
