"""What each fit trades for what. A price is in dE of lost contrast, for each unit of the thing that it names."""

from typing import NamedTuple


class Prices(NamedTuple):
    """The defaults are those of a picture's fit."""

    shift: float = 0.002
    """A dE by which a color looks other than it did."""
    shift_growth: float = 0.005
    """Added to that for each dE of mean shift, so that drab pictures get help and vivid ones stay themselves."""
    invented: float = 0.0
    """A dE of contrast that nobody saw in the original."""
    invented_growth: float = 1.5
    """Added to that, times the square of the mean: a little invented contrast is free, and much is dear."""
    taken: float = 0.0
    """Added to a dE of lost contrast if the viewer had it before."""
    reversal: float = 1.0
    """A dE by which two confused colors approach changing the sides that the steady map gave them."""
    pallor: float = 0.2
    """A dE by which skin turns toward gray."""
    fading: float = 0.1
    """The square of a change in lightness, past what is free."""
    unseen: float = 3.5
    """The square of the change in RGB itself, or grass would turn orange wherever the viewer cannot tell."""
    learned: float = 0.0
    """From 0 to 1: how far a vivid color's shift is reckoned from its home, and not from what it was."""
    straying: float = 0.00002
    """The square of a weight's departure from the steady map."""
    straying_if_rare: float = 0.007
    """Added to that where the picture has few colors or none."""
    roughness: float = 0.00012
    """The square of the difference between neighboring weights."""

    def emboldened(self, camouflage: float) -> "Prices":
        """On a dot plate, seeing the figure is worth ten times the change."""
        return self._cheaper(0.1**camouflage, "shift_growth", "invented_growth", "fading", "unseen")

    def at_a_desk(self, share: float) -> "Prices":
        """A chart need not look natural, and the words are marks, which keep their own contrast."""
        return self._cheaper(0.3**share, "invented_growth", "fading")._replace(learned=share)

    def _cheaper(self, factor: float, *names: str) -> "Prices":
        return self._replace(**{name: factor * getattr(self, name) for name in names})


class Attention(NamedTuple):
    """What a picture's fit attends to, where its pixels as a whole count 1."""

    rare_pairs: float = 0.1
    """The contrast of small things."""
    rare_colors: float = 0.1
    """Their shift."""
    key_color: float = 0.006
    """The shift of each peak of the histogram, and the contrast of each two."""
    worst_pairs: float = 0.005
    """The square of a pair's lost contrast, beside the loss itself."""
    worst_key_pairs: float = 0.3
    """The same between peaks: in a chart, the closest two lines decide."""
    overshoot: float = 36.0
    """The dE that a confused pair wants beyond normal vision's, so that a figure stands out from its ground's noise."""
    overshoot_on_plates: float = 66.0
    """Added to that on a dot plate."""


class MarkPrices(NamedTuple):
    """For placing marks. The unit is the pull between two neighboring marks that look the same."""

    far_apart: float = 0.08
    """All marks elsewhere on the screen together, such as the task bar's icons to a status dot."""
    taken: float = 1.0
    """Added for two neighboring marks that the viewer could tell apart before."""
    gray: float = 0.15
    """A colored mark that looks gray."""
    wide_areas: float = 20000.0
    """Added for two marks, times the share of the screen that each fills."""
    invented: float = 0.02
    """A dE between two marks that nobody saw, so that the steps of a scale move together."""
    faded_words: float = 10.0
    """A mark's contrast with its ground, as a logarithm, where that falls too low."""
    move: float = 0.002
    """A dE from home."""
    move_of_page: float = 0.05
    """Added to that for a color that fills the screen."""
    unseen: float = 8.0
    """The move in RGB itself."""
    missed_pin: float = 3.0
    """In a picture's fit: the square of what a mark's look misses its place by, in RGB."""


PICTURE, ATTENTION, MARKS = Prices(), Attention(), MarkPrices()
