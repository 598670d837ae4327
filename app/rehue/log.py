"""The log, which all of a user's Rehue processes share. Nothing is written before `start`.

Windows cannot rename a file that another process has open, so no file is ever renamed, or kept open. When
`rehue-7.log` is full, lines go to `rehue-8.log`, and `rehue-6.log` is deleted. Two processes that find a file full both
go on to the same one.
"""

import logging
import os
import re
import shutil
import sys
import threading
from contextlib import AbstractContextManager, nullcontext, suppress
from pathlib import Path
from types import TracebackType

import platformdirs

from rehue.errors import RehueError, message_for

MAX_FILE_BYTES, KEPT_FILES = 128_000, 2
MAX_ENTRY_CHARACTERS = 6000
LOCK_SECONDS = 1.0
INDENT = "    "
"""Before all but the first line of an entry."""
PIXELS = re.compile(
    r"""
      \#[0-9a-fA-F]{6}\b                                         # a color
    | \(\d{1,3}(,\ \d{1,3}){2,3}\)                               # its channels
    | \[[\[\s]*(-?\d[-+.e\d]*[,\s]+){2}[-+.,e\d\s\[\]]*\]        # an array
    | (?<![^\s(\[=])b('(\\.|[^'\\\n])*'|"(\\.|[^"\\\n])*")       # bytes
    """,
    re.VERBOSE,
)
"""What a library's error may quote of a picture."""

_logger = logging.getLogger("rehue")
_logger.disabled = True


def start(version: str, command: str) -> None:
    """For a program's entry point. Its other arguments are left out, since they name the user's files."""
    handler = _SharedFiles()
    handler.setFormatter(logging.Formatter("%(asctime)s %(process)d %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    _logger.addHandler(handler)
    _logger.setLevel(logging.INFO)
    _logger.disabled = _logger.propagate = False
    _log_uncaught()
    info(f"Rehue {version} starts: {command}")


def info(words: str) -> None:
    _logger.info(words)


def error(words: str) -> None:
    _logger.error(words)


def exception(failure: Exception) -> None:
    """As the user is told of it. A bug comes with its traceback."""
    _logger.error(message_for(failure), exc_info=None if isinstance(failure, RehueError) else failure)


def folder() -> Path:
    return platformdirs.user_log_path("rehue", appauthor=False)


def last_errors(count: int) -> list[str]:
    """Of any process, oldest first. Of one that was repeated, only the last."""
    text = ""
    for number in _numbers():
        with suppress(OSError):
            text += _path_of(number).read_text("utf-8", "replace")
    latest: dict[str, str] = {}
    for found in re.finditer(rf"^\S+ \S+ \d+ ERROR (.*(\n{INDENT}.*)*)", text, re.MULTILINE):
        latest.pop(found[1], None)
        latest[found[1]] = found[0]
    return list(latest.values())[-count:]


def delete() -> None:
    """This process writes no more."""
    _logger.disabled = True
    shutil.rmtree(folder(), ignore_errors=True)
    if folder().parent.name == "rehue":
        with suppress(OSError):  # it holds more, such as the settings
            folder().parent.rmdir()


def redacted(text: str) -> str:
    """Without pixels, and with ~ for the home folder, whose name is often the user's."""
    for home in Path.home(), Path.home().resolve():
        if home.name:
            spelled = r"[\\/]+".join(map(re.escape, re.split(r"[\\/]", str(home))))  # a repr doubles backslashes
            text = re.sub(rf"(?<!\w){spelled}(?![\w-])", "~", text, flags=re.IGNORECASE)
    return PIXELS.sub("<data>", text)


class _SharedFiles(logging.Handler):
    _last: object = None

    def emit(self, record: logging.LogRecord) -> None:
        last, self._last = self._last, (record.levelno, record.msg)
        if record.msg and self._last != last:  # a loop may fail in the same way on every turn
            with suppress(Exception):  # a log that cannot be written is no reason to trouble the user
                _append(f"\n{INDENT}".join(_shortened(redacted(self.format(record))).splitlines()))


def _shortened(entry: str) -> str:
    half = MAX_ENTRY_CHARACTERS // 2
    return entry if len(entry) <= MAX_ENTRY_CHARACTERS else f"{entry[:half]}\n...\n{entry[-half:]}"


def _append(entry: str) -> None:
    folder().mkdir(0o700, parents=True, exist_ok=True)
    numbers = _numbers()
    current = max(numbers, default=1)
    if numbers and _path_of(current).stat().st_size >= MAX_FILE_BYTES:
        current += 1
    with _append_lock(), _path_of(current).open("ab", buffering=0) as file:  # one write, so that entries never mix
        file.write(f"{entry}\n".encode(errors="backslashreplace"))
    for number in numbers:
        if number <= current - KEPT_FILES:
            with suppress(OSError):  # if it is open on Windows, a later entry deletes it
                _path_of(number).unlink()


def _append_lock() -> AbstractContextManager[object]:
    """On Windows an append is a seek and a write, and another process could write between them."""
    if sys.platform != "win32":
        return nullcontext()
    from filelock import FileLock

    return FileLock(folder() / "lock", timeout=LOCK_SECONDS)


def _path_of(number: int) -> Path:
    return folder() / f"rehue-{number}.log"


def _numbers() -> list[int]:
    try:
        names = os.listdir(folder())  # noqa: PTH208
    except OSError:
        return []
    return sorted(int(found[1]) for name in names if (found := re.fullmatch(r"rehue-([1-9][0-9]*)\.log", name)))


def _log_uncaught() -> None:
    """Python's own hooks still print them."""
    in_main, in_thread, in_callback = sys.excepthook, threading.excepthook, sys.unraisablehook

    def note(failure: BaseException | None) -> None:
        if isinstance(failure, Exception):  # the others ask to stop
            exception(failure)

    def main_hook(kind: type[BaseException], failure: BaseException, trace: TracebackType | None) -> None:
        note(failure)
        in_main(kind, failure, trace)

    def thread_hook(details: threading.ExceptHookArgs) -> None:
        note(details.exc_value)
        in_thread(details)

    def callback_hook(details: "sys.UnraisableHookArgs") -> None:
        note(details.exc_value)
        in_callback(details)

    sys.excepthook, threading.excepthook, sys.unraisablehook = main_hook, thread_hook, callback_hook
