"""The window that the welcome and the pages are shown in."""

from rehue.desktop.mailbox import Mailbox
from rehue.ui.calibration import calibrate_in_place_of
from rehue.ui.controls.state import Controls
from rehue.ui.sparing import Sparing
from rehue.ui.toolkit.session import FRAME_SECONDS, RESTING_SECONDS, wait
from rehue.ui.toolkit.window import Window

SIZE = 1040, 660


class HomeWindow(Window):
    def __init__(self, mailbox: Mailbox):
        super().__init__("Rehue - Home", SIZE)
        self._mailbox = mailbox
        self.sparing = Sparing(self)
        self.fit_on_monitor()
        self.appear()

    def __exit__(self, *_: object) -> None:
        self.sparing.release()
        super().__exit__()

    def next_keys(self, *, busy: bool) -> list[str]:
        """One turn's wait, in which a second start brings the window forward. A held key counts once."""
        wait(FRAME_SECONDS if busy or self.inputs.lively else RESTING_SECONDS)
        if self._mailbox.serve(lambda _: {}):
            self.come_forward()
        self.sparing.update()
        return [key.name for key in self.inputs.take_keys() if not key.repeat]

    def take_vision_test(self, controls: Controls) -> bool:
        """Returns whether a result was saved."""
        with self._mailbox.away():
            return calibrate_in_place_of(self, controls)
