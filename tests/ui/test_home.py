"""The first start and the home window, from an empty home folder."""

import json
import tomllib
from pathlib import Path

from support.programs import eventually, make_picture, read, rehue
from support.scenes import patches
from support.viewer import seen, worst

SIMULATE = "--method", "simulate"
CHOSEN = "mirror = true\n"  # any choice shows that this is no first start
CONVERT_DROPPED, CONVERT_FILES, AT_LOGIN = (565, 318), (650, 135), (482, 331)


def open_home(desktop, **options):
    process = desktop.rehue(*SIMULATE, **options)
    window = desktop.window("^Rehue - Home")
    eventually(lambda: desktop.look(*desktop.box(window)).std() > 20, 60)
    return process, window


def click(desktop, window, place):
    x, y, *_ = desktop.box(window)
    desktop.do("mousemove", x + place[0], y + place[1], "click", 1)


def test_the_first_start_recolors_by_keyboard_and_the_next_resumes(desktop, settings_path):
    settings_path.touch()  # as a look at the demo leaves it
    desktop.show(patches(), 0, 0)
    try:
        process, _ = open_home(desktop, installed=True)
        desktop.press("Down", "Return")
        desktop.becomes(seen(patches(), "protan"))
        assert tomllib.loads(settings_path.read_text()) == {"type": "protan"}
        rehue()  # a second start leaves it to the first
        desktop.press("q")
        assert process.wait(20) == 0 and process.said() == ""
        desktop.becomes(seen(patches(), "protan"))
        desktop.press("ctrl+alt+q")
        desktop.becomes(patches())

        memory = settings_path.with_name("remembered.json")
        assert json.loads(memory.read_text()) == {"use": "screen", "region": "all"}
        memory.write_text(json.dumps({"use": "screen", "region": [5000, 0, 100, 100]}))  # a monitor that is gone
        open_home(desktop)
        desktop.becomes(seen(patches(), "protan"))
    finally:
        desktop.press("ctrl+alt+q")


def test_a_dropped_file_is_converted_beside_itself_and_nothing_is_replaced(desktop, settings_path):
    settings_path.write_text(CHOSEN)
    Path("a %s-rehued.png").write_text("mine")
    _, window = open_home(desktop)
    before = desktop.look(*desktop.box(window))
    desktop.drop(make_picture("a %s.png"), window)
    eventually(lambda: worst(desktop.look(*desktop.box(window)), before) > 100)  # its buttons have appeared
    click(desktop, window, CONVERT_DROPPED)
    eventually(Path("a %s-rehued-2.png").exists)
    assert worst(read("a %s-rehued-2.png"), seen(patches())) <= 1 and Path("a %s-rehued.png").read_text() == "mine"


def test_the_login_box_works_and_a_chosen_file_is_converted(desktop, settings_path, home, monkeypatch):
    settings_path.write_text(CHOSEN)
    output = make_picture(home / "in.png").with_stem("in-rehued")
    monkeypatch.setenv("NO_AT_BRIDGE", "1")
    _, window = open_home(desktop)
    entry = home / ".config/autostart/rehue.desktop"
    click(desktop, window, AT_LOGIN)
    eventually(lambda: entry.exists() and "--no-terminal toggle on" in entry.read_text())
    click(desktop, window, AT_LOGIN)
    eventually(lambda: not entry.exists())
    click(desktop, window, CONVERT_FILES)
    desktop.window("^Convert files")

    def confirmed():
        """The dialog drops what is typed while it starts."""
        if desktop.find("^Convert files"):
            desktop.do("key", "ctrl+l", "ctrl+a", "type", "~/in.png")
            desktop.at_rest()
            desktop.press("Return")
            desktop.at_rest()
        return output.exists()

    eventually(confirmed)
    assert worst(read(output), seen(patches())) <= 1
