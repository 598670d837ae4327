"""The bar beneath the picture: the source's own buttons on the left, and the view's on the right."""

from collections.abc import Callable

from rehue.regions import Region
from rehue.sources.base import Source
from rehue.sources.player import Player
from rehue.sources.still import Still
from rehue.ui.picture.saving import Saving
from rehue.ui.toolkit import buttons, icons, imgui, layout, pen, theme
from rehue.ui.toolkit.theme import CONTROL_HEIGHT, px
from rehue.ui.viewer.folder import Folder
from rehue.ui.viewer.split import Split
from rehue.ui.viewer.transport import Transport
from rehue.ui.viewer.zoom import Zoom

HEIGHT, GAP, FACTOR_WIDTH, PLACE_WIDTH, MIN_NAME_WIDTH = 48, 2, 52, 84, 50
VIEW_WIDTH = 6 * (CONTROL_HEIGHT + GAP) + FACTOR_WIDTH
PANE = layout.Flags.no_scrollbar | layout.Flags.no_focus_on_appearing


class Bar:
    def __init__(self, zoom: Zoom, split: Split, saving: Saving, press: Callable[[str], None]):
        """Most buttons `press` the key that does the same."""
        self._zoom, self._split, self._saving, self._press = zoom, split, saving, press
        self._transport = Transport()

    def draw(self, area: Region, source: Source, folder: Folder | None, status: str) -> None:
        with layout.pane("bar", area, PANE, padding=(10, (HEIGHT - CONTROL_HEIGHT) / 2)), layout.spaced(GAP, 0):
            if not isinstance(source, Still):
                self._button(icons.PLAY if source.paused else icons.PAUSE, "Play or pause", "Space")
            elif folder and len(folder) > 1:
                self._button(icons.BACK, "Previous picture", "Page Up")
                pen.note(str(folder), layout.reserve(px(PLACE_WIDTH), px(CONTROL_HEIGHT)))
                imgui.same_line()
                self._button(icons.FORWARD, "Next picture", "Page Down")
            if isinstance(source, Player) and not self._saving.status:
                self._transport.draw(source, px(VIEW_WIDTH))
            else:
                _draw_words(source.name, status)
            layout.to_right(px(VIEW_WIDTH))
            self._draw_view_buttons()

    def _draw_view_buttons(self) -> None:
        self._button(icons.ZOOM_OUT, "Zoom out", "-")
        factor = f"{self._zoom.factor:.2g}\u00d7" if self._zoom.factor > 1 else "Fit"
        if buttons.button(factor, kind="quiet", width=px(FACTOR_WIDTH), name="Fit"):
            self._zoom.fit()
        buttons.tooltip("Show the whole picture  (Z)")
        imgui.same_line()
        self._button(icons.ZOOM_IN, "Zoom in", "+")
        self._button(icons.SPLIT, "Split view", "S", on=self._split.shown)
        self._saving.draw()
        imgui.same_line()
        self._button(icons.FULL_SCREEN, "Full screen", "F")

    def _button(self, icon: str, name: str, key: str, *, on: bool = False) -> None:
        if buttons.icon_button(icon, name, key, on=on):
            self._press(key.lower())
        imgui.same_line()


def _draw_words(name: str, status: str) -> None:
    area = pen.inset(
        layout.reserve(max(1, layout.width_left() - px(VIEW_WIDTH + GAP)), px(CONTROL_HEIGHT)), px(8), px(16)
    )
    pen.note(status, area, align=1)
    if (rest := pen.inset(area, right=pen.width_of(status))).width > px(MIN_NAME_WIDTH):
        pen.write(name, rest, theme.palette().text)
