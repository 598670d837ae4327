"""The overlay as windows: a cover for each monitor, all of which draw from one picture."""

from contextlib import ExitStack

from rehue.desktop.layout import Tile
from rehue.desktop.status import ON, STARTING, Status
from rehue.regions import Region, bounds, merged
from rehue.settings import Settings
from rehue.sources.screen import Screen
from rehue.ui.overlay.cover import Cover
from rehue.ui.overlay.presenter import Look, Presenter
from rehue.ui.overlay.toast import Toast
from rehue.ui.picture.stage import Stage
from rehue.ui.toolkit import badges, imgui

HIGHLIGHT_REACH = 2
"""How many pixels away `lib/highlight.glsl` looks."""
TOO_LARGE = "These monitors are too large to recolor together. Choose one of them."
CANNOT_HIDE_ALL = "This system cannot hide the overlay from screen capture on every monitor. Choose one of them."


class WindowPresenter(Presenter):
    def __init__(self, cover: Cover, screen: Screen, settings: Settings):
        """The cover's context does the recoloring. Further covers share its textures."""
        super().__init__(screen, Stage(cover, settings))
        self._first, self._further = cover, ExitStack()
        self._painters = [Painter(cover, self.stage)]
        self._can_add = True
        self._toast = Toast(screen.desktop)

    def wait(self, *, eager: bool) -> None:
        super().wait(eager=eager)
        self._toast.update()

    def announce(self, words: str) -> None:
        self._toast.show(words)

    def show(self, look: Look, *, changed: bool) -> Status:
        tiles = self.screen.layout.tiles
        while self._can_add and len(self._painters) < len(tiles):
            self._add_cover(tiles[len(self._painters)].area)
        if not self.screen.is_pictured:
            return self._withheld(STARTING)
        if len(self._painters) < len(tiles):
            return self._withheld(Status("blocked", CANNOT_HIDE_ALL))
        if not self.stage.is_full_size:
            return self._withheld(Status("blocked", TOO_LARGE))
        if changed and len(tiles) > 1:
            self.stage.finish()
        if self._toast.region:  # a highlight would veil its words
            look = look._replace(spared=(*look.spared, self._toast.region))
        for painter, tile in zip(self._painters, tiles, strict=False):
            painter.show(tile, look, self.stage.damage if changed else [])
        for spare in self._painters[len(tiles) :]:
            spare.cover.cover(None)
        return ON

    def hide(self) -> None:
        for painter in self._painters:
            painter.cover.cover(None)

    def close(self) -> None:
        self._toast.close()
        self._further.close()

    def _withheld(self, status: Status) -> Status:
        self.hide()
        return status

    def _add_cover(self, area: Region) -> None:
        """It is kept, since its monitor may come back."""
        self.hide()
        cover = self._further.enter_context(Cover(self.screen.desktop, self._first))
        self._can_add = cover.is_hidden_from_capture(area)
        self.screen.forget_picture()
        if self._can_add:
            self._painters.append(Painter(cover, self.stage))


class Painter:
    """Keeps one cover up to date, and draws only what has changed on it."""

    def __init__(self, cover: Cover, stage: Stage):
        self.cover, self._stage = cover, stage
        self._shown: tuple[Tile, Look] | None = None
        self._label_boxes: list[Region] = []

    def show(self, tile: Tile, look: Look, damage: list[Region] | None) -> None:
        """`damage` is in the picture's pixels, and None for all of them."""
        cover, box = self.cover, tile.box
        if not tile.area.without(look.spared):
            cover.cover(None)
            return
        label = look.label if look.label and tile.area.holds(look.label.x, look.label.y) else None
        look = look._replace(
            label=label, spared=tuple(part for each in look.spared if (part := each.overlap(tile.area)))
        )
        if damage is not None:
            reach = HIGHLIGHT_REACH if look.highlight else 0
            damage = [part.moved(-box.x, -box.y) for each in damage if (part := each.grown(reach, reach).overlap(box))]
        cover.cover(tile.area, look.spared)
        if damage != [] or cover.needs_redrawing or (tile, look) != self._shown:
            with cover.frame(None):
                self._draw(tile, look, damage)
            self._shown = tile, look
        cover.watchdog.beat(shown=True)

    def _draw(self, tile: Tile, look: Look, damage: list[Region] | None) -> None:
        if label := look.label:
            badges.pointer_badge(label.color, label.x - tile.area.x, label.y - tile.area.y)
        # The label is blended in, so what lies beneath it is drawn anew each time.
        last_label, self._label_boxes = self._label_boxes, [_box_of_widgets()] if label else []
        boxes = None
        if (
            damage is not None
            and self._shown
            and (tile, look) == (self._shown[0], self._shown[1]._replace(label=label))
        ):
            boxes = self.cover.limit_frame(merged(damage + last_label + self._label_boxes), tile.box.size)
        self._stage.draw_part(self.cover, tile.box, original=look.original, highlight=look.highlight, boxes=boxes)


def _box_of_widgets() -> Region:
    corners = (vertex.pos for vertex in imgui.get_background_draw_list().vtx_buffer)
    return bounds([Region(int(each.x), int(each.y), 1, 1) for each in corners]).grown(1, 1)
