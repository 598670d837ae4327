"""Passes a window's events to imgui.

imgui's own glfw back end would switch the overlay's mouse passthrough off. It also asks glfw which
modifiers are down, and after a global key glfw has missed their release; here each event tells.
"""

from rehue.ui.toolkit import glfw, imgui

MODIFIERS = {
    glfw.MOD_CONTROL: imgui.Key.mod_ctrl,
    glfw.MOD_SHIFT: imgui.Key.mod_shift,
    glfw.MOD_ALT: imgui.Key.mod_alt,
    glfw.MOD_SUPER: imgui.Key.mod_super,
}
# Enough to move through a panel and to edit a number or a color.
KEYS = {
    glfw.KEY_TAB: imgui.Key.tab,
    glfw.KEY_SPACE: imgui.Key.space,
    glfw.KEY_ENTER: imgui.Key.enter,
    glfw.KEY_KP_ENTER: imgui.Key.enter,
    glfw.KEY_ESCAPE: imgui.Key.escape,
    glfw.KEY_LEFT: imgui.Key.left_arrow,
    glfw.KEY_RIGHT: imgui.Key.right_arrow,
    glfw.KEY_UP: imgui.Key.up_arrow,
    glfw.KEY_DOWN: imgui.Key.down_arrow,
    glfw.KEY_HOME: imgui.Key.home,
    glfw.KEY_END: imgui.Key.end,
    glfw.KEY_PAGE_UP: imgui.Key.page_up,
    glfw.KEY_PAGE_DOWN: imgui.Key.page_down,
    glfw.KEY_BACKSPACE: imgui.Key.backspace,
    glfw.KEY_DELETE: imgui.Key.delete,
    glfw.KEY_A: imgui.Key.a,
    glfw.KEY_V: imgui.Key.v,
}


def feed_key(io: imgui.IO, key: int, action: int, modifiers: int) -> None:
    _feed_modifiers(io, modifiers)
    if key in KEYS:
        io.add_key_event(KEYS[key], action != glfw.RELEASE)


def feed_button(io: imgui.IO, button: int, action: int, modifiers: int) -> None:
    _feed_modifiers(io, modifiers)
    if button < imgui.MouseButton_.count:
        io.add_mouse_button_event(button, action == glfw.PRESS)


def clipboard_text(_context: object) -> str:
    text = glfw.get_clipboard_string(None) or ""  # type: ignore[arg-type]
    return (text.decode(errors="replace") if isinstance(text, bytes) else text).strip()


def _feed_modifiers(io: imgui.IO, modifiers: int) -> None:
    for bit, key in MODIFIERS.items():
        io.add_key_event(key, bool(modifiers & bit))
