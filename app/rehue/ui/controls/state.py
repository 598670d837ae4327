"""What the user has chosen in this process, and the keys that change it."""

from collections.abc import Callable, Container
from functools import partial

from rehue import settings_file
from rehue.catalog import METHODS
from rehue.chords import Action
from rehue.color.names import Rgb8, hex_of, name_of
from rehue.settings import MAX_SWAPS, TYPES, Settings, Swap
from rehue.ui.controls.store import Store
from rehue.ui.picture import swapping
from rehue.ui.picture.stage import Stage
from rehue.ui.toolkit.inputs import Key
from rehue.ui.toolkit.notices import Notices

SEVERITY_STEP = 0.05
METHOD_KEYS = dict(zip("1234567890", METHODS, strict=False))
KEYS = {
    "E": "Recoloring on or off",
    "O": "Hold for the original",
    "N": "Color names",
    "X": "Patterns",
    "T": "Next kind of color vision",
    "[  ]": "Severity",
    "1 to 0": "Method",
    "Tab": "Into the panel; Esc leaves",
    "Q": "Quit",
}
NO_COLOR = "Point at a color first."


class Controls:
    """Each method that a key calls returns a notice of what it did. `again` names the key, to say how to undo it."""

    def __init__(self, settings: Settings):
        self.store, self.notices = Store(settings), Notices()
        self.enabled = True
        self.naming = False
        self.highlight: Rgb8 | None = None
        self.under_pointer: Rgb8 | None = None
        self.offer_calibration = not settings_file.exists()

    @property
    def settings(self) -> Settings:
        return self.store.settings

    def change(self, **values: object) -> None:
        self.store.change("user", **values)

    def shows_original(self, held_keys: Container[str]) -> bool:
        return not self.enabled or "o" in held_keys

    def adopt(self, calibrated: Settings | None) -> None:
        """Take over what the vision test has saved."""
        self.offer_calibration = False
        if calibrated:
            self.store.change("file", type=calibrated.type, severity=calibrated.severity, style=calibrated.style)
            self.notices.confirm("Saved. Rehue now uses these settings everywhere.")

    def press(self, key: Key) -> str | None:
        """Handle a key that every window shares."""
        actions: dict[str, Callable[[], str]] = {
            **{digit: partial(self._choose_method, method) for digit, method in METHOD_KEYS.items()},
            "t": self._next_type,
            "[": partial(self._step_severity, -SEVERITY_STEP),
            "]": partial(self._step_severity, SEVERITY_STEP),
            "e": partial(self.toggle_enabled, "E"),
            "n": partial(self.toggle_naming, "N"),
            "x": partial(self.toggle_patterns, "X"),
        }
        return actions[key.name]() if key.name in actions and not key.repeat else None

    def toggle_enabled(self, again: str) -> str:
        self.enabled = not self.enabled
        return f"Recoloring is switched {_on_or_off(self.enabled)}. {again} switches it {_on_or_off(not self.enabled)}."

    def toggle_naming(self, again: str) -> str:
        self.naming = not self.naming
        return f"Color names are {_on_or_off(self.naming)}. {again} switches them {_on_or_off(not self.naming)}."

    def toggle_patterns(self, again: str) -> str:
        if not self.enabled:
            return "Recoloring is off, so patterns were left as they are."
        self.change(patterns=(on := not self.settings.patterns))
        return f"Patterns are {_on_or_off(on)}. {again} switches them {_on_or_off(not on)}."

    def toggle_highlight(self, color: Rgb8 | None, again: str) -> str:
        last, self.highlight = self.highlight, None if self.highlight else color
        if self.highlight:
            return f"Highlighting {name_of(self.highlight)}. {again} shows all colors again."
        return f"All colors show again. {again} highlights the one that you point at." if last else NO_COLOR

    def toggle_swap(self, color: Rgb8 | None, stage: Stage, again: str) -> str:
        """Swap a color of the stage's picture, or take its swap away."""
        if not self.enabled:
            return "Recoloring is off, so nothing was swapped."
        if color and (current := swapping.swap_near(self.settings.swaps, color)):
            self.set_look(current.source, None)
            return f"{name_of(color).capitalize()} is itself again. {again} swaps it."
        return self.add_swap(color, stage, f"To undo it, point at it and press {again}.")

    def use(self, tool: Action) -> bool:
        """As a tool's button does. False if it takes a color, which each window picks in its own way."""
        if tool == "names":
            self.naming = not self.naming
            return True
        if tool == "highlight" and self.highlight:
            self.highlight = None
            return True
        return False

    def add_swap(self, color: Rgb8 | None, stage: Stage, how_to_undo: str) -> str:
        if not (color and stage.frame):
            return NO_COLOR
        if not (swap := swapping.swap_near(self.settings.swaps, color)):
            if swapping.is_page(color, stage.frame):
                return f"Nothing was swapped: {name_of(color)} is a color of pages and plain text. Point at another."
            if len(self.settings.swaps) == MAX_SWAPS:
                return f"Nothing was swapped: there can be at most {MAX_SWAPS} swaps. Remove one first."
            swap = Swap(hex_of(color), swapping.first_look(self.settings, hex_of(color), stage.result()))
            self.set_look(*swap)
        self.enabled = True
        return f"{swapping.in_words(swap)}. {how_to_undo}"

    def set_look(self, source: str, target: str | None) -> None:
        self.change(swaps=swapping.with_look(self.settings.swaps, source, target))

    def _choose_method(self, method: str) -> str:
        self.change(method=method)
        hint = "" if method == Settings.method else " The usual one is on key 1."
        return f"Method: {METHODS[method].label}.{hint}"

    def _next_type(self) -> str:
        types = list(TYPES.labels)
        self.change(type=types[(types.index(self.settings.type) + 1) % len(types)])
        return f"{TYPES.labels[self.settings.type]}. T goes on to the next."

    def _step_severity(self, step: float) -> str:
        self.change(severity=min(max(round(self.settings.severity + step, 2), 0), 1))
        return f"Severity is {self.settings.severity:.0%}. {'[ lowers' if step > 0 else '] raises'} it again."


def _on_or_off(on: bool) -> str:
    return "on" if on else "off"
