"""Plain lines on the terminal."""

import sys
from collections.abc import Sequence

from rehue import log


def printable(text: str) -> str:
    """A file name may hold control characters, which a terminal would obey."""
    return "".join(each if each.isprintable() or each == "\n" else ascii(each)[1:-1] for each in text)


def say(message: str) -> None:
    log.info(message)
    to_stderr(message)


def to_stderr(message: str) -> bool:
    """Without logging it. False if there is no console, or the program that started this one has gone."""
    if sys.stderr is None:
        return False
    try:
        print(f"rehue: {printable(message)}", file=sys.stderr, flush=True)
    except OSError:
        return False
    return True


def debugging() -> bool:
    return "--debug" in sys.argv


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """The first column is set left, and the others right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *cells in rows:
        print("  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]))
