"""The themes, and text in any script."""

import itertools
import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
from skimage.color import rgb2xyz

from rehue.ui.toolkit import theme
from support.programs import eventually
from support.scenes import rgb
from support.viewer import seen

GROUNDS = "page", "card", "control", "hovered", "selected", "alarming"
MIN_CONTRASTS = {
    **dict.fromkeys(itertools.product(("text", "muted", "accent"), GROUNDS), 4.5),
    **dict.fromkeys((("on_accent", "accent"), ("on_accent", "hovered_accent"), ("alarm", "alarming")), 4.5),
    **dict.fromkeys(itertools.product(["outline"], ("page", "card", "control")), 3),
}
"""WCAG 2's, for text and for a control's edge."""
LETTERING = """
import sys, numpy
from rehue.regions import Region
from rehue.ui.toolkit import fonts, labels, layout
from rehue.ui.toolkit.window import Window

pictures = []
with Window("Test", (200, 60)) as window:
    for text in sys.argv[1:]:
        for _ in range(2):
            window._present = lambda: pictures.append(window.gpu.context.screen.read(components=1))
            with window.frame((1, 1, 1)), layout.pane("test", Region(0, 0, 200, 60)):
                labels.text(text)
                print(fonts.drawable(text))
numpy.save("pictures", [numpy.frombuffer(each, "u1").reshape(60, 200) for each in pictures[1::2]])
"""


@pytest.mark.parametrize("palette", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
@pytest.mark.parametrize(("type", "severity"), [("deutan", 0), ("protan", 1), ("deutan", 1), ("tritan", 1)])
def test_every_viewer_can_read_both_themes(palette, type, severity):
    for names, least in MIN_CONTRASTS.items():
        colors = seen(rgb(*(getattr(palette, name) for name in names)), type, severity)
        darker, lighter = sorted(rgb2xyz(colors / 255)[:, 1])
        assert (lighter + 0.05) / (darker + 0.05) >= least, names


def test_an_open_window_follows_the_desktop_s_theme(desktop, monkeypatch):
    from jeepney import message_bus, new_method_return

    from rehue.desktop.session_bus import connect

    def has_taken(scheme, palette):
        with suppress(TimeoutError):
            if (question := portal.receive(timeout=0.2)).body == ("org.freedesktop.appearance", "color-scheme"):
                portal.send(new_method_return(question, "v", (("v", ("u", scheme)),)))
        return np.array_equal(desktop.look(*desktop.box(window))[3, 3], rgb(palette.card)[0])

    with subprocess.Popen(["dbus-daemon", "--session", "--print-address"], stdout=subprocess.PIPE, text=True) as daemon:
        try:
            monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", daemon.stdout.readline().strip())
            with connect() as portal:
                portal.send_and_get_reply(message_bus.RequestName("org.freedesktop.portal.Desktop"))
                desktop.rehue("--no-terminal", "view", "missing.png")
                window = desktop.window("Something went wrong")
                eventually(lambda: has_taken(1, theme.DARK))
                eventually(lambda: has_taken(2, theme.LIGHT))
        finally:
            daemon.terminate()


def test_other_scripts_are_drawn_with_the_system_s_fonts_and_in_their_own_order(make_desktop):
    make_desktop()
    pairs = {
        "kanji": ("\u5199", "\u771f"),
        "kana": ("\u3042", "\u3044"),
        "arabic": ("\u0634", "\u0645"),
        "override": ("\u202eabc", "abc"),
        "accent": ("e\u0301", "\u00e9"),
    }
    texts = [*itertools.chain(*pairs.values()), "\u0634\u0645\u0633/\u05d0\u05d1"]
    drawn = subprocess.check_output([sys.executable, "-Xutf8", "-c", LETTERING, *texts], encoding="utf-8")
    assert drawn.splitlines()[-1] == "\ufeb2\ufee4\ufeb7/\u05d1\u05d0"  # joined, and from right to left
    pictures = np.load("pictures.npy")[:-1]
    assert pictures.min(axis=(1, 2)).max() < 128
    # A character that no font has is drawn like any other such.
    assert (pictures[::2] == pictures[1::2]).all(axis=(1, 2)).tolist() == [False, False, False, True, True]
