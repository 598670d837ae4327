"""The home window after the first start: a side bar, and the page that it has chosen."""

from collections.abc import Callable

from rehue.desktop.status import SHARING_NOTICE
from rehue.regions import Region
from rehue.ui import remembered
from rehue.ui.controls.state import Controls
from rehue.ui.home.help import draw_help
from rehue.ui.home.link import OverlayLink
from rehue.ui.home.preferences import Preferences
from rehue.ui.home.screen import ScreenPage
from rehue.ui.home.uses import Uses
from rehue.ui.home.welcome import Welcome
from rehue.ui.home.window import HomeWindow
from rehue.ui.toolkit import buttons, fonts, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.notices import float_notice
from rehue.ui.toolkit.theme import px

SIDE_WIDTH, NARROW_SIDE_WIDTH, NARROW_BELOW = 200, 66, 900
SCREEN, FILES, SETTINGS, HELP = "My screen", "Camera and files", "Settings", "Help"
ICONS = {SCREEN: icons.SCREEN, FILES: icons.PICTURE, SETTINGS: icons.SETTINGS, HELP: icons.HELP}


class HomePage:
    def __init__(self, window: HomeWindow, controls: Controls):
        self._window, self._controls = window, controls
        self._link = link = OverlayLink(controls)
        self._screen, self._uses = ScreenPage(window, controls, link), Uses(window, controls)
        self._preferences = Preferences(window, controls, link)
        self._pages: dict[str, Callable[[], None]] = {
            SCREEN: self._screen.draw,
            FILES: self._uses.draw,
            SETTINGS: self._preferences.draw,
            HELP: lambda: draw_help(window, controls.notices, link.keys),
        }
        self._page = FILES if self._uses.last else SCREEN
        self._knows_of_sharing = remembered.has_seen("sharing")
        self._was_focused = False
        self._scrolls = 0

    def run(self, *, recolor: bool) -> None:
        window, controls, link, shown = self._window, self._controls, self._link, None
        if recolor and not link.state:
            link.switch(on=True)
        while not window.closing:
            for key in window.next_keys(busy=self._page == SCREEN and not self._screen.preview.settled):
                self._press(key)
            self._run_errands()
            link.update()
            if self._uses.update():
                self._page = FILES
            self._keep_up_with_file()
            state = link.state, link.status, self._uses.shown, controls.notices.current, controls.settings
            if (state, window.sparing.is_recolored) != shown:
                shown = state, window.sparing.is_recolored
                window.inputs.stir()
            if (self._page == SCREEN and self._screen.preview.update(controls.settings)) or window.needs_frame:
                with window.frame(theme.srgb(theme.palette().page)):
                    self._draw()

    def close(self) -> None:
        self._uses.close()
        if self._controls.store.unsaved:
            self._controls.store.save(self._controls.notices.complain)

    def _press(self, key: str) -> None:
        pages = list(self._pages)
        if self._preferences.keys.take(key):
            return
        if key == "enter" and self._page == FILES and self._uses.last:
            self._uses.begin(self._uses.last)
        elif key == "enter" and self._page == SCREEN:
            self._link.switch(on=not self._link.is_on)
        elif key in ("page up", "page down"):
            self._page = pages[(pages.index(self._page) + (1 if key == "page down" else -1)) % len(pages)]
        elif key in ("up", "down"):
            self._scrolls += 1 if key == "down" else -1
        elif key == "f1":
            self._page = HELP
        elif key == "q":
            self._window.request_close()

    def _run_errands(self) -> None:
        """They draw frames of their own, so they wait until this page is drawn."""
        if self._screen.wants_test:
            self._screen.wants_test = False
            self._window.take_vision_test(self._controls)
        if self._preferences.wants_welcome:
            self._preferences.wants_welcome, self._page = False, SCREEN
            if Welcome(self._window, self._controls).run():
                self._link.switch(on=True)
            self._window.inputs.stir()

    def _keep_up_with_file(self) -> None:
        """A change here is saved once the user lets go. One that a viewer saved is taken up when they come back."""
        store, notices, inputs = self._controls.store, self._controls.notices, self._window.inputs
        if store.unsaved and not inputs.dragging:
            store.save(notices.complain)
        was_focused, self._was_focused = self._was_focused, inputs.focused
        if self._was_focused and not was_focused:
            with notices.showing_errors():
                store.reload()
                self._link.read_keys()

    def _draw(self) -> None:
        whole = Region(0, 0, *self._window.size)
        narrow = whole.width < px(NARROW_BELOW)
        side = px(NARROW_SIDE_WIDTH if narrow else SIDE_WIDTH)
        with layout.pane("home", whole, layout.UNSCROLLED, padding=(0, 0)):
            pen.box(whole._replace(width=side), theme.palette().card, radius=0)
            pen.box(whole._replace(x=side - px(1), width=px(1)), theme.palette().rule, radius=0)
            with layout.part("side", side, 0, padding=(12, 16), scrolls=True):
                self._draw_side(narrow=narrow)
            imgui.same_line(0, 0)
            with layout.part(self._page, 0, 0, padding=(20, 16), scrolls=True):
                if self._scrolls:
                    imgui.set_scroll_y(imgui.get_scroll_y() + self._scrolls * whole.height / 3)
                    self._scrolls = 0
                if narrow:
                    self._draw_sharing_notice()
                self._pages[self._page]()
        float_notice(self._controls.notices.current, pen.inset(whole, side))

    def _draw_side(self, *, narrow: bool) -> None:
        brand = layout.reserve(layout.width_left(), px(40))
        pen.logo(brand._replace(width=px(42)).center, 13)
        if not narrow:
            with fonts.font(theme.TITLE_SIZE - 3, bold=True):
                pen.write("Rehue", pen.inset(brand, px(42)), theme.palette().text)
        layout.space(16)
        with layout.spaced(0, 3):
            for page, icon in ICONS.items():
                if buttons.tab(page, icon, chosen=page == self._page, icon_only=narrow):
                    self._page = page
        if not narrow:
            self._draw_sharing_notice()
        layout.to_bottom(px(buttons.TAB_HEIGHT))
        if buttons.tab("Quit Rehue", icons.QUIT, chosen=False, icon_only=narrow):
            self._link.send({"quit": True})
            self._window.request_close()
        if not narrow:
            buttons.tooltip("Stops recoloring too. Closing the window does not.")

    def _draw_sharing_notice(self) -> None:
        if self._link.is_on and not self._knows_of_sharing:
            layout.space(16)
            with layout.part("sharing", fill=theme.palette().selected, padding=(12, 12)):
                labels.strong(f"{icons.INFO}  Good to know")
                labels.hint(SHARING_NOTICE)
                if buttons.button("Got it", width=buttons.WIDE):
                    self._knows_of_sharing = True
                    remembered.note_seen("sharing")
