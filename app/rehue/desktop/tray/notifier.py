"""The tray of KDE, Ubuntu, Xfce and most other panels: a StatusNotifierItem with a DBusMenu."""

import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from jeepney import (
    DBusAddress,
    HeaderFields,
    MatchRule,
    Message,
    MessageType,
    message_bus,
    new_error,
    new_method_call,
    new_method_return,
    new_signal,
)
from PIL import Image

from rehue.desktop import session_bus
from rehue.desktop.icon import icon
from rehue.desktop.status import Phase
from rehue.desktop.tray.base import Entry, Tray

WATCHER_NAME = "org.kde.StatusNotifierWatcher"
WATCHER = DBusAddress("/StatusNotifierWatcher", WATCHER_NAME, WATCHER_NAME)
ITEM = DBusAddress("/StatusNotifierItem", interface="org.kde.StatusNotifierItem")
MENU = DBusAddress("/MenuBar", interface="com.canonical.dbusmenu")
SIDES = 22, 32, 48, 64
ROOT = 0

Properties = dict[str, tuple[str, Any]]
"""Each value has its D-Bus signature before it."""


@cache
def _pixmaps(phase: Phase) -> list[tuple[int, int, bytes]]:
    pictures = [icon(side, phase) for side in SIDES]
    return [(*each.size, Image.merge("RGBA", [*map(each.getchannel, "ARGB")]).tobytes()) for each in pictures]


class StatusNotifier:
    """It answers on a thread, since some panels stand still while they wait."""

    def __init__(self, tray: Tray, choose: Callable[[Entry], None]):
        self._tray, self._choose = tray, choose
        self._bus, self._sending = session_bus.connect(), threading.Lock()
        self._revision = 1
        self._watcher_changes = MatchRule(type="signal", interface="org.freedesktop.DBus", member="NameOwnerChanged")
        self._watcher_changes.add_arg_condition(0, WATCHER_NAME)
        session_bus.subscribe(self._bus, self._watcher_changes)
        self._note_watcher(*session_bus.call(self._bus, message_bus.NameHasOwner(WATCHER_NAME)))
        self._listener = threading.Thread(target=self._listen, name="rehue-tray", daemon=True)
        self._listener.start()

    def redraw(self) -> None:
        self._revision += 1
        for name in ("NewIcon", "NewTitle", "NewToolTip"):
            self._send(new_signal(ITEM, name))
        self._send(new_signal(MENU, "ItemsPropertiesUpdated", "a(ia{sv})a(ias)", ([*self._rows().items()], [])))
        self._send(new_signal(MENU, "LayoutUpdated", "ui", (self._revision, ROOT)))

    def close(self) -> None:
        with suppress(OSError):
            self._bus.sock.shutdown(socket.SHUT_RDWR)
        self._listener.join()
        self._bus.close()

    def _note_watcher(self, is_there: bool) -> None:
        """At login, the panel may start after Rehue."""
        self.is_watched = is_there
        if is_there:
            self._send(new_method_call(WATCHER, "RegisterStatusNotifierItem", "s", (self._bus.unique_name,)))

    def _send(self, message: Message) -> None:
        with self._sending, suppress(OSError):
            self._bus.send(message)

    def _listen(self) -> None:
        with suppress(OSError):
            while True:
                message = self._bus.receive()
                if self._watcher_changes.matches(message):
                    self._note_watcher(bool(message.body[2]))
                elif message.header.message_type is MessageType.method_call:
                    try:
                        self._send(new_method_return(message, *self._answer(message)))
                    except LookupError:
                        self._send(new_error(message, "org.freedesktop.DBus.Error.UnknownMethod"))

    def _answer(self, call: Message) -> tuple[str | None, tuple[Any, ...]]:
        """The reply's signature and body."""
        rows = self._rows()
        match call.header.fields[HeaderFields.member], *call.body:
            case "GetAll", _:
                return "a{sv}", (self._properties(call),)
            case "Get", _, name:
                return "v", (self._properties(call)[name],)
            case "Activate", _, _:
                self._choose("toggle")
            case "SecondaryActivate" | "ContextMenu", _, _:  # a panel asks for the latter if it cannot show the menu
                self._choose("panel")
            case "GetLayout", parent, _, _:
                children: list[object] = [("(ia{sv}av)", (each, rows[each], [])) for each in rows if each != ROOT]
                return "u(ia{sv}av)", (self._revision, (parent, rows[parent], children if parent == ROOT else []))
            case "GetGroupProperties", numbers, _:
                return "a(ia{sv})", ([(number, rows[number]) for number in numbers or rows],)
            case "Event", number, event, _, _:
                self._take_event(number, event)
            case "EventGroup", events:
                for number, event, *_ in events:
                    self._take_event(number, event)
                return "ai", ([],)
            case "AboutToShow", _:
                return "b", (False,)
            case "AboutToShowGroup", _:
                return "aiai", ([], [])
            case _:
                raise LookupError
        return None, ()

    def _take_event(self, number: int, event: str) -> None:
        if event == "clicked" and number != ROOT:
            self._choose([*self._tray.menu][number - 1])

    def _rows(self) -> dict[int, Properties]:
        entries: dict[int, Properties] = {
            number: {"label": ("s", label), "enabled": ("b", self._tray.offers(entry))}
            for number, (entry, label) in enumerate(self._tray.menu.items(), 1)
        }
        return {ROOT: {"children-display": ("s", "submenu")}, **entries}

    def _properties(self, call: Message) -> Properties:
        if call.header.fields[HeaderFields.path] == MENU.object_path:
            return {"Version": ("u", 3), "Status": ("s", "normal"), "TextDirection": ("s", "ltr")}
        return {
            "Id": ("s", "rehue"),
            "Category": ("s", "ApplicationStatus"),
            "Status": ("s", "Active"),
            "Title": ("s", self._tray.title),
            "ToolTip": ("(sa(iiay)ss)", ("", [], self._tray.title, "")),
            "IconName": ("s", ""),
            "IconPixmap": ("a(iiay)", _pixmaps(self._tray.status.phase)),
            "ItemIsMenu": ("b", False),
            "Menu": ("o", MENU.object_path),
        }
