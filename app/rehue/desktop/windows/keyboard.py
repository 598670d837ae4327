"""Windows: registered hot keys."""

import ctypes
import sys
from concurrent.futures import ThreadPoolExecutor
from ctypes import wintypes
from typing import ClassVar

from rehue.chords import FUNCTION_KEYS, Chord
from rehue.desktop.keyboard import Keyboard

assert sys.platform == "win32"

# From winuser.h.
MASKS, MOD_NOREPEAT = {"Alt": 1, "Ctrl": 2, "Shift": 4, "Super": 8}, 0x4000
MODIFIER_CODES, VK_F1 = {"Shift": 0x10, "Ctrl": 0x11, "Alt": 0x12}, 0x70
WM_HOTKEY, PM_REMOVE, MAPVK_VK_TO_VSC = 0x312, 1, 0
KEY_DOWN, KEEP_DEAD_KEY_STATE = 0x80, 4
MAX_LAYOUTS = 64

user32 = ctypes.WinDLL("user32")


class WindowsKeyboard(Keyboard):
    CAPS: ClassVar = {"Super": "Win"}

    def __init__(self) -> None:
        # WM_HOTKEY goes to the thread that registered it, and glfw would swallow it on the main one.
        self._thread = ThreadPoolExecutor(1, "rehue-keys")
        self._chords: list[Chord] = []

    def bind(self, chord: Chord) -> bool:
        mask = sum(MASKS[each] for each in chord.modifiers) | MOD_NOREPEAT
        if ours := self._thread.submit(user32.RegisterHotKey, None, len(self._chords), mask, _code_of(chord)).result():
            self._chords.append(chord)
        return bool(ours)

    def unbind_all(self) -> None:
        self.pressed()  # a press that is still queued would be taken for another key's
        while self._chords:
            self._chords.pop()
            self._thread.submit(user32.UnregisterHotKey, None, len(self._chords)).result()

    def pressed(self) -> list[Chord]:
        return [self._chords[each] for each in self._thread.submit(_take_presses).result() if each < len(self._chords)]

    def types(self, chord: Chord) -> bool:
        """AltGr is Ctrl+Alt."""
        is_alt_gr = set(chord.modifiers) - {"Shift"} == {"Ctrl", "Alt"}
        return is_alt_gr and any(_types_in(layout, chord) for layout in self.layout())

    def layout(self) -> set[int]:
        """All that the user can switch to, since each window has its own."""
        layouts = (wintypes.HKL * MAX_LAYOUTS)()
        user32.GetKeyboardLayoutList(MAX_LAYOUTS, layouts)
        return {each for each in layouts if each}

    def close(self) -> None:
        super().close()
        self._thread.shutdown()


def _code_of(chord: Chord) -> int:
    return VK_F1 + FUNCTION_KEYS.index(chord.key) if chord.key in FUNCTION_KEYS else ord(chord.key)


def _take_presses() -> list[int]:
    message, numbers = wintypes.MSG(), []
    while user32.PeekMessageW(ctypes.byref(message), None, WM_HOTKEY, WM_HOTKEY, PM_REMOVE):
        numbers.append(message.wParam)
    return numbers


def _types_in(layout: int, chord: Chord) -> bool:
    code, handle = _code_of(chord), wintypes.HKL(layout)
    keys, text = (ctypes.c_ubyte * 256)(), ctypes.create_unicode_buffer(8)
    for modifier in chord.modifiers:
        keys[MODIFIER_CODES[modifier]] = KEY_DOWN
    place = user32.MapVirtualKeyExW(code, MAPVK_VK_TO_VSC, handle)
    # The count is negative for a dead key, which types an accent.
    return user32.ToUnicodeEx(code, place, keys, text, len(text), KEEP_DEAD_KEY_STATE, handle) != 0
