"""From what the user named to a source. OpenCV is slow to import, so only a camera does that."""

import re
from pathlib import Path

from rehue.desktop import open_desktop, system
from rehue.desktop.places import Place
from rehue.errors import Notify, UsageError
from rehue.formats.identify import identify
from rehue.sources.base import Source
from rehue.sources.demo import Demo
from rehue.sources.player import Player
from rehue.sources.screen import Screen
from rehue.sources.still import Still


def open_source(name: str, wanted: Place | None, notify: Notify) -> Source:
    if name == "demo":
        return Demo()
    if name == "screen":
        return _open_screen(wanted)
    if name == "camera" or (name.startswith("camera:") and not Path(name).exists()):
        return _open_camera(name)
    return open_file(Path(name), notify)


def open_file(path: Path, notify: Notify) -> Source:
    source = identify(path)
    return Player(source) if source.is_video else Still(source, notify)


def _open_camera(name: str) -> Source:
    from rehue.sources.camera import Camera

    match = re.fullmatch(r"camera(?::(\d{1,3}))?", name, re.ASCII)
    if not match:
        raise UsageError(f"A camera is named by its number, as in camera:0, not {name!r}. `rehue doctor` lists them.")
    camera = Camera(int(match[1]) if match[1] else None)
    camera.require_picture()
    return camera


def _open_screen(wanted: Place | None) -> Source:
    if not system().shares_by_portal:
        return Screen(open_desktop(), 1 if wanted is None else wanted)
    if wanted is not None:
        raise UsageError("On Wayland, the desktop's dialog chooses what is shown. Leave out --region and --monitor.")
    from rehue.sources.portal import Portal

    return Portal()
