"""The pictures that lie beside the one that is open."""

import os
import re
from contextlib import suppress
from pathlib import Path

from rehue.formats.picture import READ_SUFFIXES


class Folder:
    """It is listed once, in a file manager's order: 2 comes before 10."""

    def __init__(self, opened: Path):
        names = {opened.name}
        with suppress(OSError), os.scandir(opened.parent) as entries:
            names |= {each.name for each in entries if _is_picture(each)}
        self._paths = [opened.with_name(name) for name in sorted(names, key=_natural_order)]
        self._index = self._paths.index(opened)

    def __len__(self) -> int:
        return len(self._paths)

    def __str__(self) -> str:
        return f"{self._index + 1} of {len(self)}"

    def step(self, steps: int) -> Path:
        """After the last comes the first."""
        self._index = (self._index + steps) % len(self)
        return self._paths[self._index]


def _is_picture(entry: os.DirEntry[str]) -> bool:
    return Path(entry.name).suffix.lower() in READ_SUFFIXES and not entry.name.startswith(".") and entry.is_file()


def _natural_order(name: str) -> tuple[list[str | int], str]:
    parts = re.split(r"([0-9]+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name
