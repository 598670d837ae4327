"""Opening inputs and writing outputs, so that no fault damages either."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rehue.errors import RehueError, cause_of


def check_readable(path: Path) -> None:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise RehueError(f"{path} is not a regular file. Give a video or picture file.")
        path.open("rb").close()
    except FileNotFoundError:
        raise RehueError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise RehueError(f"Cannot read {path}: {cause_of(error)}. Check its name and permissions.") from error
    if status.st_size == 0:
        raise RehueError(f"{path} is empty. Copy or download it again.")


def check_target(target: Path, *, overwrite: bool, source: Path | None = None) -> None:
    try:
        if not target.exists():
            return
    except OSError as error:
        raise _cannot_write(target, error) from error
    if source and source.exists() and target.samefile(source):
        raise RehueError(f"{target} is the input itself. Choose another name for the output.")
    if not target.is_file():
        raise RehueError(f"{target} is a folder or a device. Give a file name.")
    if not overwrite:
        raise RehueError(f"{target} already exists. Choose another name, or add --overwrite.")
    if not os.access(target, os.W_OK):
        raise RehueError(f"{target} is read-only. Choose another name, or make it writable.")


@contextmanager
def replacing(target: Path, *, overwrite: bool) -> Iterator[Path]:
    """Yield a new, empty file beside the target. It takes the target's name only if the block succeeds."""
    check_target(target, overwrite=overwrite)
    final = Path(os.path.realpath(target))  # a link stays a link
    partial = final.with_name(f".rehue-{secrets.token_hex(4)}.part")
    try:
        partial.touch(exist_ok=False)
        yield partial
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        check_target(target, overwrite=overwrite)  # it may have appeared meanwhile
        if final.exists():
            shutil.copymode(final, partial)
        partial.replace(final)
    except OSError as error:
        raise _cannot_write(target, error) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def unused_name(folder: Path, stem: str, suffix: str) -> Path:
    path, number = folder / (stem + suffix), 1
    while os.path.lexists(path):
        number += 1
        path = folder / f"{stem}-{number}{suffix}"
    return path


def _cannot_write(target: Path, error: OSError) -> RehueError:
    if isinstance(error, FileNotFoundError):
        return RehueError(f"Cannot write {target}: its folder does not exist or takes no files. Choose another.")
    return RehueError(f"Cannot write {target}: {cause_of(error)}. Free some space, or choose another place.")
