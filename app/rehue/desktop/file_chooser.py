"""The file dialog of Linux's desktop portal."""

import os
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote_to_bytes, urlsplit

from jeepney import MatchRule, new_method_call

from rehue.desktop import session_bus
from rehue.errors import RehueError

CHOOSER = session_bus.portal("FileChooser")


class FileChooser:
    def __init__(self, title: str, *, folder: bool, several: bool):
        self._bus = bus = session_bus.connect()
        response = MatchRule(type="signal", interface=f"{session_bus.PORTAL}.Request", member="Response")
        self._responses = bus.filter(response).queue
        options = {"directory": ("b", folder), "multiple": ("b", several)}
        try:
            session_bus.subscribe(bus, response)
            session_bus.call(bus, new_method_call(CHOOSER, "OpenFile", "ssa{sv}", ("", title, options)))
        except RehueError:
            self.close()
            raise

    def poll(self) -> list[Path] | None:
        with suppress(TimeoutError):
            failed, results = self._bus.recv_until_filtered(self._responses, timeout=0.001).body
            uris = [] if failed else results["uris"][1]
            return [Path(os.fsdecode(unquote_to_bytes(urlsplit(uri).path))) for uri in uris]
        return None

    def close(self) -> None:
        """The portal closes the dialog of a caller that has gone."""
        self._bus.close()
