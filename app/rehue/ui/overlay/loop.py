"""The overlay's loop: take keys, poll the screen, and draw if anything has changed."""

from rehue.chords import Action
from rehue.desktop.mailbox import Mailbox
from rehue.desktop.status import OFF, ON, STARTING, Status
from rehue.errors import Notify
from rehue.settings import Settings
from rehue.ui.controls import Controls
from rehue.ui.overlay.control import ControlWindow, Errand, pick_again
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.overlay.presenter import Label, Look, Presenter
from rehue.ui.overlay.reception import Reception

HELD = Status("paused", "It goes on when you let go.")
BUSY = Status("paused", "It goes on when you have finished in Rehue's other window.")
NO_EFFECT = Status("blocked", "These settings leave every color as it is.")
IS_BACK = "Rehue is on the part of the screen that you chose again."


class Overlay:
    def __init__(self, presenter: Presenter, controls: Controls, mailbox: Mailbox, say: Notify):
        self._presenter, self._controls, self._mailbox, self._say = presenter, controls, mailbox, say
        self._screen = screen = presenter.screen
        self._keys = GlobalKeys(screen.desktop.open_keyboard())
        self._reception = Reception(mailbox, presenter, controls, self._keys)
        self._control: ControlWindow | None = None
        self._quitting = False
        self._pointer = 0, 0
        self._complaint: str | None = None
        self._told_obstacle = self._told_missing = ""

    def run(self, *, with_panel: bool) -> None:
        """An overlay that starts with its panel ends with it. One that is opened later just closes."""
        if with_panel:
            self._open_panel()
        self._tell_of_lost_keys()
        self._say(f"The overlay covers {self._screen.region}. {self._keys}")
        self._present(asked=True)
        for caveat in self._screen.desktop.caveats():
            self._say(caveat)
            self._controls.complain(caveat)
        with self._screen.desktop.when_held(lambda: self._step_aside(HELD)):
            while not self._quitting:
                self._take_turn(ends_with_panel=with_panel)

    def close(self) -> None:
        self._presenter.hide()
        self._keys.close()
        self._reception.close()
        self._close_panel()

    def _take_turn(self, *, ends_with_panel: bool) -> None:
        self._presenter.wait(eager=self._is_attended)
        pressed = self._keys.pressed()
        self._tell_of_lost_keys()
        changed = self._present(asked=bool(pressed))
        for action in pressed:
            self._press(action)
        errands = {"panel": self._open_panel, "pick": self._pick_region, "quit": self._quit}
        for name in self._reception.update():
            errands[name]()
        if control := self._control:
            if errand := control.update(changed=changed):
                self._run_errand(errand)
            if control.quitting or (ends_with_panel and control.window.closing):
                self._quit()
            elif control.window.closing:
                self._close_panel()

    def _open_panel(self) -> None:
        if self._control:
            self._control.window.come_forward()
        else:
            self._control = ControlWindow(self._presenter, self._controls, self._keys, self._reception)

    def _close_panel(self) -> None:
        control, self._control = self._control, None
        if control:
            control.close(self._say)
        if control or self._controls.unsaved:
            self._controls.remember(self._say)

    def _pick_region(self) -> None:
        self._run_errand(lambda: pick_again(self._screen, self._controls))

    def _run_errand(self, errand: Errand) -> None:
        self._step_aside(BUSY)
        with self._mailbox.away():
            errand()
        self._screen.forget_picture()  # a picker takes grabs of its own

    def _step_aside(self, status: Status) -> None:
        """The loop is about to stand still, and so would the picture."""
        self._presenter.hide()
        self._reception.report(status)

    def _quit(self) -> None:
        self._quitting = True

    @property
    def _is_attended(self) -> bool:
        """Something follows the pointer or the clock."""
        return self._controls.naming or bool(self._control and self._control.is_in_use)

    def _tell_of_lost_keys(self) -> None:
        """A new keyboard layout may cost others."""
        last, self._complaint = self._complaint, self._keys.complaint
        if self._complaint and self._complaint != last:
            self._say(f"{self._complaint} {'Use the panel' if self._control else 'Press Ctrl+C here to quit'}.")
            self._controls.complain(self._complaint)

    def _tell_of_screen(self, status: Status) -> None:
        obstacle, missing = status.reason if status.phase == "blocked" else "", self._screen.missing
        if obstacle and obstacle != self._told_obstacle:
            self._say(obstacle)
        if missing != self._told_missing:
            self._say(missing or IS_BACK)
        self._told_obstacle, self._told_missing = obstacle, missing

    def _press(self, action: Action) -> None:
        match action:
            case "toggle":
                self._controls.toggle_enabled()
            case "names":
                self._controls.toggle_naming()
            case "highlight":
                self._controls.toggle_highlight(self._presenter.color_at(*self._screen.desktop.pointer()))
            case "patterns":
                self._controls.toggle_patterns()
            case "swap":
                self._controls.swap_color(self._presenter.color_at(*self._screen.desktop.pointer()))
            case "quit":
                self._quit()

    def _present(self, *, asked: bool) -> bool:
        """Returns whether the picture changed."""
        control, controls, screen = self._control, self._controls, self._screen
        original = controls.shows_original(control.window.inputs.held if control else ())
        wanted = not original or controls.naming or controls.highlight
        # While the overlay is off, the screen is only read if the user may want a color or a picture of it.
        asked |= bool(control and control.is_in_use)
        screen.follow_monitors()
        changed = bool(wanted or asked) and self._presenter.update(controls, watched=asked or controls.naming)
        if status := self._obstacle() if wanted else OFF:
            self._presenter.hide()
        else:
            self._follow_pointer(changed=changed)
            look = Look(original, controls.highlight, self._label(), screen.blind_spots.regions)
            status = self._presenter.show(look, changed=changed)
        if original:
            status = HELD if controls.enabled else OFF
        elif status == ON and not _has_effect(controls.settings):
            status = NO_EFFECT
        self._reception.report(status)
        self._tell_of_screen(self._reception.status)
        return changed

    def _obstacle(self) -> Status | None:
        """Why there is nothing to show."""
        screen = self._screen
        if screen.trouble:
            return Status("blocked", screen.trouble)
        if not any(tile.area.without(screen.blind_spots.regions) for tile in screen.layout.tiles):
            return Status("blocked", screen.blind_spots.reason)
        return None if self._presenter.stage.frame else STARTING

    def _follow_pointer(self, *, changed: bool) -> None:
        if not (self._controls.naming or self._control):
            return
        last, self._pointer = self._pointer, self._screen.desktop.pointer()
        moved = changed or self._pointer != last
        if moved and not (self._control and self._control.window.hovered):
            self._controls.under_pointer = self._presenter.color_at(*self._pointer)

    def _label(self) -> Label | None:
        color = self._controls.under_pointer
        wanted = self._controls.naming and self._screen.region.holds(*self._pointer)
        return Label(color, *self._pointer) if wanted and color else None


def _has_effect(settings: Settings) -> bool:
    recolors = settings.strength and settings.method != "none"
    return bool(settings.swaps or (settings.severity and (recolors or settings.patterns or settings.as_seen)))
