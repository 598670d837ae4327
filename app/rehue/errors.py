"""Failures that a user can act on. A message names the cause, then the way out."""


class RehueError(Exception):
    """Rehue could not do what was asked."""


class UsageError(RehueError, ValueError):
    """The request itself is wrong: a bad value, a bad name."""


def cause_of(error: BaseException) -> str:
    """The plain words of a system or library error, without its number and file name."""
    return str(getattr(error, "strerror", None) or error or type(error).__name__).rstrip(".")
