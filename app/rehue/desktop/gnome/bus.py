"""What GNOME Shell tells anyone on the session bus."""

from typing import Any

from rehue.errors import RehueError

SHELL, PATH = "org.gnome.Shell", "/org/gnome/Shell"
EXTENSIONS, PROPERTIES = f"{SHELL}.Extensions", "org.freedesktop.DBus.Properties"
DISPLAYS = "org.gnome.Mutter.DisplayConfig"


def shell_version() -> str | None:
    """None if no GNOME Shell runs."""
    return _property("ShellVersion")


def allows_extensions() -> bool:
    return bool(_property("UserExtensionsEnabled"))


def extension_info(uuid: str) -> dict[str, Any]:
    """Its metadata as it was at login, with its "state" and "error". Empty if the shell has not seen it."""
    return {name: value for name, (_, value) in (_call(EXTENSIONS, "GetExtensionInfo", uuid) or {}).items()}


def connectors() -> dict[tuple[int, int], str]:
    """Each monitor's, by its corner. Older shells do not tell an extension."""
    state = _reply(DISPLAYS, "/" + DISPLAYS.replace(".", "/"), DISPLAYS, "GetCurrentState")
    return {(x, y): monitors[0][0] for x, y, _, _, _, monitors, _ in (state[2] if state else ())}


def _property(name: str) -> Any:
    variant = _call(PROPERTIES, "Get", EXTENSIONS, name)
    return variant and variant[1]


def _call(interface: str, method: str, *words: str) -> Any:
    reply = _reply(SHELL, PATH, interface, method, *words)
    return reply and reply[0]


def _reply(service: str, path: str, interface: str, method: str, *words: str) -> Any:
    """None if there is no bus, or no answer."""
    try:
        from jeepney import DBusAddress, MessageFlag, new_method_call

        from rehue.desktop import session_bus
    except ImportError:  # only Linux has it
        return None
    call = new_method_call(DBusAddress(path, service, interface), method, "s" * len(words), words)
    call.header.flags |= MessageFlag.no_auto_start
    try:
        with session_bus.connect() as connection:
            return session_bus.call(connection, call)
    except RehueError:
        return None
