"""Changes the global keys, or turns them off."""

from rehue import settings_file
from rehue.chords import ACTIONS, Action, Chord
from rehue.ui.home.link import OverlayLink
from rehue.ui.toolkit import buttons, choosers, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.inputs import Inputs
from rehue.ui.toolkit.notices import Notices
from rehue.ui.toolkit.theme import px

KEY_WIDTH, ROW_HEIGHT = 150, 30
ALLOWED = "Hold Ctrl, Alt or the Windows or Command key with a letter or digit, or press a key from F1 to F20."


class KeyEditor:
    def __init__(self, inputs: Inputs, notices: Notices, link: OverlayLink):
        self._inputs, self._notices, self._link = inputs, notices, link
        self._edited: Action | None = None

    def take(self, key: str) -> bool:
        """Returns whether the key was an answer to "Press keys"."""
        action, self._edited = self._edited, None
        if not action or key == "escape":
            return bool(action)
        owner = next((each for each, name in self._link.keys.items() if Chord.parse(name) == Chord.parse(key)), action)
        if not (chord := Chord.parse(key)):
            self._notices.complain(f"That cannot be a key for every window. {ALLOWED}")
        elif owner != action:
            self._notices.complain(f'{chord} is the key for "{ACTIONS[owner].label}". Choose another.')
        else:
            self._save(action, chord)
        return True

    def draw(self) -> None:
        keys = self._link.keys
        self._edited = self._edited if self._inputs.wants_chord else None
        labels.heading("Keys for every window")
        if (on := choosers.switch("Use these keys", bool(keys))) != bool(keys):
            with self._notices.showing_errors():
                settings_file.switch_keys(on=on)
                self._link.read_keys()
        for action in ACTIONS:
            with layout.spaced(4, 6):
                self._draw_row(action, keys.get(action))
        labels.hint(
            f"{ALLOWED} Esc cancels."
            if self._edited
            else "Click a key to change it. They work once recoloring has been switched on.",
            lines=2,
        )
        if (state := self._link.state) and state.notice:  # as of a key that another program has
            labels.notice("failure", state.notice)

    def _draw_row(self, action: Action, key: str | None) -> None:
        label, edited = ACTIONS[action].label, action == self._edited
        area = layout.reserve(layout.width_left() - px(KEY_WIDTH + ROW_HEIGHT + 8), px(ROW_HEIGHT))
        pen.write(label, area, theme.palette().text)
        imgui.same_line()
        words = "Press keys..." if edited else key or "No key"
        if buttons.button(
            words, kind="main" if edited else "plain", width=px(KEY_WIDTH), height=ROW_HEIGHT, name=label
        ):
            self._edited, self._inputs.wants_chord = action, True
        if key:
            imgui.same_line()
            if buttons.icon_button(icons.CLOSE, f'No key for "{label}"', side=ROW_HEIGHT):
                self._save(action, None)

    def _save(self, action: Action, chord: Chord | None) -> None:
        with self._notices.showing_errors():
            settings_file.save_key(action, chord)
            self._link.read_keys()
