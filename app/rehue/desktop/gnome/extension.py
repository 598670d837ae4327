"""Puts the extension in place for this user, removes it, and finds the step that is still missing."""

import ast
import hashlib
import json
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path
from typing import Any

import platformdirs

from rehue.desktop.gnome import bus
from rehue.errors import RehueError, cause_of
from rehue.gpu import shaders

UUID = "overlay@rehue"
OLDEST_SHELL = 45
UNIX = getattr(socket, "AF_UNIX", -1)
ACTIVE, BROKEN, OUT_OF_DATE = 1, 3, 4  # the shell's ExtensionState
INSTEAD = '"Watch a window" in Rehue\'s window, or `rehue view screen`, shows a recolored copy of one.'
REPAIR = 'Run `rehue install`, or press "Install or repair Rehue" in its window.'
ALL_OFF = (
    "GNOME's extensions are all off. Turn them on in the Extensions app, "
    "or run `gsettings set org.gnome.shell disable-user-extensions false`."
)
NOT_GNOME = f"On Wayland the overlay needs GNOME, since no program may float a window over others there.\n{INSTEAD}"
LOG_IN_AGAIN = "Log out and in again, since GNOME Shell loads an extension only then."


def folder() -> Path:
    return platformdirs.user_data_path() / "gnome-shell" / "extensions" / UUID


def socket_path() -> Path:
    """The socket at which the running extension takes calls."""
    return platformdirs.user_runtime_path() / "rehue-gnome-shell"


def is_wanted_here() -> bool:
    """Also over SSH, for the next login."""
    return bool(bus.shell_version() or shutil.which("gnome-shell"))


def install() -> str:
    if version := bus.shell_version():
        _check_version(version)
    target = folder()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        # The shell would take a half-written folder among its extensions for one.
        with tempfile.TemporaryDirectory(prefix=".rehue-", dir=target.parent.parent) as staging:
            (new := Path(staging, "new")).mkdir()
            for name, text in _contents().items():
                (new / name).write_text(text, "utf-8")
            if target.exists():
                target.rename(Path(staging, "old"))
            new.rename(target)
    except OSError as error:
        raise RehueError(f"Cannot write {target}: {cause_of(error)}. Check that folder's permissions.") from error
    _set_listed("disabled-extensions", listed=False)
    _set_listed("enabled-extensions", listed=True)
    step = _missing_step(bus.extension_info(UUID), enabling=True) if version else LOG_IN_AGAIN
    return f"Installed the GNOME Shell extension in {target}.\n{step or 'The overlay is ready.'}"


def uninstall() -> str | None:
    """None if it was not there."""
    if not (target := folder()).exists():
        return None
    try:
        if shutil.which("gsettings"):
            for key in ("enabled-extensions", "disabled-extensions"):
                _set_listed(key, listed=False)
    finally:
        shutil.rmtree(target, ignore_errors=True)
    if target.exists():
        raise RehueError(f"Cannot remove {target}. Check that folder's permissions.")
    return "Removed the GNOME Shell extension."


def check_ready() -> None:
    """Raises with the next step to take, unless the overlay can start."""
    if not (version := bus.shell_version()):
        raise RehueError(NOT_GNOME)
    _check_version(version)
    if step := _missing_step(bus.extension_info(UUID)):
        raise RehueError(step)


def is_ready() -> bool:
    try:
        check_ready()
    except RehueError:
        return False
    return True


def python() -> Path:
    """This one, by the same name however it was started."""
    usual = Path(sys.executable).with_name("python3")
    return usual if usual.exists() and usual.samefile(sys.executable) else Path(sys.executable)


def shader() -> str:
    """Older shells let a script set only floats, so each vector is put together from some: NAME_0, NAME_1 and so on."""

    def as_floats(vector: re.Match[str]) -> str:
        parts = [f"{vector['name']}_{index}" for index in range(int(vector["size"]))]
        declarations = "".join(f"uniform float {part};\n" for part in parts)
        return f"{declarations}#define {vector['name']} vec{vector['size']}({', '.join(parts)})"

    text = re.sub(r"(?m)^#(version|line) .*\n", "", shaders.load("gnome/screen.glsl", {}).text)
    return re.sub(r"(?m)^uniform vec(?P<size>\d) (?P<name>\w+);", as_floats, text)


def _contents() -> dict[str, str]:
    shipped = sorted(files("rehue.assets.gnome").iterdir(), key=lambda file: file.name)
    contents = {file.name: file.read_text("utf-8") for file in shipped if file.name.endswith((".js", ".json"))}
    command = [str(python()), "-P", "-m", "rehue.ui.overlay.shell"]  # -P keeps the current folder off the path
    contents["installed.js"] = (
        f"export const COMMAND = {json.dumps(command)};\nexport const SHADER = {json.dumps(shader())};\n"
    )
    build = hashlib.sha256(json.dumps(contents).encode()).hexdigest()
    return contents | {"metadata.json": json.dumps(json.loads(contents["metadata.json"]) | {"build": build}, indent=2)}


def _check_version(version: str) -> None:
    if int(version.partition(".")[0]) < OLDEST_SHELL:
        raise RehueError(f"Rehue's extension needs GNOME {OLDEST_SHELL} or later; this is {version}.\n{INSTEAD}")


def _missing_step(loaded: dict[str, Any], *, enabling: bool = False) -> str | None:
    """`loaded` is what the shell knows of the extension. If `enabling`, it may not have heard of that yet."""
    metadata, ours = folder() / "metadata.json", _contents()["metadata.json"]
    if not metadata.exists():
        return f"On GNOME the overlay needs Rehue's Shell extension. {REPAIR}"
    if metadata.read_bytes() != ours.encode():
        return f"The GNOME Shell extension is from another copy or version of Rehue. {REPAIR}"
    if not bus.allows_extensions():
        return ALL_OFF
    if loaded.get("build") != json.loads(ours)["build"]:
        return f"The extension is installed, but not loaded yet. {LOG_IN_AGAIN}"
    if loaded["state"] == OUT_OF_DATE:
        return f"This GNOME is newer than Rehue's extension. Update Rehue.\n{INSTEAD}"
    if loaded["state"] == BROKEN:
        return f"GNOME Shell could not load the extension: {loaded['error']}. Please report this.\n{INSTEAD}"
    if loaded["state"] != ACTIVE and not enabling:
        return f"Rehue's GNOME Shell extension is turned off. {REPAIR}"
    return None


def _set_listed(key: str, *, listed: bool) -> None:
    """Through the settings, since the shell enables no extension that came after it started."""
    names = ast.literal_eval(_gsettings("get", key).removeprefix("@as "))
    if listed != (UUID in names):
        _gsettings("set", key, repr([name for name in names if name != UUID] + [UUID] * listed))


def _gsettings(verb: str, *words: str) -> str:
    try:
        command = ["gsettings", verb, "org.gnome.shell", *words]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError) as error:
        cause = getattr(error, "stderr", "").strip() or cause_of(error)
        raise RehueError(f"gsettings failed ({cause}). Switch Rehue on or off in GNOME's Extensions app.") from error
