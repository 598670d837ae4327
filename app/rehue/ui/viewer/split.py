"""The split view: the original on the left of a divider that can be dragged."""

from rehue.regions import Region
from rehue.ui.toolkit import badges, icons, imgui

LINE, GAP = 2, 10
KEY_STEP = 0.05
REACH = 14
"""How near the pointer must be to take the divider."""


class Split:
    def __init__(self) -> None:
        self.shown = False
        self._position = 0.5
        self._dragging = False

    def original_share(self, area: Region, shown: Region) -> float:
        """Of the picture's area. The divider stays with the part that is shown."""
        return (shown.x + self._position * shown.width - area.x) / area.width if self.shown else 0.0

    def toggle(self) -> None:
        self.shown = not self.shown

    def move(self, steps: int) -> None:
        self.shown, self._position = True, min(max(self._position + steps * KEY_STEP, 0), 1)

    def draw_divider(self, area: Region, scale: float, *, hovering: bool) -> bool:
        """Returns whether the divider has the pointer."""
        across = imgui.get_io().mouse_pos.x - area.x
        near = hovering and abs(across - self._position * area.width) < REACH * scale
        self._dragging = imgui.is_mouse_down(0) and (self._dragging or (near and imgui.is_mouse_clicked(0)))
        if self._dragging:
            self._position = min(max(across / area.width, 0), 1)
        if near or self._dragging:
            imgui.set_mouse_cursor(imgui.MouseCursor_.resize_ew)
        x, gap = round(area.x + self._position * area.width), GAP * scale
        badges.outline(Region(x, area.y, 0, area.height), LINE * scale)
        badges.badge(icons.DIVIDER, (x, area.center[1]), (0.5, 0.5))
        badges.badge("Original", (x - gap, area.y + gap), (1, 0))
        badges.badge("Recolored", (x + gap, area.y + gap), (0, 0))
        return near or self._dragging
