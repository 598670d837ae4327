"""The top-level windows of all programs, and which of them hide from capture."""

import ctypes
import sys
from collections.abc import Container
from ctypes import wintypes

assert sys.platform == "win32"

from rehue.desktop.protected import Pane
from rehue.regions import Region

# From winuser.h and dwmapi.h.
GWL_EXSTYLE, WS_EX_TRANSPARENT, WS_EX_LAYERED = -20, 0x20, 0x80000
WS_CAPTION, GWL_STYLE = 0xC00000, -16
DWMWA_EXTENDED_FRAME_BOUNDS, DWMWA_CLOAKED = 9, 14

user32, dwmapi = ctypes.WinDLL("user32"), ctypes.WinDLL("dwmapi")
WindowCallback = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)


def region_of(box: wintypes.RECT) -> Region:
    return Region.between((box.left, box.top), (box.right, box.bottom))


def list_panes(covers: Container[int]) -> list[Pane]:
    """Top first. Empty if none hides, which is quick to tell."""
    hides: dict[int, bool] = {}

    def add(window: int, _: int) -> bool:
        if user32.IsWindowVisible(wintypes.HWND(window)) and window not in covers:
            hides[window] = hides_from_capture(window)
        return True

    user32.EnumWindows(WindowCallback(add), 0)
    return [pane for each in hides.items() if (pane := _pane_of(*each))] if any(hides.values()) else []


def hides_from_capture(window: int) -> bool:
    affinity = wintypes.DWORD()
    return bool(user32.GetWindowDisplayAffinity(wintypes.HWND(window), ctypes.byref(affinity)) and affinity.value)


def _pane_of(window: int, hides: bool) -> Pane | None:
    handle, box, cloaked = wintypes.HWND(window), wintypes.RECT(), wintypes.DWORD()
    dwmapi.DwmGetWindowAttribute(handle, DWMWA_CLOAKED, ctypes.byref(cloaked), ctypes.sizeof(cloaked))
    if cloaked.value or user32.IsIconic(handle):  # a cloaked one is on another virtual desktop
        return None
    # Unlike the window's own box, this one has no unseen border.
    if dwmapi.DwmGetWindowAttribute(handle, DWMWA_EXTENDED_FRAME_BOUNDS, ctypes.byref(box), ctypes.sizeof(box)):
        user32.GetWindowRect(handle, ctypes.byref(box))
    extras = user32.GetWindowLongW(handle, GWL_EXSTYLE)
    is_titled = user32.GetWindowLongW(handle, GWL_STYLE) & WS_CAPTION == WS_CAPTION  # others may be of any shape
    is_opaque = is_titled and not extras & (WS_EX_LAYERED | WS_EX_TRANSPARENT)
    return Pane(region_of(box), hides, is_opaque, is_floating=bool(extras & WS_EX_TRANSPARENT))
