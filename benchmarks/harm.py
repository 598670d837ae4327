"""Count the confusions that methods mend and make, and the scales that they harm. Prints a Markdown table.

python benchmarks/harm.py

Nothing was fitted to these palettes and scales, or tuned on them: keep it so. The drawing, the figures and the
independent viewer are those of the tests: see tests/support/charts.py.
"""

import itertools
import sys
from functools import partial
from pathlib import Path

import numpy as np

from rehue import Recolorer
from system_filters import android, chromeos, filtered
from tables import print_markdown

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import charts

PALETTES = {
    "ColorBrewer Set2": "#ffffff #66c2a5 #fc8d62 #8da0cb #e78ac3 #a6d854 #ffd92f #e5c494 #b3b3b3",
    "ColorBrewer Accent": "#ffffff #7fc97f #beaed4 #fdc086 #ffff99 #386cb0 #f0027f #bf5b17 #666666",
    "ColorBrewer Set3": "#ffffff #8dd3c7 #ffffb3 #bebada #fb8072 #80b1d3 #fdb462 #b3de69 #fccde5 #d9d9d9 #bc80bd",
    "Google Charts": "#ffffff #3366cc #dc3912 #ff9900 #109618 #990099 #0099c6 #dd4477 #66aa00 #b82e2e #316395",
    "Tableau": "#ffffff #4e79a7 #f28e2b #e15759 #76b7b2 #59a14f #edc948 #b07aa1 #ff9da7 #9c755f #bab0ac",
    "MATLAB": "#ffffff #0072bd #d95319 #edb120 #7e2f8e #77ac30 #4dbeee #a2142f",
    "ECharts": "#ffffff #5470c6 #91cc75 #fac858 #ee6666 #73c0de #3ba272 #fc8452 #9a60b4 #ea7ccc",
    "Gruvbox": "#282828 #fb4934 #b8bb26 #fabd2f #83a598 #d3869b #8ec07c #fe8019",
    "Tol's muted": "#ffffff #332288 #88ccee #44aa99 #117733 #999933 #ddcc77 #cc6677 #882255 #aa4499",
    "IBM": "#ffffff #648fff #785ef0 #dc267f #fe6100 #ffb000",
    "Monokai": "#272822 #f92672 #a6e22e #e6db74 #66d9ef #ae81ff #fd971f",
}
SCALES = {  # matplotlib's, at eleven stops
    "inferno": "#000004 #160b39 #420a68 #6a176e #932667 #bc3754 #dd513a #f37819 #fca50a #f6d746 #fcffa4",
    "cividis": "#00224e #083370 #35456c #4f576c #666970 #7d7c78 #948e77 #aea371 #c8b866 #e5cf52 #fee838",
    "Spectral": "#9e0142 #d43d4f #f46d43 #fdad60 #fee08b #ffffbe #e6f598 #aadca4 #66c2a5 #3387bc #5e4fa2",
    "Greens": "#f7fcf5 #e9f7e5 #d3eecd #b8e3b2 #98d594 #73c476 #4bb062 #2f974e #157f3b #006428 #00441b",
    "BrBG": "#543005 #8b500a #bf812d #dec17b #f6e8c3 #f4f5f5 #c7eae5 #7fccc0 #35978f #01655d #003c30",
    "rainbow": "#8000ff #4e4dfc #1996f3 #18cde4 #4df3ce #80ffb4 #b2f396 #e6cd73 #ff964f #ff4d27 #ff0000",
    "summer": "#008066 #198c66 #339966 #4ca666 #66b266 #80c066 #99cc66 #b3d966 #cce666 #e6f266 #ffff66",
    "YlOrRd": "#ffffcc #fff1a9 #fee187 #feca66 #feab49 #fd8c3c #fc5b2e #ed2e21 #d41020 #b00026 #800026",
    "PRGn": "#40004b #752982 #9970ab #c1a4ce #e7d4e8 #f6f7f6 #d9f0d3 #a5da9f #5aae61 #1a7736 #00441b",
    "GnBu": "#f7fcf0 #e5f5e0 #d4eece #bee6bf #9fdab8 #7accc4 #57b8d0 #389bc6 #1d7eb7 #085fa3 #084081",
    "RdBu": "#67001f #b1182b #d6604d #f3a481 #fddbc7 #f6f7f7 #d1e5f0 #90c4dd #4393c3 #2065ab #053061",
    "cubehelix": "#000000 #1a142f #163d4e #1e6542 #54792f #a1794a #d07e93 #cf9ddb #c1caf3 #d3eeef #ffffff",
}
RUNS = {
    **{f"{type.capitalize()}, bold": {"type": type} for type in ("deutan", "protan", "tritan")},
    **{
        f"{type.capitalize()} at {severity}, natural": {"type": type, "severity": severity}
        for type, severity in (("deutan", 0.6), ("protan", 0.6), ("tritan", 0.6), ("deutan", 0.4), ("protan", 0.4))
    },
    **{f"{type.capitalize()}, natural": {"type": type, "style": "natural"} for type in ("deutan", "protan")},
    **{
        f"{type.capitalize()}, `{method}`": {"type": type, "method": method}
        for method in ("fixed", "daltonize")
        for type in ("deutan", "protan")
    },
}
SYSTEMS = {"Android": android, "ChromeOS": chromeos}
COMPARED_FOR = ("deutan", 1.0), ("protan", 1.0), ("deutan", 0.6), ("protan", 0.6)
HEADINGS = (
    "confused before",
    "after",
    "new",
    f"charts worse, of {2 * len(PALETTES)}",
    f"scales harmed, of {len(SCALES)}",
)


def harm_of(recolor, viewer):
    drawn = [(palette, charts.chart(palette, shape)) for palette in PALETTES.values() for shape in ("lines", "areas")]
    verdicts = [charts.judge_chart(palette, recolor(picture), viewer) for palette, picture in drawn]
    harmed = sum(charts.judge_scale(each, recolor(charts.heat_map(each)), viewer).harmed for each in SCALES.values())
    return *np.sum(verdicts, axis=0), harmed


def rows():
    for name, settings in RUNS.items():
        with Recolorer(**settings) as recolorer:
            viewer = settings["type"], settings.get("severity", 1.0)
            yield name, *harm_of(lambda pixels: recolorer.reset() or recolorer.recolor(pixels), viewer)


def system_rows():
    """Each cell has the figure in linear light, and then on encoded sRGB."""
    for (type, severity), (name, matrix_for) in itertools.product(COMPARED_FOR, SYSTEMS.items()):
        ways = (partial(filtered, matrix=matrix_for(type, severity), in_linear_light=each) for each in (True, False))
        linear, encoded = (harm_of(each, (type, severity)) for each in ways)
        yield f"{type.capitalize()} at {severity:g}, {name}", linear[0], *map("{} / {}".format, linear[1:], encoded[1:])


print_markdown(("", *HEADINGS), rows())
print_markdown(("", *HEADINGS), system_rows())
