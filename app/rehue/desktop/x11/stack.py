"""Which windows are on the screen, and where their picture changes."""

from typing import Any, NamedTuple

from xcffib import damage, shape, xfixes, xproto

from rehue.desktop.x11.connection import extension, regions_in, reply_to, title_of
from rehue.regions import Region

DEPTH_WITH_ALPHA = 32
GUARD_TITLE = b"mutter guard window"
"""Mutter and its forks leave minimized windows, and those of other workspaces, mapped beneath this one."""


class Layer(NamedTuple):
    window: int
    visual: int
    region: Region
    border: int = 0
    has_alpha: bool = False
    outline: tuple[Region, ...] | None = None
    """The parts of a shaped window, counted from the corner within its border."""

    @property
    def origin(self) -> tuple[int, int]:
        return self.region.x + self.border, self.region.y + self.border


class Stack:
    def __init__(self, x: Any, root: int):
        self._x, self._root = x, root
        self.layers: list[Layer] = []
        """Bottom to top, without ours, as of the last `take_damage`."""
        self.has_shell = False
        """The window manager is one of those that `shell.py` tells of."""
        self._shape, self._fixes = extension(x, shape), extension(x, xfixes, 2, 0)
        self._damage = self._fixes and extension(x, damage, 1, 1)
        self._ours: set[int] = set()
        self._watched: dict[int, int] = {}
        self._shown: list[Layer] = []
        self._drawn_in: set[int] = set()
        self._rearranged = {root}
        x.core.ChangeWindowAttributes(root, xproto.CW.EventMask, [xproto.EventMask.SubstructureNotify])
        if self._damage:
            self._parts = x.generate_id()
            self._fixes.CreateRegion(self._parts, 0, [])

    @property
    def sees_drawing(self) -> bool:
        return bool(self._damage)

    @property
    def has_changes(self) -> bool:
        return bool(self._drawn_in or self._rearranged)

    def leave_out(self, window: int) -> None:
        self._ours.add(window)
        self._rearranged.add(window)

    def note(self, event: Any) -> None:
        if isinstance(event, damage.NotifyEvent):
            self._drawn_in.add(event.drawable)  # it sends no other until its damage is taken
        elif isinstance(event, shape.NotifyEvent):
            self._rearranged.add(event.affected_window)
        else:
            self._rearranged.add(getattr(event, "window", self._root))
        if isinstance(event, xproto.DestroyNotifyEvent):
            self._watched.pop(event.window, None)  # its number may be used again

    def take_damage(self) -> list[Region]:
        """Where the noted events changed the desktop. Whatever is drawn from now on sends a new one."""
        found = []
        if self._rearranged:
            before, self.layers = self.layers, self._list_layers()
            # A raised window looks the same in both lists, and one whose event is still on its way does not.
            altered = set(before) ^ set(self.layers) | {each for each in self.layers if each.window in self._rearranged}
            found += [each.region for each in altered]
        origins = {layer.window: layer.origin for layer in self.layers}
        for window in self._drawn_in & self._watched.keys():
            self._damage.Subtract(self._watched[window], 0, self._parts)
            if window in origins:
                parts = regions_in(self._fixes.FetchRegion(self._parts).reply())
                found += [part.moved(*origins[window]) for part in parts]
        self._drawn_in, self._rearranged = set(), set()
        return found

    def is_covered(self, window: int) -> bool:
        """As of the last `take_damage`."""
        own = next((index for index, layer in enumerate(self._shown) if layer.window == window), None)
        return own is not None and any(
            layer.window not in self._ours and layer.region.overlap(self._shown[own].region)
            for layer in self._shown[own + 1 :]
        )

    def _list_layers(self) -> list[Layer]:
        children = list(self._x.core.QueryTree(self._root).reply().children)
        left_out = {self._top_level_of(window) for window in self._ours}
        self._watched = {window: handle for window, handle in self._watched.items() if window in children}
        self._shown = self._viewable(children)
        layers = [layer for layer in self._shown if layer.window not in left_out]
        for layer in layers:
            self._watch(layer.window)
        return self._with_outlines(layers) if self._shape else layers

    def _watch(self, window: int) -> None:
        if self._damage and window not in self._watched:
            self._watched[window] = self._x.generate_id()
            self._damage.Create(self._watched[window], window, damage.ReportLevel.NonEmpty)
            if self._shape:
                self._shape.SelectInput(window, True)

    def _viewable(self, windows: list[int]) -> list[Layer]:
        core = self._x.core
        # All requests go out before the first reply is awaited.
        asked = [(window, core.GetWindowAttributes(window), core.GetGeometry(window)) for window in windows]
        layers: list[Layer] = []
        self.has_shell = False
        for window, asked_state, asked_box in asked:
            state, box = reply_to(asked_state), reply_to(asked_box)
            if state is None or box is None or state.map_state != xproto.MapState.Viewable:
                continue
            if state._class == xproto.WindowClass.InputOutput:
                region = Region(box.x, box.y, box.width + 2 * box.border_width, box.height + 2 * box.border_width)
                layers.append(Layer(window, state.visual, region, box.border_width, box.depth == DEPTH_WITH_ALPHA))
            elif title_of(self._x, window) == GUARD_TITLE:
                layers, self.has_shell = [], True
        return layers

    def _with_outlines(self, layers: list[Layer]) -> list[Layer]:
        outlined = []
        for layer, asked in [(layer, self._shape.QueryExtents(layer.window)) for layer in layers]:
            shaped = (extents := reply_to(asked)) and extents.bounding_shaped
            outline = shaped and reply_to(self._shape.GetRectangles(layer.window, shape.SK.Bounding))
            outlined.append(layer._replace(outline=regions_in(outline)) if outline else layer)
        return outlined

    def _top_level_of(self, window: int) -> int:
        """A window manager puts our window inside a frame of its own."""
        while (tree := reply_to(self._x.core.QueryTree(window))) and tree.parent != self._root:
            window = tree.parent
        return window
