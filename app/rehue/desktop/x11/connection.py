"""What every part asks of the server. `x` is always the connection."""

from typing import Any

import xcffib
from xcffib import xproto

from rehue.errors import RehueError
from rehue.regions import Region

MAX_WORDS = 1024  # of 32 bits, in a property


def connect() -> Any:
    try:
        return xcffib.connect()
    except xcffib.ConnectionException as error:
        raise RehueError("There is no display to capture. Run this from a desktop session.") from error


def atom(x: Any, name: str) -> int:
    return x.core.InternAtom(False, len(name), name).reply().atom


def extension(x: Any, module: Any, *version: int) -> Any:
    """The extension, ready for use, or None if the server lacks it."""
    name = module.key.name
    if not x.core.QueryExtension(len(name), name).reply().present:
        return None
    handle = x(module.key)
    handle.QueryVersion(*version).reply()
    return handle


def numbers_in(x: Any, window: int, name: int) -> list[int]:
    """Of a property. Empty if there is none."""
    reply = reply_to(x.core.GetProperty(False, window, name, xproto.Atom.CARDINAL, 0, MAX_WORDS))
    return list(memoryview(reply.value.buf()).cast("i")) if reply and reply.format == 32 else []


def title_of(x: Any, window: int) -> bytes:
    reply = reply_to(x.core.GetProperty(False, window, xproto.Atom.WM_NAME, xproto.GetPropertyType.Any, 0, MAX_WORDS))
    return bytes(reply.value.buf()) if reply else b""


def regions_in(reply: Any) -> tuple[Region, ...]:
    return tuple(Region(each.x, each.y, each.width, each.height) for each in reply.rectangles)


def reply_to(cookie: Any) -> Any:
    """None if the window has vanished."""
    try:
        return cookie.reply()
    except xcffib.Error:
        return None
