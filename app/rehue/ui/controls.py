"""What the user has chosen, the keys that change it, and what of it is remembered."""

import time
from dataclasses import asdict

from rehue import settings_file
from rehue.catalog import METHODS
from rehue.color.names import Rgb8
from rehue.errors import RehueError
from rehue.settings import TYPES, Settings
from rehue.ui.window import Key

SEVERITY_STEP = 0.05
NOTICE_SECONDS = 4.0
METHOD_KEYS = dict(zip("1234567890", METHODS, strict=False))
# These are for a look. Remembered, they would leave the next `convert` useless to its user.
PASSING = ("as_seen", True), ("method", "none"), ("method", "simulate")


class Controls:
    def __init__(self, settings: Settings):
        self.settings = self._saved = settings
        self.enabled = True
        self.naming = False
        self.highlight: Rgb8 | None = None
        self.under_pointer: Rgb8 | None = None
        self.offer_calibration = not settings_file.exists()
        self._notice = "", 0.0

    @property
    def notice(self) -> str:
        text, until = self._notice
        return text if time.monotonic() < until else ""

    def tell(self, text: str, seconds: float = NOTICE_SECONDS) -> None:
        self._notice = text, time.monotonic() + seconds

    def change(self, **values: object) -> None:
        self.settings = self.settings.changed(**values)

    def press(self, key: Key) -> str | None:
        """Handle a key that every window shares. Returns what it changed, in words."""
        if key.repeat:
            return None
        if key.name in METHOD_KEYS:
            self.change(method=METHOD_KEYS[key.name])
            return METHODS[self.settings.method].label
        if key.name == "t":
            types = list(TYPES.labels)
            self.change(type=types[(types.index(self.settings.type) + 1) % len(types)])
            return TYPES.labels[self.settings.type]
        if key.name in ("[", "]"):
            stepped = self.settings.severity + SEVERITY_STEP * (1 if key.name == "]" else -1)
            self.change(severity=min(max(round(stepped, 2), 0), 1))
            return f"Severity {self.settings.severity:.0%}"
        if key.name == "e":
            self.enabled = not self.enabled
            return "Recoloring on" if self.enabled else "Recoloring off"
        if key.name == "n":
            self.naming = not self.naming
            return "Color names on" if self.naming else "Color names off"
        return None

    def adopt(self, calibrated: Settings | None) -> None:
        """Take over what the vision test has saved."""
        self.offer_calibration = False
        if calibrated:
            found = {"type": calibrated.type, "severity": calibrated.severity}
            self.settings, self._saved = self.settings.changed(**found), self._saved.changed(**found)
            self.tell("Saved. Every Rehue command now uses these settings.")

    def remember(self) -> str | None:
        """Save what the user changed here; flags alone are never saved. Returns a failure's message."""
        before = asdict(self._saved)
        changes = {
            name: value
            for name, value in asdict(self.settings).items()
            if value != before[name] and (name, value) not in PASSING
        }
        try:
            if changes or not settings_file.exists():  # even an empty file records that the test was offered
                settings_file.save(changes)
        except RehueError as error:
            return f"The settings were not saved. {error}"
        return None
