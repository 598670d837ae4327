"""The controls that Home and every panel are built from."""

from collections.abc import Mapping

from rehue.catalog import METHODS
from rehue.chords import Action
from rehue.color.names import PATTERNED, name_of
from rehue.desktop.status import Status
from rehue.settings import BOLD_FROM_SEVERITY, DECLARATIONS, STYLES, Choice, Settings, Switch
from rehue.ui.controls.state import Controls
from rehue.ui.controls.store import differences
from rehue.ui.controls.swap_list import SwapList
from rehue.ui.toolkit import buttons, choosers, fonts, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.theme import px

PANEL_WIDTH = 300
MAIN_SWITCH_WIDTH, MAIN_SWITCH_HEIGHT = 52, 44
SEVERITY_WORDS = {0.01: "None", 0.5: "Mild", BOLD_FROM_SEVERITY: "Moderate", 2: "Strong"}
"""Each holds below its severity."""
STYLED_METHODS = "adaptive", "fixed"
ADVANCED = "method", "strength", "model", "as_seen"


def setting(controls: Controls, name: str) -> None:
    declaration, value = DECLARATIONS[name], getattr(controls.settings, name)
    match declaration.kind:
        case Choice(options):
            labels.caption(declaration.label)
            new = choosers.menu(declaration.label, value, options)
        case Switch():
            new = choosers.switch(declaration.label, value)
        case _:
            new = choosers.percent(declaration.label, value, severity_in_words(value) if name == "severity" else "")
    if new != value:
        controls.change(**{name: new})


def severity_in_words(severity: float) -> str:
    return next(words for end, words in SEVERITY_WORDS.items() if severity < end)


def style_in_words(settings: Settings) -> str:
    """The one in force, and what it does."""
    if settings.method not in STYLED_METHODS:
        return f"The method {METHODS[settings.method].label} has no styles."
    return f"{STYLES.labels[settings.style_in_force]} is in use. {effect_of_style(settings)}."


def effect_of_style(settings: Settings) -> str:
    if settings.style_in_force == "natural":
        return "Colors keep their names"
    return "Colors change more" if settings.type == "tritan" else "Greens turn blue"


def main_switch(status: Status, detail: str, width: int = buttons.WIDE) -> bool:
    """Returns whether it was pressed."""
    colors, (pressed, area, hovered) = theme.palette(), buttons.target("Recoloring", width, px(MAIN_SWITCH_HEIGHT))
    if hovered:
        pen.box(area.grown(px(6), px(2)), colors.hovered)
    choosers.draw_switch(area._replace(width=px(MAIN_SWITCH_WIDTH)), status.is_switched_on)
    beside = pen.inset(area, px(MAIN_SWITCH_WIDTH + 12))
    with fonts.font(theme.HEADING_SIZE, bold=True):
        fits = pen.width_of(status.headline) <= beside.width
    headline = status.headline if fits else status.headline.removeprefix("Recoloring is ").capitalize()
    buttons.two_lines(headline, detail, beside, theme.HEADING_SIZE)
    return pressed


def obstacle(status: Status, notice: str = "") -> None:
    """Why the screen is not recolored as the user asked, if it is not."""
    if words := (notice if status.reason in notice else f"{status.reason} {notice}".strip()):
        labels.notice("info" if status.phase == "paused" else "failure", words, name="obstacle")


def vision(controls: Controls) -> None:
    settings = controls.settings
    setting(controls, "type")
    layout.space(11)
    setting(controls, "severity")
    layout.space(9)
    labels.caption(DECLARATIONS["style"].label)
    if (style := choosers.segments(settings.style, STYLES.labels)) != settings.style:
        controls.change(style=style)
    layout.space(6)
    labels.hint(style_in_words(controls.settings))
    if unusual := [DECLARATIONS[name].label.lower() for name in differences(Settings(), settings) if name in ADVANCED]:
        layout.space(2)
        labels.hint(f"Changed under Advanced: {', '.join(unusual)}.")


def vision_test(controls: Controls) -> bool:
    """Returns whether it was asked for."""
    label = "Not sure? Test my color vision" if controls.offer_calibration else "Test my color vision"
    return buttons.button(label, icons.EYE, width=buttons.WIDE, name="Test my color vision")


def tools(controls: Controls, keys: Mapping[Action, str]) -> Action | None:
    """Returns the one that the user pressed, since each window points at colors in its own way."""
    pressed: Action | None = None
    settings, highlight = controls.settings, controls.highlight
    with layout.spaced(theme.GAP, 2):
        if choosers.switch("Color names", controls.naming, icons.NAMES, keys.get("names", "")) != controls.naming:
            pressed = "names"
        if choosers.switch("Highlight", bool(highlight), icons.HIGHLIGHT, keys.get("highlight", "")) != bool(highlight):
            pressed = "highlight"
        if highlight:
            _explain(f"Only {name_of(highlight)} stands out.")
        controls.change(
            patterns=choosers.switch("Patterns", settings.patterns, icons.PATTERNS, keys.get("patterns", ""))
        )
        if settings.patterns:
            striped, dotted = (", ".join(names) for names in PATTERNED[settings.type])
            _explain(f"Stripes: {striped}.\nDots: {dotted}.")
        if buttons.action_row("Swap a color", icons.SWAP, keys.get("swap", ""), icons.PICK, choosers.SWITCH_WIDTH):
            pressed = "swap"
    return pressed


def panel_body(controls: Controls, keys: Mapping[Action, str], swap_list: SwapList) -> tuple[bool, Action | None]:
    """The everyday choices in one column. Returns whether the vision test was asked for, and the tool pressed."""
    imgui.separator()
    vision(controls)
    wants_test = vision_test(controls)
    layout.space(12)
    imgui.separator()
    tool = tools(controls, keys)
    swap_list.draw()
    layout.space(theme.GAP + 4)
    return wants_test, tool


def panel_folds(controls: Controls, keys: Mapping[str, str]) -> None:
    if buttons.fold("Advanced", icons.ADVANCED):
        advanced(controls)
    if buttons.fold("Keys", icons.KEYS):
        labels.key_list(keys)


def _explain(words: str) -> None:
    imgui.indent(px(buttons.ICON_WIDTH))
    labels.hint(words)
    imgui.unindent(px(buttons.ICON_WIDTH))


def advanced(controls: Controls) -> None:
    setting(controls, "strength")
    labels.hint("Severity describes your eyes. Strength only fades Rehue's result toward the original.")
    setting(controls, "method")
    labels.hint(METHODS[controls.settings.method].good_for, lines=2)
    setting(controls, "model")
    if controls.settings.method == "pca":
        setting(controls, "exaggerate")
    setting(controls, "as_seen")
