"""The overlay under a shell that is no X window, as Cinnamon's. The test makes the two windows that mutter does."""

from xcffib import composite, shape, xproto

from rehue.desktop.x11.stack import GUARD_TITLE
from rehue.ui import remote
from support.programs import eventually
from support.reader import Reader
from support.scenes import patches

NOTICE = "cannot be captured"


def test_the_user_is_told_once_that_the_shell_keeps_its_colors(make_desktop):
    desktop = make_desktop(size="800x700")
    x, root, guard = desktop.x, desktop.screen.root, desktop.x.generate_id()
    x.core.CreateWindow(0, guard, root, 0, 0, 800, 700, 0, xproto.WindowClass.InputOnly, 0, 0, [])
    name = xproto.Atom.WM_NAME, xproto.Atom.STRING, 8, len(GUARD_TITLE), GUARD_TITLE
    x.core.ChangeProperty(xproto.PropMode.Replace, guard, *name)
    x.core.MapWindow(guard)
    stage = x(composite.key).GetOverlayWindow(root).reply().overlay_win

    def shell_takes_clicks(height, phase):
        box = xproto.RECTANGLE.synthetic(0, 0, 800, height)
        x(shape.key).Rectangles(shape.SO.Set, shape.SK.Input, 0, stage, 0, 0, 1, [box], is_checked=True).check()
        eventually(lambda: (state := remote.overlay_state()) and state.status.phase == phase)

    desktop.show(patches(), 20, 60)
    process = desktop.rehue("overlay", "--region", "200x200+0+0", "--method", "simulate")
    panel = Reader(desktop, process, "^Rehue$")
    for height, phase in [(30, "on"), (700, "blocked")] * 2:  # its panel, and then a menu
        shell_takes_clicks(height, phase)
        panel.says(NOTICE)
        assert panel.words.count(NOTICE) == 1
    assert process.said().count(NOTICE) == 1
