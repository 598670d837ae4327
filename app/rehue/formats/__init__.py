"""Reading and writing files, and their limits."""

from collections.abc import Iterable

from rehue.errors import Notify

MOST_NAMED = 30


class BadDataError(Exception):
    """A file's data breaks its format's rules. The message says how."""


def listed(names: Iterable[str]) -> str:
    named = list(dict.fromkeys(names))
    return ", ".join(named[:MOST_NAMED]) + (f", and {len(named) - MOST_NAMED} more" if len(named) > MOST_NAMED else "")


def name_losses(names: Iterable[str], notify: Notify) -> None:
    if losses := listed(names):
        notify(f"Left out of the output: {losses}.")
