"""Windows and macOS, through pystray."""

import sys
import textwrap
import threading

import pystray

from rehue.desktop.icon import icon
from rehue.desktop.tray.base import Entry, Tray

SIDE = 64
LONGEST_TITLE = 127  # Windows takes no more


class NativeTray(Tray):
    def __init__(self) -> None:
        super().__init__()
        self._icon = pystray.Icon("rehue", *self._icon_and_title(), pystray.Menu(*map(self._item_for, self.menu)))
        self._is_ready = threading.Event()
        if sys.platform == "darwin":  # AppKit wants the main thread, whose events glfw passes on
            self._icon.run_detached(lambda _: None)
            self._show()
        else:
            threading.Thread(target=self._icon.run, args=[self._show], name="rehue-tray", daemon=True).start()

    def _item_for(self, entry: Entry) -> object:
        return pystray.MenuItem(
            lambda _: self.menu[entry],
            lambda: self._chosen.append(entry),
            default=entry == "toggle",
            enabled=lambda _: self.offers(entry),
        )

    def _icon_and_title(self) -> tuple[object, str]:
        return icon(SIDE, self.status.phase), textwrap.shorten(self.title, LONGEST_TITLE, placeholder="...")

    def _show(self, *_: object) -> None:
        self._icon.visible = True
        self._is_ready.set()

    def _redraw(self) -> None:
        self._icon.icon, self._icon.title = self._icon_and_title()
        self._icon.update_menu()

    def close(self) -> None:
        if self._is_ready.wait(1):
            self._icon.visible = False
            if sys.platform != "darwin":  # there it would stop glfw's application
                self._icon.stop()
