"""Score every method, and the PyPI package `daltonize`, on a folder of pictures. Prints a Markdown table.

pip install daltonize "setuptools<81"
python benchmarks/quality.py FOLDER [--type protan] [--severity 0.6]
"""

import argparse
from dataclasses import replace
from pathlib import Path

from peers import daltonize_package
from rehue.catalog import METHODS
from rehue.cli.compare import HEADINGS, cells_of
from rehue.color.metrics import pooled, score
from rehue.color.spaces import srgb8_from_codes
from rehue.color.vision import Viewer
from rehue.formats.picture import FORMATS
from rehue.formats.stills import one_frame_of
from rehue.gpu.headless import headless
from rehue.pipeline import Pipeline
from rehue.settings import Settings
from tables import print_markdown

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("folder", type=Path)
parser.add_argument("--type", default="deutan")
parser.add_argument("--severity", default="1")
arguments = parser.parse_args()
settings = Settings().changed(type=arguments.type, severity=arguments.severity)
paths = sorted(path for path in arguments.folder.iterdir() if path.suffix.lower() in FORMATS)
if not paths:
    parser.error(f"{arguments.folder} holds no pictures")

scores = {}
with headless() as gpu:
    for path in paths:
        frame = one_frame_of(path, print)
        results = {
            f"`{name}`": Pipeline(gpu, replace(settings, method=name)).recolor(frame).pixels
            for name in METHODS
            if name != "simulate"
        }
        results["PyPI `daltonize`"] = daltonize_package(srgb8_from_codes(frame.channels(3)), settings.type)
        for name, result in results.items():
            scores.setdefault(name, []).append(score(frame.pixels, result, Viewer.of(settings)))

rows = (
    (name, *cells_of(pooled(each).reported()), f"{sum(one.recovered < 0 for one in each)} of {len(each)}")
    for name, each in scores.items()
)
print_markdown((*HEADINGS, "pictures harmed"), rows)
