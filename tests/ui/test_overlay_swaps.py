"""Patterns and swaps on the overlay, by its global keys alone."""

import tomllib

from rehue import Recolorer
from support.programs import eventually
from support.reader import Reader
from support.scenes import patches

CORNER = 20, 60


def test_keys_swap_the_pointed_color_and_add_patterns_and_both_are_remembered(desktop, settings_path):
    desktop.show(patches(), *CORNER)
    process = desktop.rehue("overlay", "--region", "128x96+20+60", "--method", "none", "--no-panel")
    desktop.window("Rehue overlay")
    eventually(lambda: "covers" in process.said())
    desktop.do("mousemove", 140, 150, "key", "ctrl+alt+s")
    notice = Reader(desktop, process, "Rehue notice")
    notice.says("Nothing was swapped")
    desktop.do("mousemove", 30, 70, "key", "ctrl+alt+s")
    notice.says("To undo it, point at it and press Ctrl+Alt+S")
    desktop.press("ctrl+alt+p")
    settings = {"patterns": True, "swaps": ["#c83c32=#7cc4ff"]}
    expected = Recolorer(method="none", **settings).recolor(patches())
    desktop.becomes(expected, *CORNER)
    desktop.press("ctrl+alt+c")
    notice.says("Ctrl+Alt+C switches it on")
    assert desktop.look(*desktop.box(desktop.window("Rehue notice"))).std() > 20
    eventually(lambda: not desktop.find("Rehue notice"))
    desktop.press("ctrl+alt+q")
    notice.says("Rehue has quit")
    assert process.wait(20) == 0 and tomllib.loads(settings_path.read_text()) == settings
