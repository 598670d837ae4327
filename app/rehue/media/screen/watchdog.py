"""Hides the overlay when its frames stop. It is a process of its own, since a stalled one can do nothing.

A crash needs no watchdog: the window dies with its process.
"""

import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

PATIENCE = 1.0
BEAT_SECONDS = 0.1
SHOWN, HIDDEN = b"1", b"0"


class Watchdog:
    def __init__(self, window: int):
        # A session of its own, so that Ctrl-Z does not stop it too. -P keeps the current folder off the path.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(window)],
            stdin=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
        )
        self._state, self._sent_at = HIDDEN, 0.0

    def beat(self, *, shown: bool) -> None:
        """Say that the overlay is up to date."""
        now, state = time.monotonic(), SHOWN if shown else HIDDEN
        if state != self._state or now - self._sent_at > BEAT_SECONDS:
            self._state, self._sent_at = state, now
            assert self._process.stdin
            with suppress(OSError):
                self._process.stdin.write(state)

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()


def watch(set_stalled: Callable[[bool], None]) -> None:
    """`set_stalled(False)` comes only after a stall, and only if the overlay then wants to be seen."""
    beats: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        while data := os.read(0, 64):
            beats.put(data[-1:])
        beats.put(b"")

    threading.Thread(target=listen, daemon=True).start()
    state, stalled = HIDDEN, False
    while state:
        try:
            state = beats.get(timeout=PATIENCE)
        except queue.Empty:
            if state == SHOWN and not stalled:
                set_stalled(stalled := True)
        else:
            if state == SHOWN and stalled:
                set_stalled(stalled := False)


if __name__ == "__main__":
    if sys.platform == "win32":
        from rehue.media.screen.windows import stall_handler
    elif sys.platform == "darwin":
        from rehue.media.screen.macos import stall_handler
    else:
        from rehue.media.screen.x11.desktop import stall_handler
    with suppress(Exception):  # the overlay's own process reports a lost display
        watch(stall_handler(int(sys.argv[1])))
