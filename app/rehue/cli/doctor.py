import platform
from collections.abc import Callable, Iterator

import typer

from rehue.cli.output import printable
from rehue.cli.shared import Debug
from rehue.errors import RehueError


def run(debug: Debug = False) -> None:
    """Report what works here, and how to fix the rest.

    The exit code is 1 if nothing can be recolored, for want of OpenGL or readable settings.
    """
    from importlib.metadata import version

    print(f"Rehue {version('rehue')}, Python {platform.python_version()}, {platform.system()} {platform.release()}\n")
    essential = [_report("Renderer", _renderer), _report("Settings", _settings)]
    for title, check in (("Window", _window), ("Cameras", _cameras), ("Monitors", _monitors), ("Overlay", _overlay)):
        _report(title, check)
    raise typer.Exit(0 if all(essential) else 1)


def _report(title: str, check: Callable[[], Iterator[str]]) -> bool:
    lines, works = [], True
    try:
        for line in check():
            lines.append(line)
    except (RehueError, ImportError, OSError) as error:
        lines, works = [*lines, *str(error).splitlines()], False
    print(f"{title:10}{'ok' if works else 'PROBLEM':9}" + printable(("\n" + " " * 19).join(lines)))
    return works


def _renderer() -> Iterator[str]:
    from rehue.gpu.headless import headless

    with headless() as gpu:
        yield f"{gpu.renderer}, OpenGL {gpu.context.info['GL_VERSION']}"
        yield (
            "This is software rendering. It works; a graphics card's driver is faster."
            if gpu.is_software
            else "Hardware rendering."
        )


def _settings() -> Iterator[str]:
    from rehue import settings_file

    warnings: list[str] = []
    settings = settings_file.load(warnings.append)
    yield f"{settings.type}, severity {settings.severity:g}, {settings.method}"
    yield (
        str(settings_file.location())
        if settings_file.exists()
        else "None are saved yet. `rehue calibrate` finds yours."
    )
    yield from warnings


def _window() -> Iterator[str]:
    from rehue.ui.window import Window

    with Window("Rehue", (64, 64)) as window:
        yield f"Windows open, on {window.gpu.renderer}"


def _cameras() -> Iterator[str]:
    from rehue.media.camera import Camera
    from rehue.media.camera_devices import list_cameras

    cameras, working = list_cameras(), 0
    for device in cameras:
        camera = Camera(device.number)
        try:
            camera.require_picture(3)
        except RehueError as error:
            yield f"camera:{device.number}  {error}"
            continue
        shot, working = camera.poll(), working + 1
        camera.close()
        yield f"camera:{device.number}  {device.name}, " + (
            "{}x{}".format(*shot.frame.size) if shot else "slow to start"
        )
    if not working:
        raise RehueError(
            "No camera works." if cameras else "No camera was found. Plug one in; everything else works without it."
        )


def _monitors() -> Iterator[str]:
    from rehue.media import screen

    if screen.is_wayland():
        from rehue.media.screen.portal import portal_problem

        if problem := portal_problem():
            raise RehueError(problem)
        yield "Wayland: `rehue view screen` asks the portal for a window."
        return
    desktop = screen.open_desktop()
    yield from (f"{number}  {each.region}  {each.name}" for number, each in enumerate(desktop.monitors(), 1))
    desktop.close()


def _overlay() -> Iterator[str]:
    from rehue.media.screen import open_desktop
    from rehue.ui.cover import Cover
    from rehue.ui.overlay import CANNOT_HIDE, GLOBAL_KEYS

    desktop = open_desktop()
    monitors = [each.region for each in desktop.monitors()]
    with Cover(desktop) as cover:
        if not cover.is_hidden_from_capture(monitors[0], monitors):
            raise RehueError(f"{CANNOT_HIDE}\nIt needs X11's Composite extension, Windows 10 2004 or macOS 12.3.")
    yield "The overlay works here: it stays out of its own capture."
    yield from (
        f"Another program has taken Ctrl+Alt+{letter}. Use the panel."
        for letter in GLOBAL_KEYS
        if not desktop.bind_key(letter)
    )
    desktop.close()
