"""Where the overlay recolors, and its pause. Each control returns the request that the user has made with it."""

from rehue.desktop.places import ALL, NamedMonitor, Place, place_from
from rehue.desktop.status import PAUSE_LABEL, PAUSE_SECONDS, Status
from rehue.regions import Region
from rehue.ui.remote import Request
from rehue.ui.toolkit import buttons, choosers, icons

PICK = 0
"""In the menu of monitors, which count from 1."""


def menu(place: Place, region: Region, monitors: int, width: int = buttons.WIDE) -> Request | None:
    numbers = range(1, monitors + 1) if monitors > 1 else ()
    options: dict[object, str] = {ALL: "All monitors" if numbers else "The whole screen"}
    options |= {number: f"Monitor {number}" for number in numbers} | {PICK: "A part that I drag out..."}
    current: object = place
    if isinstance(place, NamedMonitor):
        current = place.number if numbers else ALL
    chosen = choosers.menu("Where", current, options, "A part, {} x {}".format(*region.size), width)
    if chosen == current:
        return None
    return {"pick": True} if chosen == PICK else {"wanted": place_from(chosen)}


def pause_button(status: Status, width: int = buttons.WIDE) -> Request | None:
    """While recoloring is switched off, the same button switches it on."""
    if status.is_switched_on:
        return {"pause": PAUSE_SECONDS} if buttons.button(PAUSE_LABEL, icons.PAUSE, width=width, name="Pause") else None
    label = "Resume now" if status.resumes_at else "Switch it on"
    return {"on": True} if buttons.button(label, icons.PLAY, width=width, name="Pause") else None
