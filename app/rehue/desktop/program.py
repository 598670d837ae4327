"""Starts Rehue, or the file manager, with no terminal or console."""

import locale
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from rehue.errors import RehueError, cause_of

NO_TERMINAL = "--no-terminal"
FROZEN_NAME = "Rehue.exe"
PREFIX = "rehue: "
"""Each message on stderr begins so."""
MAX_CHARACTERS = 2000
USAGE_EXIT = 2
if sys.platform == "win32":
    DETACHED: dict[str, Any] = {"creationflags": subprocess.DETACHED_PROCESS}
else:
    DETACHED: dict[str, Any] = {"start_new_session": True}


def command(*arguments: str) -> list[str]:
    python = Path(sys.executable)
    if getattr(sys, "frozen", False):
        return [str(python.with_name(FROZEN_NAME)), *arguments]
    if (windowless := python.with_name("pythonw.exe")).exists():
        python = windowless
    return [str(python), "-P", "-m", "rehue", *arguments]  # -P keeps the current folder off the path


def _start(words: list[str], stderr: int) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(
            words, bufsize=0, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=stderr, **DETACHED
        )
    except OSError as error:
        raise RehueError(f"Cannot start {words[0]}: {cause_of(error)}. Check that it is installed.") from error


class Started:
    """Another Rehue, which may outlive this one. If it fails after that, it says so in a window of its own."""

    def __init__(self, *arguments: str):
        self._process = _start(command(*arguments), subprocess.PIPE)
        self._last_words = ""
        self._listener = threading.Thread(target=self._listen, name="rehue-started", daemon=True)
        self._listener.start()

    @property
    def exit_code(self) -> int | None:
        return self._process.poll()

    @property
    def failure(self) -> str | None:
        if not self.exit_code:
            return None
        self._listener.join(1)
        return self._last_words.strip() or "Rehue ended unexpectedly. Try again, and report it if that fails too."

    def _listen(self) -> None:
        assert self._process.stderr
        with self._process.stderr as lines:
            for line in lines:
                text = line.decode(locale.getencoding(), "replace").rstrip()
                earlier = "" if text.startswith(PREFIX) else self._last_words
                self._last_words = f"{earlier}\n{text.removeprefix(PREFIX)}"[-MAX_CHARACTERS:]


def show_folder(folder: Path) -> None:
    manager = {"win32": "explorer", "darwin": "open"}.get(sys.platform, "xdg-open")
    _start([manager, str(folder.absolute())], subprocess.DEVNULL)
