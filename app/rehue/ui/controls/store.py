"""A process's one copy of the settings. Each change knows where it came from, and whether it is saved."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from rehue import settings_file
from rehue.errors import Notify, RehueError, quietly
from rehue.settings import MAX_SWAPS, Settings
from rehue.ui.picture import swapping

Origin = Literal["user", "file", "peer"]
"""The user of this process, the settings file, or another Rehue, which saves its own changes."""
# These are for a quick check. Saved, they would make the next `convert` useless to its user.
NEVER_SAVED = ("as_seen", True), ("method", "none"), ("method", "simulate")


@dataclass
class Change:
    origin: Origin
    revision: int
    saved: bool
    before: Any
    """The value before this change, and before the unsaved ones that led up to it."""


def differences(old: Settings, new: Settings) -> dict[str, object]:
    return {name: value for name, value in vars(new).items() if value != getattr(old, name)}


class Store:
    def __init__(self, settings: Settings):
        """What flags put into the first settings is no change, and so is never saved."""
        self.settings, self.revision = settings, 0
        self._changes: dict[str, Change] = {}
        self._file = settings
        """As last read or written, to tell what others have written since."""
        with suppress(RehueError):
            self._file = settings_file.load(quietly)

    @property
    def unsaved(self) -> bool:
        return not all(each.saved for each in self._changes.values())

    def change(self, origin: Origin, /, **values: object) -> None:
        """A value that is in force already changes nothing, so a peer's echo cannot pass for a save."""
        old, self.settings = self.settings, self.settings.changed(**values)
        for name in differences(old, self.settings):
            last, self.revision = self._changes.get(name), self.revision + 1
            before = last.before if last and not last.saved else getattr(old, name)
            self._changes[name] = Change(origin, self.revision, origin != "user", before)

    def changes_since(self, revision: int) -> dict[str, object]:
        """For a peer: the changes that did not come from it."""
        fresh = (name for name, each in self._changes.items() if each.revision > revision and each.origin != "peer")
        return {name: getattr(self.settings, name) for name in fresh}

    def beyond_file(self) -> dict[str, object]:
        """What a new process would not find in the file."""
        return differences(settings_file.load(quietly), self.settings)

    def reload(self) -> None:
        """Take up what others have saved."""
        before, self._file = self._file, settings_file.load(quietly)
        self.change("file", **differences(before, self._file))

    def reset(self) -> None:
        """To the defaults, in the file too, and with the global keys."""
        settings_file.save(dict.fromkeys((*vars(self.settings), settings_file.KEYS)))
        self._file = Settings()
        self.change("file", **vars(self._file))

    def save(self, warn: Notify) -> None:
        """A failure is told once, and not tried again."""
        values: dict[str, Any] = {}
        for name, change in self._changes.items():
            value = getattr(self.settings, name)
            if not change.saved and value != change.before and (name, value) not in NEVER_SAVED:
                values[name] = value
            change.saved = True
        try:
            if "swaps" in values:
                values["swaps"] = self._swaps_to_save(warn)
            if values or not settings_file.exists():  # even an empty file records that the test was offered
                settings_file.save(values)
                self._file = self._file.changed(**values)
        except RehueError as error:
            warn(f"The settings were not saved. {error}")

    def _swaps_to_save(self, warn: Notify) -> list[str]:
        swaps = swapping.merged(settings_file.load(quietly).swaps, self._changes["swaps"].before, self.settings.swaps)
        if len(swaps) > MAX_SWAPS:
            warn(f"There can be at most {MAX_SWAPS} swaps, so the newest were not saved.")
        return list(map(str, swaps[:MAX_SWAPS]))
