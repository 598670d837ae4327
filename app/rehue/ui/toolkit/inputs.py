"""What the user does to one window: keys, the pointer and dropped files."""

import time
from pathlib import Path
from typing import Any, NamedTuple

from rehue.ui.toolkit import glfw, imgui
from rehue.ui.toolkit.imgui_feed import clipboard_text, feed_button, feed_key

LIVELY_SECONDS, LIVELY_FRAMES = 0.3, 4
"""Drawing goes on for both after an event. imgui needs a few frames to react, however slow they are, and a driver
follows a change of size late: llvmpipe by two frames."""
KEY_NAMES = {
    glfw.KEY_SPACE: "space", glfw.KEY_ESCAPE: "escape", glfw.KEY_ENTER: "enter", glfw.KEY_KP_ENTER: "enter",
    glfw.KEY_TAB: "tab", glfw.KEY_HOME: "home", glfw.KEY_LEFT: "left", glfw.KEY_RIGHT: "right", glfw.KEY_UP: "up",
    glfw.KEY_DOWN: "down", glfw.KEY_PAGE_UP: "page up", glfw.KEY_PAGE_DOWN: "page down",
    **{glfw.KEY_F1 + index: f"f{index + 1}" for index in range(20)},
    **{first + digit: str(digit) for first in (glfw.KEY_0, glfw.KEY_KP_0) for digit in range(10)},
}  # fmt: skip
TYPED = "[],.+-="  # these lie on other keys in other layouts, so they are taken as text
NAVIGATION = "space", "enter", "left", "right", "up", "down", "escape"
ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
POINTER_STEP, HELD_POINTER_STEP = 2, 12
NOWHERE = -imgui.FLT_MAX, -imgui.FLT_MAX
COMMAND_MODIFIERS = glfw.MOD_CONTROL | glfw.MOD_ALT | glfw.MOD_SUPER
MODIFIER_NAMES = {glfw.MOD_CONTROL: "Ctrl", glfw.MOD_ALT: "Alt", glfw.MOD_SHIFT: "Shift", glfw.MOD_SUPER: "Super"}


class Key(NamedTuple):
    name: str
    shift: bool = False
    repeat: bool = False


