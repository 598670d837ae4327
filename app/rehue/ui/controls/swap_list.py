"""The swaps in force, each with a way to change or remove it."""

from rehue.color.names import hex_of, name_of, rgb8_of
from rehue.settings import Swap, hex_from_text
from rehue.ui.controls.state import Controls
from rehue.ui.picture import swapping
from rehue.ui.toolkit import buttons, choosers, fonts, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.theme import px

ROW_HEIGHT, SWATCH_SIDE, EDITOR_WIDTH = 28, 18, 270


class SwapList:
    def __init__(self, controls: Controls):
        self._controls = controls
        self._typed = ""

    def draw(self) -> None:
        for swap in self._controls.settings.swaps:
            imgui.push_id(swap.source)
            with layout.spaced(0, 2):
                self._draw_row(swap)
            # It lies over the list, and so leaves the picture in sight.
            place = imgui.get_cursor_screen_pos().x, imgui.get_io().display_size.y / 2
            imgui.set_next_window_pos(place, pivot=(0, 0.5))
            with layout.popup("looks", px(EDITOR_WIDTH)) as is_open:
                if is_open:
                    self._draw_looks(swap)
            imgui.pop_id()

    def _draw_row(self, swap: Swap) -> None:
        source, target, colors = rgb8_of(swap.source), rgb8_of(swap.target), theme.palette()
        area = layout.reserve(layout.width_left() - 2 * px(ROW_HEIGHT), px(ROW_HEIGHT))
        swatch = area._replace(width=px(20)).centered(px(SWATCH_SIDE), px(SWATCH_SIDE))
        choosers.swatch(source, swatch)
        choosers.swatch(target, swatch.moved(px(SWATCH_SIDE + 3), 0))
        with fonts.font(theme.SMALL_SIZE):
            pen.write(
                f"{name_of(source).capitalize()} shows as {name_of(target)}", pen.inset(area, px(48)), colors.text
            )
            imgui.same_line()
            if buttons.icon_button(icons.EDIT, "Change its look", side=ROW_HEIGHT):
                self._typed = ""
                imgui.open_popup("looks")
            imgui.same_line()
            if buttons.icon_button(icons.REMOVE, "Remove this swap", side=ROW_HEIGHT):
                self._controls.set_look(swap.source, None)

    def _draw_looks(self, swap: Swap) -> None:
        chosen = swap.target
        labels.strong(f"Show {name_of(rgb8_of(swap.source))} as")
        with layout.spaced(0, 0):
            for look in swapping.looks_of(self._controls.settings, swap.source):
                if choosers.color_option(rgb8_of(look), chosen=look == swap.target):
                    chosen, self._typed = look, ""
        layout.space(2 * theme.GAP)
        labels.caption("Or any color", swap.target)
        mixed = hex_of(choosers.color_mixer(rgb8_of(swap.target)))
        imgui.same_line()
        typing, self._typed = imgui.input_text_with_hint("##typed", "#ff8800 or gold", self._typed)
        typed = hex_from_text(self._typed)
        if self._typed and not typed:
            labels.hint("That is no hex value or color name yet.")
        if buttons.button("Done", width=buttons.WIDE):
            imgui.close_current_popup()
        if mixed != swap.target:
            chosen, self._typed = mixed, ""
        elif typing and typed:
            chosen = typed
        if chosen != swap.target:
            self._controls.set_look(swap.source, chosen)
