"""Choosing a region where a window cannot span monitors, as on macOS, and must not fill one, as on Windows."""

import subprocess
import sys

from support.programs import eventually
from support.scenes import patches

PROGRAM = """
from rehue.desktop import open_desktop
from rehue.ui.overlay.picker import pick_region

desktop = open_desktop()
desktop.spans_monitors = lambda: False
desktop.room_for = lambda region: region._replace(height=region.height - 1)
print(pick_region(desktop))
"""


def test_the_picker_follows_the_pointer_to_another_monitor_and_leaves_a_row(make_desktop):
    desktop = make_desktop()
    for words in ("left 640/170x800/210+0+0 screen", "right 640/170x800/210+640+0 none"):
        subprocess.run(["xrandr", "--setmonitor", *words.split()], check=True, capture_output=True)
    shown = desktop.show(patches(), 700, 300)
    desktop.do("mousemove", 100, 100)
    with subprocess.Popen([sys.executable, "-c", PROGRAM], stdout=subprocess.PIPE, text=True) as process:
        try:
            window = desktop.window("Rehue - Choose")
            assert desktop.box(window) == (0, 0, 640, 799)
            desktop.x.core.DestroyWindow(shown, is_checked=True).check()
            desktop.do("mousemove", 900, 500)
            eventually(lambda: desktop.box(window) == (640, 0, 640, 799))
            desktop.do("mousemove", 690, 290, "sleep", 0.3, "mousedown", 1, "sleep", 0.3, "mousemove", 840, 410)
            desktop.becomes(patches(), 700, 300)
            desktop.do("mouseup", 1)
            assert process.communicate(timeout=30)[0] == "150x120+690+290\n"
        finally:
            process.kill()
