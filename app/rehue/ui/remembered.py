"""What the last start was used for. It lies beside the settings, which are the user's own to edit."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from rehue import settings_file
from rehue.desktop.places import ALL, Place, place_from
from rehue.errors import RehueError
from rehue.files import replacing


def _location() -> Path:
    return settings_file.location().with_name("remembered.json")


def _load() -> dict[str, Any]:
    try:
        return dict(json.loads(_location().read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}


def last_use() -> str | None:
    return use if isinstance(use := _load().get("use"), str) else None


def last_place() -> Place:
    return place_from(_load().get("region")) or ALL


def note_place(place: Place) -> None:
    note(region=place)


def has_seen(notice: str) -> bool:
    return _load().get(f"seen {notice}") is True


def note_seen(notice: str) -> None:
    note(**{f"seen {notice}": True})


def note(**values: object) -> None:
    """It is no loss worth a message if this fails."""
    with suppress(OSError, RehueError):
        _location().parent.mkdir(parents=True, exist_ok=True)
        with replacing(_location(), overwrite=True) as partial:
            partial.write_text(json.dumps(_load() | values))
