"""Whether the user has asked the system for dark windows."""

import os
import subprocess
import sys
from contextlib import suppress
from functools import cache
from typing import Any

from rehue.errors import RehueError

TIMEOUT = 0.5
PORTAL_PREFERS_DARK = 1  # a value of org.freedesktop.appearance's color-scheme


def prefers_dark() -> bool:
    """It may take a moment."""
    if sys.platform == "win32":
        import winreg

        path = r"Software\Microsoft\Windows\CurrentVersion\Themes\Personalize"
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, path) as key:
            return winreg.QueryValueEx(key, "AppsUseLightTheme")[0] == 0
        return False
    if sys.platform == "darwin":
        from AppKit import NSUserDefaults

        return NSUserDefaults.standardUserDefaults().stringForKey_("AppleInterfaceStyle") == "Dark"
    if theme := os.environ.get("GTK_THEME"):
        return "dark" in theme.lower()
    scheme = _portal_scheme()
    return _has_dark_gtk_theme() if scheme is None else scheme == PORTAL_PREFERS_DARK


def _portal_scheme() -> Any:
    from jeepney import new_method_call

    from rehue.desktop.session_bus import call, connect, portal

    question = new_method_call(portal("Settings"), "Read", "ss", ("org.freedesktop.appearance", "color-scheme"))
    with suppress(RehueError, OSError), connect() as bus:
        answer = call(bus, question, TIMEOUT)
        while isinstance(answer, tuple):  # a variant within a variant
            answer = answer[-1]
        return answer
    return None


@cache
def _has_dark_gtk_theme() -> bool:
    """For a desktop without the portal. It takes a process, so it is asked once."""
    command = "gsettings", "list-recursively", "org.gnome.desktop.interface"
    with suppress(OSError, subprocess.TimeoutExpired):
        lines = subprocess.run(command, capture_output=True, timeout=TIMEOUT).stdout.lower().splitlines()
        return any(b"dark" in line for line in lines if b" color-scheme " in line or b" gtk-theme " in line)
    return False
