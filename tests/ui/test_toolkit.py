"""The themes, and text in any script."""

import itertools
import subprocess
import sys

import numpy as np
import pytest
from skimage.color import rgb2xyz

from rehue.ui.toolkit import theme
from support.scenes import rgb
from support.viewer import seen

GROUNDS = "page", "card", "control", "hovered", "selected", "alarming"
LEAST_CONTRASTS = {
    **dict.fromkeys(itertools.product(("text", "muted", "accent"), GROUNDS), 4.5),
    **dict.fromkeys((("on_accent", "accent"), ("on_accent", "hovered_accent"), ("alarm", "alarming")), 4.5),
    **dict.fromkeys(itertools.product(["outline"], ("page", "card", "control")), 3),
}
"""WCAG 2's, for text and for a control's edge."""
LETTERING = """
import sys, numpy
from rehue.regions import Region
from rehue.ui.toolkit import labels, layout
from rehue.ui.toolkit.window import Window

pictures = []
with Window("Test", (200, 60)) as window:
    for text in sys.argv[1:]:
        for _ in range(2):
            window._present = lambda: pictures.append(window.gpu.context.screen.read(components=1))
            with window.frame((1, 1, 1)), layout.pane("test", Region(0, 0, 200, 60)):
                labels.text(text)
numpy.save("pictures", [numpy.frombuffer(each, "u1").reshape(60, 200) for each in pictures[1::2]])
"""


@pytest.mark.parametrize("palette", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
@pytest.mark.parametrize(("type", "severity"), [("deutan", 0), ("protan", 1), ("deutan", 1), ("tritan", 1)])
def test_every_viewer_can_read_both_themes(palette, type, severity):
    for names, least in LEAST_CONTRASTS.items():
        colors = seen(rgb(*(getattr(palette, name) for name in names)), type, severity)
        darker, lighter = sorted(rgb2xyz(colors / 255)[:, 1])
        assert (lighter + 0.05) / (darker + 0.05) >= least, names


def test_other_scripts_are_drawn_with_the_system_s_fonts_and_in_their_own_order(make_desktop):
    make_desktop()
    pairs = {
        "kanji": ("\u5199", "\u771f"),
        "kana": ("\u3042", "\u3044"),
        "arabic": ("\u0634", "\u0645"),
        "joined, right to left": ("\u0634\u0645\u0633", "\u202d\ufeb2\ufee4\ufeb7"),
        "accent": ("e\u0301", "\u00e9"),
    }
    subprocess.run([sys.executable, "-c", LETTERING, *itertools.chain(*pairs.values())], check=True)
    pictures = np.load("pictures.npy")
    assert pictures.min(axis=(1, 2)).max() < 128
    # A character that no font has is drawn like any other such.
    assert (pictures[::2] == pictures[1::2]).all(axis=(1, 2)).tolist() == [False, False, False, True, True]
