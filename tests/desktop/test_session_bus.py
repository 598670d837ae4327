"""Linux's newer tray and its file dialog, with the test as the desktop on a bus of its own."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from rehue.desktop.dialogs import open_dialog
from rehue.desktop.status import ON, PAUSE_LABEL, Status
from rehue.desktop.tray import open_tray
from support.programs import eventually

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it takes D-Bus")


@pytest.fixture
def bus(monkeypatch):
    from rehue.desktop import session_bus

    with subprocess.Popen(["dbus-daemon", "--session", "--print-address"], stdout=subprocess.PIPE, text=True) as daemon:
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", daemon.stdout.readline().strip())
        monkeypatch.setenv("XDG_SESSION_TYPE", "wayland")
        try:
            with session_bus.connect() as connection:
                yield connection
        finally:
            daemon.terminate()


def test_it_joins_a_panel_that_starts_later_and_its_menu_works(bus):
    from jeepney import DBusAddress, MatchRule, Properties, message_bus, new_method_call

    def call(message):
        return bus.send_and_get_reply(message, timeout=30).body

    with closing(open_tray()) as tray, bus.filter(MatchRule(member="RegisterStatusNotifierItem")) as arrivals:
        call(message_bus.RequestName("org.kde.StatusNotifierWatcher"))
        [name] = bus.recv_until_filtered(arrivals, timeout=30).body
        properties = Properties(DBusAddress("/StatusNotifierItem", name, "org.kde.StatusNotifierItem"))
        tray.show(ON)
        [on] = call(properties.get_all())
        menu = DBusAddress(on["Menu"][1], name, "com.canonical.dbusmenu")
        tray.show(Status("paused", resumes_at=0))
        assert call(properties.get("IconPixmap"))[0] != on["IconPixmap"]
        _, (_, _, rows) = call(new_method_call(menu, "GetLayout", "iias", (0, -1, [])))
        numbers = {row["label"][1]: number for _, (number, row, _) in rows}
        assert next(iter(numbers)).startswith("Recoloring is paused until") and on["Title"][1].endswith("is on.")
        for label, entry in {"Turn recoloring on": "toggle", PAUSE_LABEL: "pause", "Quit": "quit"}.items():
            call(new_method_call(menu, "Event", "isvu", (numbers[label], "clicked", ("i", 0), 0)))
            assert eventually(tray.take_choices) == [entry]


def test_the_portal_is_asked_for_a_folder_and_its_answer_is_a_path(bus):
    from jeepney import DBusAddress, MatchRule, message_bus, new_method_return, new_signal

    bus.send_and_get_reply(message_bus.RequestName("org.freedesktop.portal.Desktop"))
    with bus.filter(MatchRule(member="OpenFile")) as calls, ThreadPoolExecutor() as pool:
        opening = pool.submit(open_dialog, "Convert a folder", "folder")
        call = bus.recv_until_filtered(calls, timeout=30)
        bus.send(new_method_return(call, "o", ("/request",)))
    with closing(opening.result()) as dialog:
        assert call.body[2]["directory"] == ("b", True) and dialog.poll() is None
        folder, request = Path("/é 100%"), DBusAddress("/request", interface="org.freedesktop.portal.Request")
        bus.send(new_signal(request, "Response", "ua{sv}", (0, {"uris": ("as", [folder.as_uri()])})))
        assert eventually(dialog.poll) == [folder]
