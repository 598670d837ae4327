"""`settings.toml`: read as people save it, and written without losing what they put there."""

import codecs
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import platformdirs
import tomlkit
from tomlkit.exceptions import TOMLKitError

from rehue import chords
from rehue.errors import Notify, RehueError, UsageError, cause_of, quietly
from rehue.files import replacing
from rehue.settings import DECLARATIONS, Settings, key_of

NAME = "settings.toml"
KEYS = "keys"
"""The table of global keys, which has no flag."""
# UTF-32's byte order marks begin with UTF-16's, so they come first.
BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def location() -> Path:
    """On Windows the first release used `rehue\\rehue`, and a file that is there stays in use."""
    usual = platformdirs.user_config_path("rehue", appauthor=False) / NAME
    first = platformdirs.user_config_path("rehue") / NAME
    return first if os.path.lexists(first) and not os.path.lexists(usual) else usual


def exists() -> bool:
    return os.path.lexists(location())


def load(warn: Notify) -> Settings:
    return _load(warn)[0]


def load_keys() -> chords.Bindings:
    """Without warnings, since `load` gives those."""
    return _load(quietly)[1]


def _load(warn: Notify) -> tuple[Settings, chords.Bindings]:
    path = location()
    settings, keys, given = Settings(), chords.DEFAULTS, set()
    for key, value in _read(path)[0].unwrap().items():
        name = _name_of(key)
        if name not in (*DECLARATIONS, KEYS):
            warn(f"{path}: {key!r} is not a setting, and is ignored.{_did_you_mean(key)}")
            continue
        if name in given:
            raise RehueError(f"{path}: {key_of(name)} is given twice. Remove one.")
        given.add(name)
        try:
            if name == KEYS:
                keys = chords.bindings_from(value, lambda notice: warn(f"{path}: {notice}"))
            else:
                settings = settings.changed(**{name: value})
        except UsageError as error:
            raise UsageError(f"{path}: {error}") from None
    return settings, keys


def save(values: Mapping[str, object]) -> None:
    """Set these keys; None removes one. Comments, other keys, the encoding and the line ends stay as they are."""
    with _editing() as document:
        _set(document, values)


def save_key(action: chords.Action, chord: chords.Chord | None) -> None:
    """Give an action this global key, or none."""
    bindings = load_keys()
    with _editing() as document:
        name = _spelling_of_keys(document)
        if not isinstance(document.get(name), Mapping):
            document.pop(name, None)
            document[name] = {each: "off" for each in chords.ACTIONS if not bindings.get(each)}
        _set(document[name], {action: str(chord or "off"), chords.ENABLED: None})
        chords.bindings_from(document[name].unwrap(), quietly)  # it refuses a key that is given twice


def switch_keys(*, on: bool) -> None:
    """All global keys. Those that the user chose are kept while they are off."""
    with _editing() as document:
        if isinstance(table := document.get(_spelling_of_keys(document)), Mapping):
            _set(table, {chords.ENABLED: None if on else False})
            if not on or any(chords.bindings_from(dict(table), quietly).values()):
                return
        _set(document, {KEYS: None if on else "off"})


def _spelling_of_keys(document: Mapping[str, object]) -> str:
    return next((key for key in document if _name_of(key) == KEYS), KEYS)


def _set(table: Any, values: Mapping[str, object]) -> None:
    spellings = {_name_of(key): key for key in table}
    for name, value in values.items():
        if value is None:
            table.pop(spellings.get(name, name), None)
        else:
            table[spellings.get(name, key_of(name))] = value


@contextmanager
def _editing() -> Iterator[Any]:
    path = location()
    load(quietly)  # a file that cannot be understood is never overwritten
    document, encoding, newline = _read(path)
    yield document
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RehueError(f"Cannot create {path.parent}: {cause_of(error)}. Check its permissions.") from error
    with replacing(path, overwrite=True) as partial:
        partial.write_text(tomlkit.dumps(document), encoding, newline=newline)


def _name_of(key: str) -> str:
    return key.strip().lower().replace("-", "_")


def _did_you_mean(name: str) -> str:
    close = get_close_matches(name.lower(), map(key_of, (*DECLARATIONS, KEYS)), n=1)
    return f" Did you mean {close[0]}?" if close else ""


def _read(path: Path) -> tuple[tomlkit.TOMLDocument, str, str]:
    """The document, its encoding and its line end."""
    try:
        data = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        data = b""
    except OSError as error:
        raise RehueError(f"Cannot read {path}: {cause_of(error)}. Check its permissions.") from error
    encoding = _encoding_of(data)
    try:
        text = data.decode(encoding)
        document = tomlkit.parse(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (UnicodeError, TOMLKitError) as error:
        raise RehueError(
            f"{path} is not valid TOML: {cause_of(error)}.\n"
            'Lines look like type = "protan", with straight quotes. Correct the file, or delete it.'
        ) from error
    return document, encoding, "\r\n" if "\r\n" in text else "\n"


def _encoding_of(data: bytes) -> str:
    for bom, encoding in BOMS.items():
        if data.startswith(bom):
            return encoding
    if data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "latin-1"  # some code page, in a comment; this one gives every byte back unchanged
    return "utf-8"
