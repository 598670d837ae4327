"""The link between `rehue overlay` and the Rehue that the extension starts for it. No pixel travels here.

The command only passes on its request, prints what it is told, and shows that it is still awake.
"""

import os
import signal
import socket
import threading
import time
from contextlib import closing
from dataclasses import asdict
from typing import NamedTuple

from rehue.desktop.gnome import extension
from rehue.desktop.gnome.channel import Channel
from rehue.desktop.places import LAST, Wanted, place_from
from rehue.errors import Notify, RehueError, UsageError, cause_of
from rehue.settings import Settings

SHELL_FD, CALLER_FD = 3, 4  # as in assets/gnome/extension.js
BEAT_SECONDS, STALL_SECONDS = 0.25, 1.3
DRAIN_SECONDS, CLEAN_UP_SECONDS = 3.0, 8.0
CRASHED = "The overlay ended unexpectedly. `journalctl --user -e` may tell why; please report it."


class Request(NamedTuple):
    settings: Settings
    wanted: Wanted
    with_panel: bool


def call_overlay(request: Request, say: Notify) -> None:
    """Returns when the overlay ends."""
    extension.check_ready()
    with closing(socket.socket(extension.UNIX)) as connection:
        try:
            connection.connect(str(extension.socket_path()))
        except OSError as error:
            raise RehueError(f"Rehue's extension does not answer ({cause_of(error)}). Log out and in again.") from error
        channel = Channel(connection)
        channel.send("overlay", settings=asdict(request.settings), wanted=request.wanted, with_panel=request.with_panel)
        threading.Thread(target=_send_heartbeats, args=[channel], daemon=True).start()
        try:
            _relay(channel, say)
        except Exception:
            raise
        except BaseException:  # a signal: the overlay may still have a recording to tell of
            channel.hang_up()
            connection.settimeout(DRAIN_SECONDS)
            while (message := channel.receive()) and message["kind"] == "notice":
                say(message["text"])
            raise


def _send_heartbeats(channel: Channel) -> None:
    while True:
        time.sleep(BEAT_SECONDS)
        channel.send("beat")


def _relay(channel: Channel, say: Notify) -> None:
    while (message := channel.receive()) and message["kind"] == "notice":
        say(message["text"])
    if not message:
        raise RehueError(CRASHED)
    if message["kind"] == "failed":
        raise (UsageError if message.get("usage") else RehueError)(message["text"])


def inherited(descriptor: int) -> Channel:
    os.set_inheritable(descriptor, False)
    return Channel(socket.socket(fileno=descriptor))


class Caller:
    """The other end, which may be any program. When it goes, this process is interrupted."""

    def __init__(self, channel: Channel):
        self._channel = channel
        self._heard_at = time.monotonic()

    def request(self) -> Request:
        match self._channel.receive():
            case {"settings": dict(values), "wanted": wanted, "with_panel": bool(with_panel)} if (
                wanted in (None, LAST) or place_from(wanted) is not None
            ):
                if unknown := set(values) - set(asdict(Settings())):
                    raise UsageError(f"The overlay has no setting {min(unknown)!r}.")
                threading.Thread(target=self._listen, name="rehue-caller", daemon=True).start()
                return Request(Settings().changed(**values), LAST if wanted == LAST else place_from(wanted), with_panel)
        raise UsageError("That is no request for an overlay.")

    @property
    def is_stalled(self) -> bool:
        """As after Ctrl+Z."""
        return time.monotonic() - self._heard_at > STALL_SECONDS

    def say(self, text: str) -> None:
        self._channel.send("notice", text=text)

    def finish(self, error: RehueError | None = None) -> None:
        if error:
            self._channel.send("failed", text=str(error), usage=isinstance(error, UsageError))
        else:
            self._channel.send("done")

    def _listen(self) -> None:
        while self._channel.receive():
            self._heard_at = time.monotonic()
        for _ in range(2):  # Python drops an interruption that lands in a callback or a finalizer
            os.kill(os.getpid(), signal.SIGTERM)
            time.sleep(CLEAN_UP_SECONDS)
        os._exit(1)
