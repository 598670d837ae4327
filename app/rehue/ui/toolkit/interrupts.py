"""Rescues Ctrl+C and SIGTERM from glfw's callbacks.

Python handles a signal in the next Python code that runs. While glfw waits, that is a callback, and ctypes can only
report an exception from one, and go on.
"""

import sys

_lost: list[BaseException] = []


def watch() -> None:
    report = sys.unraisablehook

    def keep(unraisable: "sys.UnraisableHookArgs") -> None:
        if unraisable.exc_value and not isinstance(unraisable.exc_value, Exception):
            _lost.append(unraisable.exc_value)
        else:
            report(unraisable)

    sys.unraisablehook = keep


def raise_lost() -> None:
    if _lost:
        raise _lost.pop()
