"""Linux has two kinds of tray, and pystray has a menu for neither without GTK's bindings."""

from contextlib import suppress

from rehue.desktop import is_wayland
from rehue.desktop.tray.base import Entry, Tray
from rehue.desktop.tray.notifier import StatusNotifier
from rehue.desktop.tray.xembed import DockedIcon
from rehue.errors import RehueError


class LinuxTray(Tray):
    """The older kind serves only while there is no newer one, since many panels are both."""

    def __init__(self) -> None:
        super().__init__()
        self._notifier: StatusNotifier | None = None
        self._docked = None if is_wayland() else DockedIcon(self, self._chosen.append)
        with suppress(RehueError):
            self._notifier = StatusNotifier(self, self._chosen.append)

    def take_choices(self) -> list[Entry]:
        if self._docked:
            self._docked.update(wanted=not (self._notifier and self._notifier.is_watched))
        return super().take_choices()

    def _redraw(self) -> None:
        for each in (self._notifier, self._docked):
            if each:
                each.redraw()

    def close(self) -> None:
        for each in (self._notifier, self._docked):
            if each:
                each.close()
