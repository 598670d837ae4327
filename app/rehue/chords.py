"""The global keys as the user names them: what they do, their defaults, and the settings file's `[keys]` table."""

from collections.abc import Mapping
from string import ascii_uppercase, digits
from typing import Literal, NamedTuple

from rehue.errors import Notify, UsageError

Action = Literal["toggle", "quit", "names", "highlight", "patterns", "swap"]

MODIFIERS = "Ctrl", "Alt", "Shift", "Super"
ALIASES = {"Control": "Ctrl", "Option": "Alt", "Win": "Super", "Cmd": "Super", "Command": "Super"}
FUNCTION_KEYS = tuple(f"F{number}" for number in range(1, 21))
KEYS = *ascii_uppercase, *digits, *FUNCTION_KEYS
OFF = "off", "none", "false", ""
ENABLED = "enabled"
"""In the table. False turns all keys off, and keeps them for later."""
ALLOWED = 'Ctrl, Alt or Super with a letter or digit, as in "Ctrl+Shift+K"; a key from F1 to F20; or "off"'


class Chord(NamedTuple):
    modifiers: tuple[str, ...]
    """In the order of `MODIFIERS`."""
    key: str

    @classmethod
    def parse(cls, text: str) -> "Chord | None":
        *words, key = (word.strip().capitalize() for word in text.split("+"))
        held = {ALIASES.get(word, word) for word in words}
        is_command = held - {"Shift"} or key in FUNCTION_KEYS
        if key in KEYS and held <= set(MODIFIERS) and is_command:
            return cls(tuple(each for each in MODIFIERS if each in held), key)
        return None

    def __str__(self) -> str:
        return "+".join((*self.modifiers, self.key))


class Entry(NamedTuple):
    label: str
    letter: str


ACTIONS: dict[Action, Entry] = {
    "toggle": Entry("On or off", "C"),
    "quit": Entry("Quit", "Q"),
    "names": Entry("Color names", "N"),
    "highlight": Entry("Highlight a color", "H"),
    "patterns": Entry("Patterns", "P"),
    "swap": Entry("Swap a color", "S"),
}
Bindings = Mapping[Action, tuple[Chord, ...]]
"""For each action, the chords to try in turn. With none, it has no key."""

# On Windows, AltGr is Ctrl+Alt, so the first may type a character. No layout types with Super.
DEFAULTS: Bindings = {
    action: (Chord(("Ctrl", "Alt"), letter), Chord(("Ctrl", "Alt", "Super"), letter))
    for action, (_, letter) in ACTIONS.items()
}


def bindings_from(table: object, warn: Notify) -> Bindings:
    """The defaults, as the `[keys]` table changes them. A chord that the user chose is taken from other defaults."""
    if _is_off(table):
        return {}
    if not isinstance(table, Mapping):
        raise UsageError(f'keys must be "off", or a [keys] table with lines like quit = "Ctrl+F9", not {table!r}.')
    chosen: dict[Action, tuple[Chord, ...]] = {}
    enabled = True
    for name, value in table.items():
        if (action := name.strip().lower()) == ENABLED:
            enabled = not _is_off(value)
        elif action not in ACTIONS:
            warn(f"[keys] has no {name!r}, which is ignored. It has {', '.join(ACTIONS)}; put other settings above it.")
        elif _is_off(value):
            chosen[action] = ()
        elif not (chord := Chord.parse(str(value))):
            raise UsageError(f"keys.{action} must be {ALLOWED}, not {value!r}.")
        elif (chord,) in chosen.values():
            raise UsageError(f"keys.{action} is {chord}, and so is another key. Change one.")
        else:
            chosen[action] = (chord,)
    if not enabled:
        return {}
    return {
        action: chosen.get(action, tuple(each for each in chords if (each,) not in chosen.values()))
        for action, chords in DEFAULTS.items()
    }


def _is_off(value: object) -> bool:
    return str(value).strip().lower() in OFF
