"""The X11 desktop as it would look without our windows.

A plain grab would capture the overlay, and the picture would decay within a few frames. With the
Composite extension every top-level window keeps its own pixels, so they are stacked anew without ours.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xcffib import composite, render, shape, xproto

from rehue.color.spaces import Array
from rehue.desktop.x11.connection import atom, extension, reply_to
from rehue.desktop.x11.pixels import PixelReader
from rehue.desktop.x11.stack import Layer
from rehue.errors import RehueError
from rehue.regions import Region

DEPTH = 24


class Canvas(NamedTuple):
    size: tuple[int, int]
    pixmap: int
    picture: int


class Capture:
    def __init__(self, x: Any, screen: Any):
        if screen.root_depth != DEPTH:
            raise RehueError(f"The screen has a depth of {screen.root_depth} bits. Set it to {DEPTH} to capture it.")
        self._x, self._screen = x, screen
        self._composite, self._render = extension(x, composite, 0, 4), extension(x, render, 0, 11)
        self._shape = extension(x, shape)
        self._blended, self._uses_backdrop = False, True
        self.pixels = PixelReader(x)
        self._backdrop_region: Region | None = None
        self._canvas: Canvas | None = None
        self.backdrop: int = x.generate_id()
        """A window of ours beneath all others, made if there is no wallpaper."""
        self.composes = bool(self._composite and self._render and self._shape)
        if self.composes:
            self._composite.RedirectSubwindows(screen.root, composite.Redirect.Automatic)
            depths = self._render.QueryPictFormats().reply().screens[x.pref_screen].depths
            self._formats = {visual.visual: visual.format for depth in depths for visual in depth.visuals}
            self._wallpaper_atom = atom(x, "_XROOTPMAP_ID")
            self._compositor_atom = atom(x, f"_NET_WM_CM_S{x.pref_screen}")
            # A connection has only so many numbers for its resources, so these two are used over and over.
            self._scratch_pixmap, self._scratch_picture = x.generate_id(), x.generate_id()

    def grab(self, region: Region, part: Region, layers: Sequence[Layer]) -> Array:
        """A part of the region, in the desktop's coordinates."""
        if not self.composes:
            return self.pixels.read(self._screen.root, part)
        _, pixmap, canvas = self._canvas_of(region.size)
        seen = []
        for layer in reversed(layers):
            if shared := layer.region.overlap(part):
                seen.append(layer)
                if shared == part and layer.outline is None and not self._is_blended(layer):
                    break
        else:
            self._draw_wallpaper(canvas, region, part)
        for layer in reversed(seen):
            self._draw(layer, canvas, part)
        return self.pixels.read(pixmap, part._replace(x=0, y=0))

    def use_backdrop(self, wanted: bool) -> None:
        """A shell would show it above all windows, and draws a wallpaper of its own anyway."""
        self._uses_backdrop = wanted
        if self._backdrop_region and not wanted:
            self._x.core.DestroyWindow(self.backdrop)
            self._backdrop_region = None

    def poll_background(self, region: Region) -> object:
        """What changes with no event: whether a compositor runs, and the wallpaper, for which one row stands."""
        if not self.composes:
            return None
        self._blended = bool(self._x.core.GetSelectionOwner(self._compositor_atom).reply().owner)
        row = region._replace(y=region.y + region.height // 2, height=1)
        return self._blended, self._wallpaper(), self.grab(region, row, [])[..., :3].tobytes()

    def _is_blended(self, layer: Layer) -> bool:
        """Without a compositor, the screen ignores a window's alpha."""
        return layer.has_alpha and self._blended

    def _canvas_of(self, size: tuple[int, int]) -> Canvas:
        if self._canvas and self._canvas.size == size:
            return self._canvas
        if self._canvas:
            self._render.FreePicture(self._canvas.picture)
            self._x.core.FreePixmap(self._canvas.pixmap)
        self._canvas = canvas = Canvas(size, self._x.generate_id(), self._x.generate_id())
        self._x.core.CreatePixmap(DEPTH, canvas.pixmap, self._screen.root, *size)
        self._render.CreatePicture(canvas.picture, canvas.pixmap, self._formats[self._screen.root_visual], 0, [])
        return canvas

    def _draw(self, layer: Layer, canvas: int, part: Region) -> None:
        """The part's corner goes to the canvas's."""
        if layer.visual not in self._formats:
            return
        place = layer.region.moved(-part.x, -part.y)
        self._composite.NameWindowPixmap(layer.window, self._scratch_pixmap)
        self._render.CreatePicture(self._scratch_picture, self._scratch_pixmap, self._formats[layer.visual], 0, [])
        if layer.outline is not None:
            outline = [xproto.RECTANGLE.synthetic(*each) for each in layer.outline]
            origin = place.x + layer.border, place.y + layer.border
            self._render.SetPictureClipRectangles(canvas, *origin, len(outline), outline)
        operator = render.PictOp.Over if self._is_blended(layer) else render.PictOp.Src
        shared = place.overlap(part._replace(x=0, y=0))
        assert shared
        source = shared.x - place.x, shared.y - place.y
        self._render.Composite(operator, self._scratch_picture, 0, canvas, *source, 0, 0, *shared)
        if layer.outline is not None:
            self._render.ChangePicture(canvas, render.CP.ClipMask, [0])
        self._render.FreePicture(self._scratch_picture)
        self._x.core.FreePixmap(self._scratch_pixmap)

    def _wallpaper(self) -> int | None:
        core = self._x.core
        named = core.GetProperty(False, self._screen.root, self._wallpaper_atom, xproto.Atom.PIXMAP, 0, 1).reply()
        return pixmap if named.value_len and reply_to(core.GetGeometry(pixmap := named.value.to_atoms()[0])) else None

    def _draw_wallpaper(self, canvas: int, region: Region, part: Region) -> None:
        visual, picture = self._screen.root_visual, self._scratch_picture
        if wallpaper := self._wallpaper():
            tiled = render.CP.Repeat, [render.Repeat.Normal]
            self._render.CreatePicture(picture, wallpaper, self._formats[visual], *tiled)
            self._render.Composite(render.PictOp.Src, picture, 0, canvas, part.x, part.y, 0, 0, 0, 0, *part.size)
            self._render.FreePicture(picture)
        elif not self._uses_backdrop:
            self._render.Composite(render.PictOp.Clear, canvas, 0, canvas, 0, 0, 0, 0, 0, 0, *part.size)
        else:
            backdrop = self._backdrop_under(region)
            self._x.core.ClearArea(False, backdrop, *part.moved(-region.x, -region.y))
            self._draw(Layer(backdrop, visual, region), canvas, part)

    def _backdrop_under(self, region: Region) -> int:
        """The root's own background cannot be read where it is covered, but a window can inherit it."""
        core, backdrop = self._x.core, self.backdrop
        if self._backdrop_region is None:
            values = xproto.CW.BackPixmap | xproto.CW.OverrideRedirect, [xproto.BackPixmap.ParentRelative, 1]
            core.CreateWindow(0, backdrop, self._screen.root, *region, 0, xproto.WindowClass.InputOutput, 0, *values)
            self._shape.Rectangles(shape.SO.Set, shape.SK.Input, 0, backdrop, 0, 0, 0, [])
        if self._backdrop_region != region:
            self._backdrop_region = region
            what = xproto.ConfigWindow
            place_and_order = what.X | what.Y | what.Width | what.Height | what.StackMode
            core.ConfigureWindow(backdrop, place_and_order, [*region, xproto.StackMode.Below])
            core.MapWindow(backdrop)
        return backdrop
