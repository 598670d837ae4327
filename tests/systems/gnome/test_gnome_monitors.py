"""Two monitors on GNOME Shell, which differ in scale, move, go and come back."""

import numpy as np
import pytest

from support.programs import eventually
from support.scenes import GREEN, RED
from support.viewer import closest, seen

pytestmark = pytest.mark.parametrize("gnome", [{"monitors": ["800x600", "1600x1000"]}], indirect=True, ids=["two"])
SIMULATING = "--method", "simulate", "--no-panel"
SIDE_BY_SIDE = {0: (0, 0, 1), 1: (800, 0, 1)}


@pytest.fixture
def board(gnome):
    """Red over the whole desktop, with a green spot on the second monitor."""
    gnome.arrange(SIDE_BY_SIDE)
    gnome.js(f"""
        const fill = (color, box) => new imports.gi.St.Widget({{ style: `background-color: rgb${{color}}`, ...box }});
        Main.uiGroup.add_child(global.board = fill("{RED}", {{ width: 4000, height: 2000 }}));
        global.board.add_child(fill("{GREEN}", {{ x: 1000, y: 300, width: 200, height: 200 }}));
    """)
    yield
    gnome.js("global.board.destroy()")


def show(gnome, *colors):
    """From left to right, in each monitor's top and bottom rows."""

    def is_shown():
        rows = [gnome.look(monitor=monitor)[[0, -1]] for monitor in range(len(colors))]
        return all(np.abs(row - np.array(color, float)).max() <= 2 for row, color in zip(rows, colors, strict=True))

    eventually(is_shown, 60)


def test_all_monitors_are_covered_at_any_scale_and_place(gnome, board):
    gnome.arrange({0: (0, 0, 1)})
    gnome.overlay("--monitor", "all", *SIMULATING)
    show(gnome, seen(RED))
    for layout in (SIDE_BY_SIDE, {0: (0, 0, 1), 1: (800, 100, 2)}, {0: (800, 0, 1), 1: (0, 0, 2)}):
        gnome.arrange(layout)
        show(gnome, seen(RED), seen(RED))


def test_they_share_one_color_map_and_names_follow_the_pointer(gnome, board):
    def is_shared():
        first, second = gnome.look(), gnome.look(monitor=1)
        return closest(second[[5, 400], 300]) > 30 and np.array_equal(first[5, 5], second[5, 5])

    gnome.overlay("--monitor", "all", "--no-panel")
    eventually(is_shared)
    gnome.press("ctrl+alt+n")
    for x, color in ((1100, GREEN), (100, RED)):
        gnome.move(x, 400)
        eventually(lambda color=color: gnome.badge("rehue-badge").lower().endswith(bytes(color).hex()))


def test_a_chosen_monitor_that_goes_is_returned_to(gnome, board):
    process = gnome.overlay("--monitor", 2, *SIMULATING)
    show(gnome, RED, seen(RED))
    gnome.arrange({0: (0, 0, 1)})
    show(gnome, seen(RED))
    eventually(lambda: "(Meta-1) is gone" in process.said())
    gnome.arrange({0: (1600, 0, 1), 1: (0, 0, 1)})
    show(gnome, seen(RED), RED)
