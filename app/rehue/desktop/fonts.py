"""The system's fonts, for the scripts that Rehue's own font lacks."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

TIMEOUT = 5
# Neither system has a simple call that tells which file has a character. These come with them, widest first.
WINDOWS = (
    "segoeui.ttf", "YuGothR.ttc", "msyh.ttc", "malgun.ttf", "Nirmala.ttc", "Nirmala.ttf", "LeelawUI.ttf", "ebrima.ttf",
    "mmrtext.ttf", "gadugi.ttf", "himalaya.ttf", "seguisym.ttf", "arial.ttf", "msgothic.ttc",
)  # fmt: skip
MACOS = (
    "Supplemental/Arial Unicode.ttf", "Hiragino Sans GB.ttc", "AppleSDGothicNeo.ttc", "GeezaPro.ttc", "Kefa.ttc",
    "Apple Symbols.ttf",
)  # fmt: skip


class Face(NamedTuple):
    file: Path
    number: int = 0
    """Within a collection."""


def faces_for(character: str) -> list[Face]:
    """Those that may have it, best first."""
    if sys.platform == "win32":
        faces = [Face(Path(os.environ.get("WINDIR", r"C:\Windows"), "Fonts", name)) for name in WINDOWS]
    elif sys.platform == "darwin":
        faces = [Face(Path("/System/Library/Fonts", name)) for name in MACOS]
    else:
        faces = _ask_fontconfig(character)
    return [each for each in faces if each.file.suffix.lower() in (".ttf", ".ttc", ".otf") and each.file.is_file()]


def _ask_fontconfig(character: str) -> list[Face]:
    command = "fc-match", "--format", "%{index} %{file}", f"sans:charset={ord(character):x}:scalable=true:color=false"
    with suppress(OSError, ValueError, subprocess.TimeoutExpired):
        number, file = subprocess.run(command, capture_output=True, timeout=TIMEOUT).stdout.split(b" ", 1)
        return [Face(Path(os.fsdecode(file)), int(number) & 0xFFFF)]  # the high bits name a variable font's instance
    return []
