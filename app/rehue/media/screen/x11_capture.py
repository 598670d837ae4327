"""The X11 desktop as it would look without our windows.

A plain grab would capture the overlay, and the picture would decay within a few frames. With the
Composite extension every top-level window keeps its own pixels, so they are stacked anew without ours.
"""

import ctypes
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import xcffib
from xcffib import composite, damage, render, shape, shm, xproto

from rehue.color.spaces import Array
from rehue.errors import RehueError
from rehue.media.screen.regions import Region

ALL_PLANES = 0xFFFFFFFF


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


class Layer(NamedTuple):
    window: int
    visual: int
    region: Region
    border: int


class Stack:
    """The top-level windows, and which events mean that their picture has changed."""

    def __init__(self, x: Any, root: int):
        self._x, self._root = x, root
        self.ours: set[int] = set()
        self._damage = extension(x, damage, 1, 1)
        self._watched: dict[int, int] = {}
        self._shown: list[Layer] = []
        self._left_out: set[int] = set()
        x.core.ChangeWindowAttributes(root, xproto.CW.EventMask, [xproto.EventMask.SubstructureNotify])

    def layers(self) -> list[Layer]:
        """Bottom to top, without ours."""
        core = self._x.core
        children = list(core.QueryTree(self._root).reply().children)
        self._left_out = {self._top_level_of(window) for window in self.ours}
        self._watched = {window: handle for window, handle in self._watched.items() if window in children}
        self._shown = []
        # All requests go out before the first reply is awaited.
        for window, asked_state, asked_box in [
            (each, core.GetWindowAttributes(each), core.GetGeometry(each)) for each in children
        ]:
            state, box = _reply(asked_state), _reply(asked_box)
            if (
                state
                and box
                and state.map_state == xproto.MapState.Viewable
                and state._class == xproto.WindowClass.InputOutput
            ):
                region = Region(box.x, box.y, box.width + 2 * box.border_width, box.height + 2 * box.border_width)
                self._shown.append(Layer(window, state.visual, region, box.border_width))
        layers = [layer for layer in self._shown if layer.window not in self._left_out]
        for layer in layers:
            if self._damage and layer.window not in self._watched:
                self._watched[layer.window] = self._x.generate_id()
                self._damage.Create(self._watched[layer.window], layer.window, damage.ReportLevel.BoundingBox)
        return layers

    def is_covered(self, window: int) -> bool:
        """As of the last `layers`."""
        own = next((index for index, layer in enumerate(self._shown) if layer.window == window), None)
        return own is not None and any(
            layer.window not in self.ours and layer.region.overlap(self._shown[own].region)
            for layer in self._shown[own + 1 :]
        )

    def is_change(self, event: Any, region: Region | None) -> bool:
        if isinstance(event, damage.NotifyEvent):
            self._damage.Subtract(event.damage, 0, 0)
            area, origin = event.area, event.geometry
            touched = Region(origin.x + area.x, origin.y + area.y, area.width, area.height)
            return event.drawable not in self._left_out and (region is None or bool(touched.overlap(region)))
        if isinstance(event, xproto.DestroyNotifyEvent):
            self._watched.pop(event.window, None)  # its number may be used again
        return True

    def _top_level_of(self, window: int) -> int:
        """A window manager puts our window inside a frame of its own."""
        while (tree := _reply(self._x.core.QueryTree(window))) and tree.parent != self._root:
            window = tree.parent
        return window


def _reply(cookie: Any) -> Any:
    """None if the window has vanished."""
    try:
        return cookie.reply()
    except xcffib.Error:
        return None


class SharedMemory:
    """A System V segment that the server writes pixels into, which spares sending them down the socket."""

    def __init__(self, x: Any, shm_extension: Any, size: int):
        self._libc = libc = ctypes.CDLL(None)
        libc.shmat.restype = ctypes.c_void_p
        self.size, self.segment = size, x.generate_id()
        number = libc.shmget(0, ctypes.c_size_t(size), 0o1600)  # IPC_PRIVATE, IPC_CREAT
        if number < 0:
            raise OSError("no shared memory")
        self._address = libc.shmat(number, None, 0)
        try:
            shm_extension.Attach(self.segment, number, False, is_checked=True).check()
        finally:
            libc.shmctl(number, 0, None)  # IPC_RMID: freed with its last user, even after a crash

    def copy(self, size: int) -> Array:
        return np.ctypeslib.as_array((ctypes.c_uint8 * size).from_address(self._address)).copy()

    def release(self) -> None:
        self._libc.shmdt(ctypes.c_void_p(self._address))


