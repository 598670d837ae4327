"""A session of the desktop portal's ScreenCast interface.

pipewire-capture can open one too, but it cannot be interrupted, and never hears that the session has closed.
"""

from collections import deque
from contextlib import ExitStack, suppress
from typing import Any

from jeepney import DBusErrorResponse, HeaderFields, MatchRule, Properties, new_method_call
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

from rehue.desktop.session_bus import PORTAL, portal
from rehue.errors import RehueError, cause_of

SCREEN_CAST = portal("ScreenCast")
WINDOW, EMBEDDED_CURSOR = 2, 2
SUCCESS, CANCELED = 0, 1
TIMEOUT = 30
NO_PORTAL = "The screen-sharing portal does not answer. Install xdg-desktop-portal and your desktop's back end for it."
NO_WINDOWS = "This desktop's portal cannot share a single window. Use an X11 session, or GNOME or KDE."
NOT_CHOSEN = "No window was chosen. Try again, and pick one in the dialog."
ADVICE = (
    "Run `systemctl --user restart pipewire wireplumber xdg-desktop-portal`, or log out and in, and try again.\n"
    "If it stays, check that your desktop's own portal is installed, such as xdg-desktop-portal-gnome or -kde."
)


class ScreenCast:
    """Raises if there is no portal that shares windows."""

    def __init__(self) -> None:
        self._closings: deque[Any] = deque()
        with ExitStack() as until_ready:
            try:
                self._bus = until_ready.enter_context(open_dbus_connection(enable_fds=True))
                kinds = self._property("AvailableSourceTypes")
            except (KeyError, OSError, RuntimeError, ValueError, DBusErrorResponse) as error:
                raise RehueError(NO_PORTAL) from error
            if not kinds & WINDOW:
                raise RehueError(NO_WINDOWS if kinds else NO_PORTAL)
            until_ready.pop_all()
        self._bus.filter(MatchRule(interface=f"{PORTAL}.Session", member="Closed"), queue=self._closings)

    def choose_window(self) -> tuple[int, int]:
        """Shows the desktop's dialog. Returns a descriptor for PipeWire, which the caller closes, and the node."""
        try:
            session = self._request("CreateSession", "", session_handle_token=("s", "rehue"))["session_handle"][1]
            has_cursor = self._property("AvailableCursorModes") & EMBEDDED_CURSOR
            cursor = {"cursor_mode": ("u", EMBEDDED_CURSOR)} if has_cursor else {}
            self._request("SelectSources", "o", session, types=("u", WINDOW), **cursor)
            if not (streams := self._request("Start", "os", session, "").get("streams", ("", []))[1]):
                raise RehueError(NOT_CHOSEN)
            remote = self._call(new_method_call(SCREEN_CAST, "OpenPipeWireRemote", "oa{sv}", (session, {})))
        except (OSError, DBusErrorResponse) as error:
            raise RehueError(f"The portal could not share a window: {cause_of(error)}.\n{ADVICE}") from error
        return remote.to_raw_fd(), streams[0][0]

    @property
    def has_ended(self) -> bool:
        """The window was closed, or the user stopped the sharing. It never waits."""
        try:
            with suppress(TimeoutError):
                while not self._closings:
                    self._bus.recv_messages(timeout=0)
        except OSError:
            return True
        return bool(self._closings)

    def close(self) -> None:
        """The portal ends the session, and its dialog, of a client that has gone."""
        self._bus.close()

    def _request(self, method: str, signature: str, *arguments: str, **options: tuple[str, object]) -> Any:
        """The result comes later, as a signal to this client alone."""
        call = new_method_call(SCREEN_CAST, method, signature + "a{sv}", (*arguments, options))
        with self._bus.filter(MatchRule(interface=f"{PORTAL}.Request", member="Response"), bufsize=8) as responses:
            request = self._call(call)
            while (response := self._bus.recv_until_filtered(responses)).header.fields[HeaderFields.path] != request:
                pass
        outcome, results = response.body
        if outcome == CANCELED:
            raise RehueError(NOT_CHOSEN)
        if outcome != SUCCESS:
            raise RehueError(f"The portal could not share a window: its step {method} failed.\n{ADVICE}")
        return results

    def _property(self, name: str) -> int:
        return self._call(Properties(SCREEN_CAST).get(name))[1]

    def _call(self, message: Any) -> Any:
        return unwrap_msg(self._bus.send_and_get_reply(message, timeout=TIMEOUT))[0]
