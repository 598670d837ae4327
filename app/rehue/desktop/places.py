"""What the user chose to cover, and where that is among monitors that come, go and move."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Final, Literal, NamedTuple

from rehue.errors import UsageError
from rehue.regions import Monitor, Region, bounds, visible_part

ALL: Final = "all"
LAST: Final = "last"


class NamedMonitor(NamedTuple):
    """Numbers shift when a monitor is unplugged, so a choice goes by the name."""

    number: int
    name: str


Place = Region | NamedMonitor | int | Literal["all"]
Wanted = Place | Literal["last"] | None
"""What a start asks for: a place, the last start's place, or one that the user is yet to pick."""


def place_from(value: object) -> Place | None:
    """From its form in JSON. None if it is no place."""
    match value:
        case "all":
            return ALL
        case int(number) if not isinstance(number, bool):
            return number
        case [int(number), str(name)]:
            return NamedMonitor(number, name)
        case [int(x), int(y), int(width), int(height)] if width > 0 and height > 0:
            return Region(x, y, width, height)
    return None


def pinned(place: Place, monitors: Sequence[Monitor]) -> Place:
    """The form that outlasts a rearrangement. Raises if a number or a region is not on the screen."""
    if isinstance(place, str):
        return place
    if isinstance(place, NamedMonitor):
        names = [each.name for each in monitors]
        return place._replace(number=names.index(place.name) + 1) if place.name in names else place
    visible_part(place, monitors)
    for number, monitor in enumerate(monitors, 1):
        if place in (number, monitor.region):
            return NamedMonitor(number, monitor.name)
    return ALL if place == bounds([each.region for each in monitors]) else place


def locate(place: Place, monitors: Sequence[Monitor]) -> tuple[Region, str]:
    """The region to cover, and what to tell the user if the place is gone, and so that is everything else."""
    everything = bounds([each.region for each in monitors])
    if isinstance(place, str):
        return everything, ""
    if isinstance(place, NamedMonitor):
        if found := [each.region for each in monitors if each.name == place.name]:
            return found[0], ""
        gone = f"The chosen monitor ({place.name}) is gone"
    else:
        with suppress(UsageError):
            return visible_part(place, monitors), ""
        gone = f"Monitor {place} is gone" if isinstance(place, int) else "The chosen region is off the screen"
    return everything, f"{gone}, so Rehue takes the whole screen until it is back."