class Capture:
    def __init__(self, x: Any, screen: Any):
        if screen.root_depth != 24:
            raise RehueError(f"The screen has a depth of {screen.root_depth} bits. Set it to 24 to capture it.")
        self._x, self._screen = x, screen
        self._composite, self._render = extension(x, composite, 0, 4), extension(x, render, 0, 11)
        self._shape, self._shm = extension(x, shape), extension(x, shm)
        self._memory: SharedMemory | None = None
        self._backdrop_region: Region | None = None
        self._canvas: tuple[tuple[int, int], int, int] | None = None
        self.backdrop: int = x.generate_id()
        """A window of ours beneath all others, made if there is no wallpaper."""
        self.composes = bool(self._composite and self._render and self._shape)
        if self.composes:
            self._composite.RedirectSubwindows(screen.root, composite.Redirect.Automatic)
            depths = self._render.QueryPictFormats().reply().screens[x.pref_screen].depths
            self._formats = {visual.visual: visual.format for depth in depths for visual in depth.visuals}
            self._wallpaper_atom, self._compositor_atom = (
                atom(x, "_XROOTPMAP_ID"),
                atom(x, f"_NET_WM_CM_S{x.pref_screen}"),
            )
            # A connection has only so many numbers for its resources, so these two are used over and over.
            self._scratch_pixmap, self._scratch_picture = x.generate_id(), x.generate_id()

    def grab(self, region: Region, layers: list[Layer]) -> Array:
        if not self.composes:
            return self._read(self._screen.root, region)
        pixmap, canvas = self._canvas_for(region)
        self._draw_wallpaper(canvas, region)
        # Without a compositor, the screen ignores a window's alpha.
        blended = self._x.core.GetSelectionOwner(self._compositor_atom).reply().owner
        for layer in layers:
            if layer.region.overlap(region):
                self._draw(layer, render.PictOp.Over if blended else render.PictOp.Src, canvas, region)
        return self._read(pixmap, region._replace(x=0, y=0))

    def release(self) -> None:
        if self._memory:
            self._memory.release()

    def _canvas_for(self, region: Region) -> tuple[int, int]:
        size = region.width, region.height
        if not self._canvas or self._canvas[0] != size:
            if self._canvas:
                self._render.FreePicture(self._canvas[2])
                self._x.core.FreePixmap(self._canvas[1])
            self._canvas = size, self._x.generate_id(), self._x.generate_id()
            self._x.core.CreatePixmap(24, self._canvas[1], self._screen.root, *size)
            self._render.CreatePicture(self._canvas[2], self._canvas[1], self._formats[self._screen.root_visual], 0, [])
        return self._canvas[1:]

    def _draw(self, layer: Layer, operator: int, canvas: int, region: Region) -> None:
        extents = _reply(self._shape.QueryExtents(layer.window))
        if extents is None or layer.visual not in self._formats:
            return
        left, top = layer.region.x - region.x, layer.region.y - region.y
        self._composite.NameWindowPixmap(layer.window, self._scratch_pixmap)
        self._render.CreatePicture(self._scratch_picture, self._scratch_pixmap, self._formats[layer.visual], 0, [])
        if extents.bounding_shaped and (outline := _reply(self._shape.GetRectangles(layer.window, shape.SK.Bounding))):
            origin = left + layer.border, top + layer.border
            self._render.SetPictureClipRectangles(canvas, *origin, outline.rectangles_len, list(outline.rectangles))
        self._render.Composite(operator, self._scratch_picture, 0, canvas, 0, 0, 0, 0, left, top, *layer.region[2:])
        self._render.ChangePicture(canvas, render.CP.ClipMask, [0])
        self._render.FreePicture(self._scratch_picture)
        self._x.core.FreePixmap(self._scratch_pixmap)

    def _draw_wallpaper(self, canvas: int, region: Region) -> None:
        core, root = self._x.core, self._screen.root
        named = core.GetProperty(False, root, self._wallpaper_atom, xproto.Atom.PIXMAP, 0, 1).reply()
        if named.value_len and _reply(core.GetGeometry(wallpaper := named.value.to_atoms()[0])):
            format = self._formats[self._screen.root_visual]
            self._render.CreatePicture(
                self._scratch_picture, wallpaper, format, render.CP.Repeat, [render.Repeat.Normal]
            )
            self._render.Composite(
                render.PictOp.Src, self._scratch_picture, 0, canvas, *region[:2], 0, 0, 0, 0, *region[2:]
            )
            self._render.FreePicture(self._scratch_picture)
        else:
            self._draw(
                Layer(self._backdrop_under(region), self._screen.root_visual, region, 0),
                render.PictOp.Src,
                canvas,
                region,
            )

    def _backdrop_under(self, region: Region) -> int:
        """The root's own background cannot be read where it is covered, but a window can inherit it."""
        core = self._x.core
        if self._backdrop_region is None:
            values = xproto.CW.BackPixmap | xproto.CW.OverrideRedirect, [xproto.BackPixmap.ParentRelative, 1]
            core.CreateWindow(
                0, self.backdrop, self._screen.root, *region, 0, xproto.WindowClass.InputOutput, 0, *values
            )
            self._shape.Rectangles(shape.SO.Set, shape.SK.Input, 0, self.backdrop, 0, 0, 0, [])
        if self._backdrop_region != region:
            self._backdrop_region = region
            what = xproto.ConfigWindow
            core.ConfigureWindow(
                self.backdrop,
                what.X | what.Y | what.Width | what.Height | what.StackMode,
                [*region, xproto.StackMode.Below],
            )
            core.MapWindow(self.backdrop)
        core.ClearArea(False, self.backdrop, 0, 0, 0, 0)
        return self.backdrop

    def _read(self, drawable: int, region: Region) -> Array:
        size = region.width * region.height * 4
        if self._shm and (not self._memory or self._memory.size < size):
            if self._memory:
                self._shm.Detach(self._memory.segment)
                self.release()
            self._memory = None
            with suppress(OSError, xcffib.Error):
                self._memory = SharedMemory(self._x, self._shm, size)
            self._shm = self._shm if self._memory else None  # a remote server cannot share memory
        if self._memory:
            self._shm.GetImage(
                drawable, *region, ALL_PLANES, xproto.ImageFormat.ZPixmap, self._memory.segment, 0
            ).reply()
            data = self._memory.copy(size)
        else:
            reply = self._x.core.GetImage(xproto.ImageFormat.ZPixmap, drawable, *region, ALL_PLANES).reply()
            data = np.frombuffer(reply.data.buf(), np.uint8).copy()
        return data.reshape(region.height, region.width, 4)
