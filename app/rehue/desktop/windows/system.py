"""Windows 10 and later."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

assert sys.platform == "win32"

import winreg

from rehue.desktop.base import Desktop, Pulse
from rehue.desktop.host import System
from rehue.desktop.windows.desktop import WindowsDesktop, set_opacity

CONSENT = r"Software\Microsoft\Windows\CurrentVersion\CapabilityAccessManager\ConsentStore\webcam"
CAMERA_SWITCHES = (
    (winreg.HKEY_LOCAL_MACHINE, CONSENT),
    (winreg.HKEY_CURRENT_USER, CONSENT),
    (winreg.HKEY_CURRENT_USER, CONSENT + r"\NonPackaged"),
)


class Windows(System):
    camera_api = "CAP_DSHOW"  # Media Foundation can take 20 s to open a camera
    camera_advice = "Allow desktop apps in Settings > Privacy & security > Camera."
    overlay_notes = ("Start, notifications and the lock screen lie above it, and keep their usual colors.",)
    hiding_needs = "Windows 10 2004 or later"

    def open_desktop(self) -> Desktop:
        return WindowsDesktop()

    def stall_handler(self, window: int) -> Callable[[Pulse], None]:
        """Unlike hiding a window, making it clear needs no answer from its stalled thread."""
        return lambda pulse: set_opacity(window, 0 if pulse is Pulse.STALLED else 255)

    def offer_libraries(self) -> None:
        """imgui needs msvcp140.dll, which a clean system lacks. msvc-runtime puts it where nothing looks."""
        os.add_dll_directory(sys.prefix)

    def native_window(self, glfw: Any, handle: Any) -> int:
        return int(glfw.get_win32_window(handle))

    def forbids_camera(self, number: int) -> bool:
        for root, path in CAMERA_SWITCHES:
            with suppress(OSError), winreg.OpenKey(root, path) as key:
                if winreg.QueryValueEx(key, "Value")[0] == "Deny":
                    return True
        return False
