"""Score a method on screens whose small marks carry meaning by color alone. Prints a Markdown table.

python benchmarks/desk.py [--method fixed]

The screens, the figures and the independent viewer are those of the tests: see tests/support/desks.py.
"""

import argparse
import sys
from pathlib import Path

import numpy as np

from rehue import Recolorer
from tables import print_markdown

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import desks

RUNS = {
    "Deutan": (("deutan", 1.0), np.asarray),
    "Protan": (("protan", 1.0), np.asarray),
    "Tritan": (("tritan", 1.0), np.asarray),
    "Deutan at 0.6, natural": (("deutan", 0.6), np.asarray),
    "Protan at 0.6, natural": (("protan", 0.6), np.asarray),
    "Deutan, JPEG": (("deutan", 1.0), desks.as_jpeg),
    "Deutan, H.264 at 4:2:0": (("deutan", 1.0), desks.as_recording),
}

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("--method", default="adaptive")
method = parser.parse_args().method


def row_for(viewer, degrade):
    with Recolorer(method=method, type=viewer[0], severity=viewer[1]) as recolorer:

        def recolor(pixels):
            recolorer.reset()
            return recolorer.recolor(pixels)

        total = desks.overall(desks.verdict_on(widget, recolor, viewer, degrade) for widget in desks.WIDGETS.values())
    return f"{total.clear} of {total.screens}", total.harmed, f"{total.wander:.0f}", total.misled, f"{total.text:.2f}"


print_markdown(
    ("", "clear", "harmed", "wander", "misled", "text"), ((name, *row_for(*run)) for name, run in RUNS.items())
)
