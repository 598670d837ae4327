"""The older tray of X11, as in i3bar, tint2 and IceWM. It has no menus, so each mouse button does one thing."""

import time
from collections.abc import Callable
from contextlib import suppress

import xcffib
from PIL import Image
from xcffib import xproto

from rehue.desktop.icon import PLATE, icon
from rehue.desktop.tray.base import Entry, Tray
from rehue.desktop.x11.connection import atom, connect, reply_to

POLL_SECONDS = 1.0
"""How often a new tray is looked for."""
SIDE, LARGEST_SIDE = 24, 128
REQUEST_DOCK, XEMBED_MAPPED, MIN_SIZE_HINT = 0, 1, 16
SIZE_HINT_FIELDS = 18  # ICCCM 4.1.2.3
BUTTONS: dict[int, Entry] = {1: "toggle", 2: "pause", 3: "panel"}


class DockedIcon:
    def __init__(self, tray: Tray, choose: Callable[[Entry], None]):
        self._tray, self._choose = tray, choose
        self._x = x = connect()
        self._screen = x.get_setup().roots[x.pref_screen]
        self._selection = atom(x, f"_NET_SYSTEM_TRAY_S{x.pref_screen}")
        self._gc = x.generate_id()
        x.core.CreateGC(self._gc, self._screen.root, 0, [])
        self._window = self._dock = 0
        self._polled_at = 0.0

    def update(self, *, wanted: bool) -> None:
        if time.monotonic() - self._polled_at > POLL_SECONDS:
            self._polled_at = time.monotonic()
            self._move_to(self._x.core.GetSelectionOwner(self._selection).reply().owner if wanted else 0)
        with suppress(xcffib.Error):  # a tray that ends may take the window with it
            for event in iter(self._x.poll_for_event, None):
                if isinstance(event, xproto.ExposeEvent | xproto.ConfigureNotifyEvent):
                    self.redraw()
                elif isinstance(event, xproto.ButtonPressEvent) and event.detail in BUTTONS:
                    self._choose(BUTTONS[event.detail])

    def redraw(self) -> None:
        if not (self._window and (size := reply_to(self._x.core.GetGeometry(self._window)))):
            return
        side = min(size.width, size.height, LARGEST_SIDE)
        picture = Image.alpha_composite(Image.new("RGBA", (side, side), PLATE), icon(side, self._tray.status.phase))
        pixels, corner = picture.tobytes("raw", "BGRA"), ((size.width - side) // 2, (size.height - side) // 2)
        self._x.core.PutImage(
            xproto.ImageFormat.ZPixmap, self._window, self._gc, side, side, *corner, 0, size.depth, len(pixels), pixels
        )
        self._x.flush()

    def close(self) -> None:
        self._x.disconnect()

    def _move_to(self, dock: int) -> None:
        if dock == self._dock:
            return
        if self._window:
            self._x.core.DestroyWindow(self._window)
        self._dock, self._window = dock, self._create_window() if dock else 0
        if dock:
            data = xproto.ClientMessageData.synthetic([0, REQUEST_DOCK, self._window, 0, 0], "I" * 5)
            request = xproto.ClientMessageEvent.synthetic(32, dock, atom(self._x, "_NET_SYSTEM_TRAY_OPCODE"), data)
            self._x.core.SendEvent(False, dock, 0, request.pack())
        self._x.flush()

    def _create_window(self) -> int:
        core, window, mask = self._x.core, self._x.generate_id(), xproto.EventMask
        values = [int(PLATE[1:], 16), mask.Exposure | mask.ButtonPress | mask.StructureNotify]
        shape = 0, 0, SIDE, SIDE, 0, xproto.WindowClass.InputOutput, 0
        core.CreateWindow(0, window, self._screen.root, *shape, xproto.CW.BackPixel | xproto.CW.EventMask, values)
        info, replace, name = atom(self._x, "_XEMBED_INFO"), xproto.PropMode.Replace, "Rehue tray icon"
        core.ChangeProperty(replace, window, info, info, 32, 2, [0, XEMBED_MAPPED])
        core.ChangeProperty(replace, window, xproto.Atom.WM_NAME, xproto.Atom.STRING, 8, len(name), name)
        hints = [MIN_SIZE_HINT, 0, 0, 0, 0, SIDE, SIDE]  # without it, GTK's trays give it one pixel
        hints += [0] * (SIZE_HINT_FIELDS - len(hints))
        sizes = xproto.Atom.WM_NORMAL_HINTS, xproto.Atom.WM_SIZE_HINTS
        core.ChangeProperty(replace, window, *sizes, 32, len(hints), hints)
        return int(window)
