"""What can be seen under mutter and its forks, as in GNOME and Cinnamon.

They draw their panels, menus and wallpaper themselves, in no X window. So only programs' own windows can be
captured, and only where the shell has put nothing over them.
"""

import time
from collections.abc import Sequence
from typing import Any

from xcffib import composite, shape

from rehue.desktop.base import REFRESH_SECONDS
from rehue.desktop.gnome import is_gnome
from rehue.desktop.x11.connection import atom, numbers_in, regions_in, reply_to
from rehue.desktop.x11.stack import Layer
from rehue.regions import Region

UNSEEN_SHELL = "This desktop's own panels, menus and wallpaper cannot be captured, so they keep their usual colors."
WITH_EXTENSION = "On GNOME 45 and later, `rehue install` and a new login mend that."
CORNER_RADIUS = 12
PROPERTIES = "_NET_FRAME_EXTENTS", "_GTK_FRAME_EXTENTS", "_NET_WM_OPAQUE_REGION"


class Shell:
    def __init__(self, x: Any, root: int):
        self._x = x
        self.notice = f"{UNSEEN_SHELL} {WITH_EXTENSION}" if is_gnome() else UNSEEN_SHELL
        self._title_bar, self._shadow, self._opaque = (atom(x, name) for name in PROPERTIES)
        self._stage = x(composite.key).GetOverlayWindow(root).reply().overlay_win  # the shell has made it already
        self._layers: Sequence[Layer] = ()
        self._region: Region | None = None
        self._bare: list[Region] = []
        self._listed_at = 0.0

    def close(self) -> None:
        self._x(composite.key).ReleaseOverlayWindow(self._stage)

    def unseen(self, region: Region, layers: Sequence[Layer]) -> tuple[Region, ...]:
        """Where no window lies, and where the shell takes clicks. While it has the keyboard, it may draw anywhere."""
        if self._has_keyboard():
            return (region,)
        if (region, layers) != (self._region, self._layers) or time.monotonic() - self._listed_at > REFRESH_SECONDS:
            self._region, self._layers, self._listed_at = region, layers, time.monotonic()
            self._bare = region.without([part for each in layers for part in self._solid_parts(each)])
        clickable = reply_to(self._x(shape.key).GetRectangles(self._stage, shape.SK.Input))
        return *self._bare, *(
            part for each in (regions_in(clickable) if clickable else ()) if (part := each.overlap(region))
        )

    def _has_keyboard(self) -> bool:
        """As in a menu, a dialog or the overview."""
        focus = self._x.core.GetInputFocus().reply().focus
        tree = reply_to(self._x.core.QueryTree(self._stage))
        return bool(tree) and focus in list(tree.children)

    def _solid_parts(self, layer: Layer) -> list[Region]:
        """Without the shadow and the unseen border, through which the wallpaper may show."""
        x, corner = self._x, layer.origin
        tree = reply_to(x.core.QueryTree(layer.window))
        for child in tree.children if tree else ():
            if len(frame := numbers_in(x, child, self._title_bar)) == 4 and (
                box := reply_to(x.core.GetGeometry(child))
            ):
                framed = _widened(Region(box.x, box.y, box.width, box.height), *frame).moved(*corner)
                if framed == layer.region:  # maximized, so its title bar has no round corners
                    return [framed]
                return [framed.grown(-CORNER_RADIUS, 0), _widened(framed, 0, 0, -CORNER_RADIUS, 0)]
        if layer.outline is not None and not layer.has_alpha:
            return [each.moved(*corner) for each in layer.outline]
        if not layer.has_alpha:
            return [layer.region]
        if opaque := numbers_in(x, layer.window, self._opaque):
            return [Region(*each).moved(*corner) for each in zip(*[iter(opaque)] * 4, strict=False)]
        shadow = numbers_in(x, layer.window, self._shadow)
        return [_widened(layer.region, *(-each for each in shadow))] if len(shadow) == 4 else []


def _widened(box: Region, left: int, right: int, top: int, bottom: int) -> Region:
    return Region(box.x - left, box.y - top, box.width + left + right, box.height + top + bottom)
