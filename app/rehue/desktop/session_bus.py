"""Linux's session bus."""

from typing import Any

from jeepney import DBusAddress, MatchRule, Message, message_bus
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import DBusErrorResponse, unwrap_msg

from rehue.errors import RehueError, cause_of

TIMEOUT = 10
PORTAL = "org.freedesktop.portal"


def portal(interface: str) -> DBusAddress:
    return DBusAddress("/org/freedesktop/portal/desktop", f"{PORTAL}.Desktop", f"{PORTAL}.{interface}")


def connect() -> Any:
    try:
        return open_dbus_connection()
    except (KeyError, OSError, RuntimeError, ValueError) as error:
        raise RehueError(f"There is no session bus ({cause_of(error)}).") from error


def call(bus: Any, message: Message, timeout: float = TIMEOUT) -> tuple[Any, ...]:
    try:
        return tuple(unwrap_msg(bus.send_and_get_reply(message, timeout=timeout)))
    except (OSError, DBusErrorResponse) as error:
        raise RehueError(f"The session bus did not answer ({cause_of(error)}).") from error


def subscribe(bus: Any, rule: MatchRule) -> None:
    call(bus, message_bus.AddMatch(rule))
