"""The keys that work from any window."""

import time

from rehue import settings_file
from rehue.chords import ACTIONS, Action, Chord
from rehue.desktop.keyboard import Keyboard

LAYOUT_SECONDS = 1.0
"""How often a change of the keyboard's layout is looked for."""


class GlobalKeys:
    """Gives each action the first of its chords that types nothing and that no other program has."""

    def __init__(self, keyboard: Keyboard):
        self._keyboard = keyboard
        self._chords: dict[Action, Chord] = {}
        self.complaint: str | None = None
        """Of keys that could not be had."""
        self._checked_at = time.monotonic()
        self.reload()

    @property
    def names(self) -> dict[Action, str]:
        return {action: self._keyboard.spell(chord) for action, chord in self._chords.items()}

    @property
    def bound(self) -> dict[str, str]:
        """Each key in force, and what it does."""
        return {name: ACTIONS[action].label for action, name in self.names.items()}

    def name_of(self, action: Action) -> str | None:
        return self.names.get(action)

    def reload(self) -> None:
        self._wishes = settings_file.load_keys()
        self._bind()

    def pressed(self) -> list[Action]:
        actions = [
            action for chord in self._keyboard.pressed() for action in ACTIONS if self._chords.get(action) == chord
        ]
        if time.monotonic() - self._checked_at > LAYOUT_SECONDS:
            self._checked_at = time.monotonic()
            if self._keyboard.layout() != self._layout:
                self._bind()
        return actions

    def close(self) -> None:
        self._keyboard.close()

    def __str__(self) -> str:
        return "; ".join(f"{name}: {label.lower()}" for name, label in self.bound.items())

    def _bind(self) -> None:
        self._layout = self._keyboard.layout()
        self._keyboard.unbind_all()
        self._chords.clear()
        faults = [fault for action, chords in self._wishes.items() if (fault := self._bind_first(action, chords))]
        self.complaint = " ".join([*faults, "Choose others in Rehue's Settings."]) if faults else None

    def _bind_first(self, action: Action, chords: tuple[Chord, ...]) -> str | None:
        """Returns what the user must be told."""
        keyboard, taken = self._keyboard, []
        for chord in chords:
            if keyboard.types(chord):
                continue
            if keyboard.bind(chord):
                self._chords[action] = chord
                break
            taken.append(keyboard.spell(chord))
        outcome = f'"{ACTIONS[action].label}" has {self.name_of(action) or "no key"}'
        if taken:
            return f"Another program has taken {' and '.join(taken)}, so {outcome}."
        if chords and action not in self._chords:
            return f"{keyboard.spell(chords[0])} types a character on your keyboard, so {outcome}."
        return None
