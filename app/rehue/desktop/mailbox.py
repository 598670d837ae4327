"""Lets one process hold a role, such as the overlay's, and others hand their requests to it.

It is a folder that only this user can open, with a lock that the system frees when its holder dies. Unlike a socket
or a named pipe, that is the same on every system, has no limit on its path, and takes requests during a slow start.
"""

import json
import math
import os
import platform
import re
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import platformdirs
from filelock import FileLock

from rehue.desktop import is_wayland
from rehue.errors import RehueError, UsageError

Message = dict[str, Any]
TIMEOUT = 20.0
"""An older request has been given up."""
POLL_SECONDS = 0.1
CONFIRM_SECONDS, UNCONFIRMED_SECONDS = 0.5, 2.0
WRITE_TRIES, RETRY_SECONDS = 3, 0.005
NO_ANSWER = "Rehue is running already, but does not answer. End it, or log out and in again."
DEFERRED: Message = {"deferred": True}
"""The answer while the holder is `away`."""


def _folder_for(role: str) -> Path:
    """Each display has its own, and so has each computer that shares the home folder."""
    if runtime := os.environ.get("XDG_RUNTIME_DIR"):
        base = Path(runtime, "rehue")
    else:
        base = platformdirs.user_state_path("rehue", appauthor=False) / platform.node().partition(".")[0]
    display = "" if is_wayland() else re.sub(r"\.\d+$", "", os.environ.get("DISPLAY", "")).rpartition(":")[2]
    return base / f"{role}{display}"


class Mailbox:
    def __init__(self, role: str):
        self._folder = _folder_for(role)
        self._lock = FileLock(self._folder / "lock", timeout=0, mode=0o600)
        self._state_path, self._away_path = self._folder / "state.json", self._folder / "away.json"
        self._served_at, self._left_at = 0.0, math.inf
        self._confirmed_at = 0.0

    def claim(self, request: Message) -> bool:
        """Take the role until `close`. False if another process has it, and has taken the request."""
        while not self._try_lock():
            if self.ask(request) is not None:
                return False
        _remove(self._state_path, self._away_path, *self._folder.glob("*.reply"))
        return True

    def close(self) -> None:
        if self._lock.is_locked:
            _remove(self._state_path, *self._folder.glob("*.request"))
            self._lock.release()

    @contextmanager
    def away(self) -> Iterator[None]:
        """For the holder, while another window holds up its loop. Requests are kept, and nobody waits for them."""
        self._left_at = min(self._left_at, time.time())
        _write(self._away_path, {})
        try:
            yield
        finally:
            _remove(self._away_path)

    def serve(self, answer: Callable[[Message], Message]) -> bool:
        """For the holder, on every turn of its loop. Returns whether there was a request."""
        if time.monotonic() - self._served_at < POLL_SECONDS:
            return False
        self._served_at, served = time.monotonic(), False
        oldest, self._left_at = min(time.time(), self._left_at) - TIMEOUT, math.inf
        for path in sorted(self._folder.glob("*.request")):
            envelope = _read(path)
            _remove(path)
            if envelope and envelope["sent"] > oldest:
                try:
                    reply = answer(envelope["request"])
                except RehueError as error:
                    reply = {"error": str(error), "usage": isinstance(error, UsageError)}
                if envelope["awaited"]:
                    _write(path.with_suffix(".reply"), reply)
                served = True
        return served

    def publish(self, state: Message) -> None:
        _write(self._state_path, state)

    def confirm(self) -> None:
        """For the holder, on every turn of its loop: the published state still holds."""
        if abs((now := time.time()) - self._confirmed_at) > CONFIRM_SECONDS:
            self._confirmed_at = now
            with suppress(OSError):
                os.utime(self._state_path, (now, now))

    @property
    def is_unconfirmed(self) -> bool:
        """The holder has stalled, if it is one that confirms."""
        with suppress(OSError):
            return time.time() - self._state_path.stat().st_mtime > UNCONFIRMED_SECONDS
        return False

    def state(self) -> Message | None:
        """What a living holder last published."""
        return (state := _read(self._state_path)) and (state if self.is_held() else None)

    def is_held(self) -> bool:
        """By another process."""
        if free := self._try_lock():
            self._lock.release()
        return not free

    def post(self, request: Message, *, awaited: bool = False) -> Path:
        path = self._folder / f"{time.time_ns()}-{secrets.token_hex(4)}.request"
        _write(path, {"request": request, "sent": time.time(), "awaited": awaited})
        return path

    def ask(self, request: Message) -> Message | None:
        """The holder's answer, or None if there is no holder."""
        if not self.is_held():
            return None
        path, deadline = self.post(request, awaited=True), time.monotonic() + TIMEOUT
        reply = None
        try:
            while (reply := _read(path.with_suffix(".reply"))) is None and self.is_held():
                if self._away_path.exists() and path.exists():
                    reply = DEFERRED
                    break
                if time.monotonic() > deadline:
                    raise RehueError(NO_ANSWER)
                time.sleep(POLL_SECONDS / 4)
        finally:
            if reply is not DEFERRED:
                _remove(path, path.with_suffix(".reply"))
        if reply and "error" in reply:
            raise (UsageError if reply["usage"] else RehueError)(reply["error"])
        return reply

    def _try_lock(self) -> bool:
        try:
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
            self._lock.acquire()
        except TimeoutError:
            return False
        except (OSError, NotImplementedError):  # Rehue still runs where it cannot write or lock, only unreachable
            pass
        return True


def _write(path: Path, message: Message) -> None:
    partial = path.with_suffix(".part")
    for _ in range(WRITE_TRIES):  # Windows replaces no file that is being read
        with suppress(OSError):
            partial.write_text(json.dumps(message))
            partial.replace(path)
            return
        time.sleep(RETRY_SECONDS)


def _read(path: Path) -> Message | None:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError):
        return None


def _remove(*paths: Path) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
