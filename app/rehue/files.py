"""Opening inputs and writing outputs, so that no fault damages either."""

import errno
import os
import re
import secrets
import shutil
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rehue.errors import RehueError, cause_of

ANOTHER_NAME = 'Choose another name: Windows and its disks allow none of < > : " | ? * in one, nor CON or NUL.'
WINDOWS_FORBIDS = re.compile(r'[<>:"|?*\0-\x1f]|^(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *(\.|$)', re.IGNORECASE)
ADVICE = {
    **dict.fromkeys((errno.ENOSPC, errno.EDQUOT), "Free some space, or choose another disk."),
    **dict.fromkeys((errno.EINVAL, errno.EILSEQ), ANOTHER_NAME),
    **dict.fromkeys((errno.ENOTDIR, errno.EEXIST, errno.ELOOP), "A part of that path is no folder. Choose another."),
    # Windows gives this too for a file that another program has open.
    **dict.fromkeys((errno.EACCES, errno.EPERM), "Close any program that has it open, or choose a folder of your own."),
    errno.EBUSY: "Close any program that has it open.",
    errno.EFBIG: "Choose a disk that takes larger files; FAT32 stops at 4 GB.",
    errno.EROFS: "Choose a disk that can be written to.",
    errno.ENAMETOOLONG: "Choose a shorter name, or a folder that lies less deep.",
}
# Python reports this one as a missing file.
WINDOWS_NAME_TOO_LONG = 206


def read_input(path: Path, most_bytes: int = -1) -> bytes:
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise RehueError(f"{path} is not a regular file. Give a video or picture file.")
        with path.open("rb") as file:
            data = file.read(most_bytes)
    except FileNotFoundError:
        raise RehueError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise RehueError(f"Cannot read {path}: {cause_of(error)}. Check its name and permissions.") from error
    if not data:
        raise RehueError(f"{path} is empty. Copy or download it again.")
    return data


def is_folder(path: Path) -> bool:
    """`Path.is_dir` raises for a path that is forbidden or too long. Whoever opens it next has words for that."""
    return os.path.isdir(path)  # noqa: PTH112


def check_target(target: Path, *, overwrite: bool, source: Path | None = None) -> None:
    # Windows would take some of these for a device or a hidden stream, and report no fault.
    if os.name == "nt" and WINDOWS_FORBIDS.search(target.name):  # the file system's rule, not the desktop's
        raise RehueError(f"Cannot write {target}. {ANOTHER_NAME}")
    if not is_taken(target):
        return
    if source and are_one_file(source, target):
        raise RehueError(f"{target} is the input itself. Choose another name for the output.")
    if not target.is_file():
        raise RehueError(f"{target} is a folder or a device. Give a file name.")
    if not overwrite:
        raise RehueError(f"{target} already exists. Choose another name, or add --overwrite to replace it.")
    if not os.access(target, os.W_OK):
        raise RehueError(f"{target} is read-only. Choose another name, or make it writable.")


def is_taken(target: Path) -> bool:
    """Raises for a name that cannot be written, which `exists` would hide until all the work is done."""
    try:
        target.stat()
    except OSError as error:
        if _number_of(error) == errno.ENOENT:
            return False
        raise cannot_write(target, error) from error
    return True


@contextmanager
def replacing(target: Path, *, overwrite: bool, dated_as: Path | None = None) -> Iterator[Path]:
    """Yield a new, empty file beside the target. It takes the target's name only if the block succeeds."""
    check_target(target, overwrite=overwrite)
    final = Path(os.path.realpath(target))  # a link stays a link
    partial = final.with_name(f".rehue-{secrets.token_hex(4)}.part")
    try:
        partial.touch(exist_ok=False)
        yield partial
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        if dated_as:
            with suppress(OSError):  # some network disks refuse
                os.utime(partial, ns=(time.time_ns(), dated_as.stat().st_mtime_ns))
        check_target(target, overwrite=overwrite)  # it may have appeared meanwhile
        with suppress(OSError):  # there may be no earlier file, and some disks have no modes
            shutil.copymode(final, partial)
        partial.replace(final)
    except OSError as error:
        raise cannot_write(target, error) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def unused_name(folder: Path, stem: str, suffix: str) -> Path:
    path, number = folder / (stem + suffix), 1
    while os.path.lexists(path):
        number += 1
        path = folder / f"{stem}-{number}{suffix}"
    return path


def cannot_write(target: Path, error: OSError) -> RehueError:
    if _number_of(error) == errno.ENOENT:
        return RehueError(f"Cannot write {target}: its folder does not exist or takes no files. Choose another.")
    advice = ADVICE.get(_number_of(error), "Check that the disk is connected, or choose another place.")
    return RehueError(f"Cannot write {target}: {cause_of(error)}. {advice}")


def are_one_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


def _number_of(error: OSError) -> int:
    return errno.ENAMETOOLONG if getattr(error, "winerror", 0) == WINDOWS_NAME_TOO_LONG else error.errno or 0
