"""What the global keys and the pickers do. Each returns that in words, with how to undo it."""

from collections.abc import Callable

from rehue.chords import Action
from rehue.color.names import Rgb8
from rehue.ui.controls.state import Controls
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.overlay.picker import pick_point, pick_region
from rehue.ui.overlay.presenter import Presenter

OUTSIDE = "That point lies outside the part of the screen that Rehue recolors."


class Tools:
    def __init__(self, presenter: Presenter, controls: Controls, keys: GlobalKeys):
        self._presenter, self._controls, self._keys = presenter, controls, keys
        self._desktop = presenter.screen.desktop

    def press(self, action: Action) -> str:
        """Any but "quit", which is for the loop."""
        controls, again = self._controls, self._keys.name_of(action) or ""
        does: dict[Action, Callable[[], str]] = {
            "toggle": lambda: controls.toggle_enabled(again),
            "names": lambda: controls.toggle_naming(again),
            "patterns": lambda: controls.toggle_patterns(again),
            "highlight": lambda: controls.toggle_highlight(self._pointed(), again),
            "swap": lambda: controls.toggle_swap(self._pointed(), self._presenter.stage, again),
        }
        return does[action]()

    def pick_highlight(self) -> str:
        again = self._keys.name_of("highlight") or "Its switch"
        return self._pick("highlight", lambda color: self._controls.toggle_highlight(color, again))

    def pick_swap(self) -> str:
        undo = "Rehue's window lists your swaps."
        return self._pick("swap", lambda color: self._controls.add_swap(color, self._presenter.stage, undo))

    def pick_region(self) -> str:
        if region := pick_region(self._desktop):
            self._presenter.screen.aim(region)
        return ""

    def _pointed(self) -> Rgb8 | None:
        return self._presenter.color_at(*self._desktop.pointer())

    def _pick(self, purpose: str, use: Callable[[Rgb8], str]) -> str:
        if not (point := pick_point(self._desktop, purpose)):
            return ""
        return use(color) if (color := self._presenter.color_at(*point)) else OUTSIDE