class Inputs:
    def __init__(self, window: Any, io: imgui.IO):
        self._window, self._io = window, io
        self.held: set[str] = set()
        self.pointer_moved_at = 0.0
        self.focused = False
        self.menu_open = False
        """Then Esc only closes the menu."""
        self.dragging = False
        """A control is being held, or typed into."""
        self.wants_chord = False
        """Until the next key, which then comes with its modifiers in its name, as in "Ctrl+Alt+k"."""
        self._keys: list[Key] = []
        self._dropped: list[str] = []
        self._frames_left = 0
        self.stir()
        callbacks: dict[Any, Any] = {
            glfw.set_key_callback: self._on_key,
            glfw.set_char_callback: self._on_text,
            glfw.set_cursor_pos_callback: self._on_pointer,
            glfw.set_mouse_button_callback: self._on_button,
            glfw.set_drop_callback: self._on_drop,
            glfw.set_scroll_callback: self._on_scroll,
            glfw.set_window_refresh_callback: self.stir,
            glfw.set_framebuffer_size_callback: self.stir,
            glfw.set_cursor_enter_callback: self._on_crossing,
            glfw.set_window_focus_callback: self._on_focus,
        }
        for register, callback in callbacks.items():
            register(window, callback)
        imgui.get_platform_io().platform_get_clipboard_text_fn = clipboard_text

    @property
    def lively(self) -> bool:
        return self._frames_left > 0 or time.monotonic() - self._stirred_at < LIVELY_SECONDS

    @property
    def pointer(self) -> tuple[int, int]:
        """Within the window, and up to date after `move_pointer`."""
        x, y = glfw.get_cursor_pos(self._window)
        return round(x), round(y)

    def stir(self, *_: object) -> None:
        self._stirred_at, self._frames_left = time.monotonic(), max(self._frames_left, LIVELY_FRAMES)

    def count_frame(self) -> None:
        self._frames_left -= 1

    def take_keys(self) -> list[Key]:
        keys, self._keys = self._keys, []
        return keys

    def take_dropped(self) -> list[Path]:
        dropped, self._dropped = self._dropped, []
        return list(map(Path, dropped))

    def copy(self, text: str) -> None:
        glfw.set_clipboard_string(self._window, text)

    def move_pointer(self, arrow: Key) -> None:
        """From where it is or, if that is outside the window, from the middle."""
        across, down = (each * (HELD_POINTER_STEP if arrow.repeat else POINTER_STEP) for each in ARROWS[arrow.name])
        (x, y), (width, height) = glfw.get_cursor_pos(self._window), glfw.get_window_size(self._window)
        if not (0 <= x < width and 0 <= y < height):
            x, y = width / 2, height / 2
        glfw.set_cursor_pos(self._window, x + across, y + down)
        self._on_pointer(self._window, x + across, y + down)  # glfw reports no move that it made itself

    @property
    def _navigating(self) -> bool:
        """Since Tab was pressed, the arrow keys, Space and Enter work the panel."""
        return bool(self._io.config_flags & imgui.ConfigFlags_.nav_enable_keyboard)

    @_navigating.setter
    def _navigating(self, on: bool) -> None:
        flag = int(imgui.ConfigFlags_.nav_enable_keyboard)
        self._io.config_flags = self._io.config_flags | flag if on else self._io.config_flags & ~flag

    def _on_key(self, _: Any, key: int, scancode: int, action: int, modifiers: int) -> None:
        self.stir()
        name = _name_of(key, scancode)
        if name in ARROWS and modifiers & glfw.MOD_SHIFT and not self._io.want_text_input:
            self._navigating = False  # these move the pointer
        if self.wants_chord and action == glfw.PRESS and name:
            self.wants_chord = False
            self._keys.append(Key("+".join([*(word for bit, word in MODIFIER_NAMES.items() if modifiers & bit), name])))
            return
        feed_key(self._io, key, action, modifiers)
        self._frames_left += action != glfw.REPEAT  # imgui takes one press or release a frame, however slow they are
        if action == glfw.RELEASE:
            self.held.discard(name)
        elif name == "escape" and self.menu_open:
            return
        elif name == "tab":
            self._navigating = True
        elif self._navigating and name in NAVIGATION:
            self._navigating = name != "escape"
        elif name and not (name in TYPED or modifiers & COMMAND_MODIFIERS or self._io.want_text_input):
            self.held.add(name)
            self._keys.append(Key(name, bool(modifiers & glfw.MOD_SHIFT), action == glfw.REPEAT))

    def _on_text(self, _: Any, code: int) -> None:
        self._io.add_input_character(code)
        if chr(code) in TYPED and not self._io.want_text_input:
            self._keys.append(Key(chr(code)))

    def _on_pointer(self, _: Any, x: float, y: float) -> None:
        self.stir()
        self._io.add_mouse_pos_event(x, y)
        self.pointer_moved_at = time.monotonic()

    def _on_crossing(self, _: Any, entered: int) -> None:
        self.stir()
        x, y = glfw.get_cursor_pos(self._window) if entered else NOWHERE
        self._io.add_mouse_pos_event(x, y)

    def _on_button(self, _: Any, button: int, action: int, modifiers: int) -> None:
        self.stir()
        feed_button(self._io, button, action, modifiers)
        self._frames_left += 1
        self._navigating = False
        self.wants_chord &= action != glfw.PRESS

    def _on_scroll(self, _: Any, across: float, down: float) -> None:
        self.stir()
        self._io.add_mouse_wheel_event(across, down)

    def _on_focus(self, _: Any, focused: int) -> None:
        self.stir()
        self.focused = bool(focused)
        self._io.add_focus_event(self.focused)

    def _on_drop(self, _: Any, paths: list[str]) -> None:
        self.stir()
        self._dropped += paths


def _name_of(key: int, scancode: int) -> str:
    name = KEY_NAMES.get(key) or glfw.get_key_name(key, scancode) or ""
    if name.isascii():
        return name
    return chr(key).lower() if glfw.KEY_A <= key <= glfw.KEY_Z else ""  # a layout without Latin letters
