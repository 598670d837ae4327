"""The table of methods. Each name is a module in `rehue.methods`; the order gives the number keys."""

from typing import NamedTuple


class Entry(NamedTuple):
    label: str
    good_for: str


METHODS = {
    "adaptive": Entry("Automatic", "Best for most things. It separates the colors that are on the screen."),
    "fixed": Entry("Steady", "A color always looks the same, so legends keep their meaning."),
    "pca": Entry("Strong", "Bold contrast for plates and heat maps. Photos look unnatural."),
    "gradient": Entry("Edges", "Brings back borders between colors that touch."),
    "lightness": Entry("Light and dark", "Keeps every hue, and tells colors apart by lightness."),
    "confusion": Entry("Spread", "Moves a few flat colors apart, as on a transit map."),
    "palette": Entry("Main colors", "Adjusts the main colors to your severity."),
    "daltonize": Entry("Classic filter", "The fixed filter of most other tools, to compare with."),
    "simulate": Entry("Simulate", "Shows others what this viewer sees."),
    "none": Entry("None", "Leaves the picture as it is."),
}


def title_of(name: str) -> str:
    """The label, with the name that `--method` takes."""
    label = METHODS[name].label
    return label if label.lower() == name else f"{label} ({name})"
