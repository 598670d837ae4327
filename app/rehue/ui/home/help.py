"""The page "Help": what to do about the commonest troubles, how to report another, and what Rehue is."""

from collections.abc import Mapping

import rehue
from rehue import log, settings_file
from rehue.chords import ACTIONS, Action
from rehue.drawing.sampler import PHOTO_CREDIT
from rehue.settings import BOLD_FROM_SEVERITY
from rehue.ui.report import bug_report
from rehue.ui.toolkit import buttons, icons, labels, layout
from rehue.ui.toolkit.notices import Notices
from rehue.ui.toolkit.window import Window

MIN_CARD_WIDTH = 320
ADVICE = {
    "Some colors still look alike": "Try the Bold style, or switch on Patterns. For one stubborn color, swap it.",
    "Colors look strange": "Choose the Natural style, or lower the severity. Look under Tools for a forgotten swap.",
    "What color is this?": (
        "Switch on Color names, and point at it. Highlight veils every other color, so a legend's entry finds its line."
    ),
    "Natural or Bold?": (
        "Natural keeps each color's name, and makes it clearer. Bold changes colors more, and turns greens blue. "
        f"Automatic is Bold from a severity of {BOLD_FROM_SEVERITY:.0%}."
    ),
    "Others see my colors": "Screenshots and shared screens can show Rehue's colors. Pause it first.",
}
KEYS = {
    "Tab": "Reach every control",
    "Space": "Press it",
    "Left, Right": "Move a slider",
    "Up, Down": "Scroll",
    "Page Up, Page Down": "Another page",
    "Q": "Close this window",
}


def draw_help(window: Window, notices: Notices, global_keys: Mapping[Action, str]) -> None:
    def keys() -> None:
        if global_keys:
            labels.heading("Keys for every window")
            labels.key_list({key: ACTIONS[action].label for action, key in global_keys.items()})
            layout.space(18)
        labels.heading("Keys for this window")
        labels.key_list(KEYS)

    def report() -> None:
        labels.heading("Report a problem")
        labels.hint("The report has versions, your GPU and monitors, and the last errors, which may name files.")
        if buttons.button("Copy a bug report", icons.COPY):
            window.inputs.copy(bug_report(window.gpu))
            notices.confirm("The report is copied. Paste it into your message.")
        labels.hint(f"The log is in {log.folder()}")

    labels.title("Help")
    layout.space(layout.CARD_GAP)
    layout.cards(MIN_CARD_WIDTH, _advice, keys)
    layout.space(layout.CARD_GAP)
    layout.cards(MIN_CARD_WIDTH, report, _about)


def _about() -> None:
    labels.heading(f"About Rehue {rehue.__version__}")
    labels.text("Free software under the MIT license. It makes no diagnosis, and sends nothing anywhere.")
    labels.hint(f"Your settings are in {settings_file.location()}")
    layout.space(3)
    labels.hint(f"{PHOTO_CREDIT} Icons are from Font Awesome Free.")


def _advice() -> None:
    for index, (trouble, advice) in enumerate(ADVICE.items()):
        layout.space(16 if index else 8)
        labels.strong(trouble)
        layout.space(3)
        labels.hint(advice)
