"""Failures that a user can act on. A message names the cause, then the way out."""

from collections.abc import Callable

Notify = Callable[[str], None]
"""Tells the user of something that is no failure."""


class RehueError(Exception):
    """Rehue could not do what was asked."""


class UsageError(RehueError, ValueError):
    """The request itself is wrong: a bad value, a bad name."""


def cause_of(error: BaseException) -> str:
    """The plain words of a system or library error, without its number and file name."""
    return str(getattr(error, "strerror", None) or error).rstrip(".") or type(error).__name__


def message_for(error: Exception) -> str:
    """Any other error than Rehue's own is a bug, and is called one."""
    if isinstance(error, RehueError):
        return str(error)
    if isinstance(error, MemoryError):
        return "Out of memory. Close other programs, or scale the input down."
    return f"Unexpected {type(error).__name__}: {cause_of(error)}. Please report this, with `rehue doctor --report`."


def quietly(_notice: str) -> None:
    """A `Notify` that tells nobody."""
