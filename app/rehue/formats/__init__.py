"""Reading and writing files, and their limits."""

from collections.abc import Iterable

from rehue.errors import Notify

MAX_NAMED = 30


class BadDataError(Exception):
    """A file's data breaks its format's rules. The message says how."""


def listed(names: Iterable[str]) -> str:
    named = list(dict.fromkeys(names))
    if len(named) > MAX_NAMED:
        named[MAX_NAMED:] = [f"and {len(named) - MAX_NAMED} more"]
    return ", ".join(named)


def report_losses(names: Iterable[str], notify: Notify) -> None:
    if losses := listed(names):
        notify(f"Left out of the output: {losses}.")
