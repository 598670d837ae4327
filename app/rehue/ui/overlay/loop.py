"""The overlay's loop: take keys, poll the screen, and draw if anything has changed."""

import time
from collections.abc import Callable

from rehue.desktop.mailbox import Mailbox
from rehue.desktop.status import OFF, ON, STARTING, Status
from rehue.errors import Notify
from rehue.regions import Region
from rehue.settings import Settings
from rehue.ui.calibration import take_test
from rehue.ui.controls.state import Controls
from rehue.ui.overlay.control import ControlWindow
from rehue.ui.overlay.keys import GlobalKeys
from rehue.ui.overlay.presenter import Label, Look, Presenter
from rehue.ui.overlay.reception import Reception
from rehue.ui.overlay.tools import Tools

HELD = Status("paused", "It goes on when you let go.")
BUSY = Status("paused", "It goes on when you have finished in Rehue's other window.")
NO_EFFECT = Status("blocked", "These settings leave every color as it is.")
ALL_SPARED = Status("paused", "One of Rehue's own windows, which show true colors, lies over all of it.")
FAREWELL, FAREWELL_SECONDS = "Rehue has quit. Open it again to recolor.", 1.5
IS_BACK = "Rehue is on the part of the screen that you chose again."


class Overlay:
    def __init__(self, presenter: Presenter, controls: Controls, mailbox: Mailbox, say: Notify):
        self._presenter, self._controls, self._mailbox, self._say = presenter, controls, mailbox, say
        self._screen = screen = presenter.screen
        self._keys = GlobalKeys(screen.desktop.open_keyboard())
        self._reception = Reception(mailbox, presenter, controls, self._keys)
        self._tools = Tools(presenter, controls, self._keys)
        self._control: ControlWindow | None = None
        self._quitting = self._quit_by_key = False
        self._pointer: tuple[int, int] | None = None
        self._complaint: str | None = None
        self._told_obstacles: set[str] = set()
        self._told_missing = ""

    def run(self, *, with_panel: bool) -> None:
        """An overlay that starts with its panel ends with it. One that is opened later just closes."""
        self._present(asked=True)
        if with_panel:
            self._open_panel()
        self._tell_of_lost_keys()
        self._say(f"The overlay covers {self._screen.region}. {self._keys}")
        for caveat in self._screen.desktop.caveats():
            self._say_once(caveat)
            if caveat != self._screen.notice:  # which the windows show already
                self._controls.notices.complain(caveat)
        with self._screen.desktop.when_held(lambda: self._step_aside(HELD)):
            while not self._quitting:
                self._take_turn(ends_with_panel=with_panel)

    def close(self) -> None:
        self._presenter.hide()
        self._keys.close()
        self._reception.close()
        self._close_panel()
        if self._quit_by_key:
            self._say_farewell()

    def _take_turn(self, *, ends_with_panel: bool) -> None:
        self._presenter.wait(eager=self._is_attended)
        pressed = self._keys.pressed()
        self._tell_of_lost_keys()
        changed = self._present(asked=bool(pressed))
        self._quit_by_key = "quit" in pressed
        if said := [self._tools.press(action) for action in pressed if action != "quit"]:
            changed |= self._present(asked=True)  # the effect must not wait for the words
            self._presenter.announce(said[-1])
        if control := self._control:
            control.update(changed=changed)
        errands: dict[str, Callable[[], None]] = {
            "panel": self._open_panel,
            "pick": lambda: self._run_errand(self._tools.pick_region),
            "highlight": lambda: self._run_errand(self._tools.pick_highlight),
            "swap": lambda: self._run_errand(self._tools.pick_swap),
            "test": lambda: self._run_errand(self._take_test),
            "quit": self._quit,
        }
        for name in self._reception.update() & errands.keys():
            errands[name]()
        if self._controls.store.unsaved and not (control and control.window.inputs.dragging):
            self._controls.store.save(self._complain)
        if self._quit_by_key or (control and control.window.closing and ends_with_panel):
            self._quit()
        elif control and control.window.closing:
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
        if control or self._controls.store.unsaved:
            self._controls.store.save(self._say)

    def _take_test(self) -> str:
        self._controls.adopt(take_test(self._controls.settings))
        return ""

    def _run_errand(self, errand: Callable[[], str]) -> None:
        """One that opens a window of its own, and returns what to announce."""
        self._presenter.announce("")
        self._present(asked=True)
        self._step_aside(BUSY)
        with self._mailbox.away(), self._controls.notices.showing_errors():
            self._presenter.announce(errand())
        self._screen.forget_picture()  # a picker takes grabs of its own

    def _say_farewell(self) -> None:
        self._mailbox.close()  # a new overlay need not wait
        self._presenter.announce(FAREWELL)
        end = time.monotonic() + FAREWELL_SECONDS
        while time.monotonic() < end:
            self._presenter.wait(eager=False)

    def _complain(self, words: str) -> None:
        self._say(words)
        self._controls.notices.complain(words)

    def _say_once(self, obstacle: str) -> None:
        if obstacle and obstacle not in self._told_obstacles:
            self._told_obstacles.add(obstacle)
            self._say(obstacle)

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
            self._controls.notices.complain(self._complaint)

    def _tell_of_screen(self, status: Status) -> None:
        obstacle, missing = status.reason if status.phase == "blocked" else "", self._screen.missing
        self._say_once(obstacle)
        if missing != self._told_missing:
            self._say(missing or IS_BACK)
        self._told_missing = missing

    def _present(self, *, asked: bool) -> bool:
        """Returns whether the picture changed."""
        control, controls, screen = self._control, self._controls, self._screen
        original = controls.shows_original(control.window.inputs.held if control else ())
        wanted = not original or controls.naming or controls.highlight
        # While the overlay is off, the screen is only read if the user may want a color or a picture of it.
        asked |= bool(control and control.is_in_use)
        screen.follow_monitors()
        changed = bool(wanted or asked) and self._presenter.update(controls, watched=asked or controls.naming)
        spared = screen.blind_spots.regions + self._own_windows()
        if status := self._obstacle(spared) if wanted else OFF:
            self._presenter.hide()
        else:
            self._follow_pointer(changed=changed)
            look = Look(original, controls.highlight, self._label(), spared)
            status = self._presenter.show(look, changed=changed)
        if original:
            status = HELD if controls.enabled else OFF
        elif status == ON and not _has_effect(controls.settings):
            status = NO_EFFECT
        self._reception.report(status)
        self._tell_of_screen(self._reception.status)
        return changed

    def _own_windows(self) -> tuple[Region, ...]:
        """Those that keep their true colors: the panel's swatches need that, as another process's pictures do."""
        window = self._control.window if self._control else None
        panel = window.region_on_desktop(self._reception.desktop_width) if window and window.inputs.focused else None
        return self._reception.spared + ((panel,) if panel else ())

    def _obstacle(self, spared: tuple[Region, ...]) -> Status | None:
        """Why there is nothing to show."""
        screen = self._screen
        if screen.trouble:
            return Status("blocked", screen.trouble)
        if not any(tile.area.without(screen.blind_spots.regions) for tile in screen.layout.tiles):
            return Status("blocked", screen.blind_spots.reason)
        if not any(tile.area.without(spared) for tile in screen.layout.tiles):
            return ALL_SPARED
        return None if self._presenter.stage.frame else STARTING

    def _follow_pointer(self, *, changed: bool) -> None:
        if not self._controls.naming:
            self._pointer = None
            return
        last, self._pointer = self._pointer, self._screen.desktop.pointer()
        if changed or self._pointer != last:
            self._controls.under_pointer = self._presenter.color_at(*self._pointer)

    def _label(self) -> Label | None:
        color, pointer = self._controls.under_pointer, self._pointer
        return Label(color, *pointer) if color and pointer and self._screen.region.holds(*pointer) else None


def _has_effect(settings: Settings) -> bool:
    recolors = settings.strength and settings.method != "none"
    return bool(settings.swaps or (settings.severity and (recolors or settings.patterns or settings.as_seen)))
