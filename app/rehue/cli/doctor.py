import platform
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Annotated

import typer

from rehue import __version__, log
from rehue.cli.output import printable
from rehue.cli.shared import Debug
from rehue.errors import RehueError
from rehue.regions import visible_part

TITLE_WIDTH, VERDICT_WIDTH = 10, 9
SOFTWARE_RENDERING = "This is software rendering. It works; a graphics card's driver is faster."
NO_SETTINGS = "That file does not exist yet. `rehue calibrate` finds your settings, and writes it."
NO_CAMERA = "No camera was found. Plug one in; everything else works without it."


def run(
    report: Annotated[bool, typer.Option("--report", help="Print only what to paste into a bug report.")] = False,
    debug: Debug = False,
) -> None:
    """Report what works here, and how to fix the rest.

    The exit code is 1 if nothing can be recolored, for want of OpenGL or readable settings.
    """
    if report:
        from rehue.ui.report import bug_report

        print(printable(bug_report()))
        return
    print(f"Rehue {__version__}, Python {platform.python_version()}, {platform.system()} {platform.release()}\n")
    essential = [_check("Renderer", _renderer), _check("Settings", _settings)]
    has_window = _check("Window", _window)
    _check("Cameras", _cameras)
    if has_window:  # without one, these could only say the same again
        _check("Monitors", _monitors)
        _check("Overlay", _overlay)
    print(printable(f"\nThe log is in {log.folder()}. For a bug report, paste what `rehue doctor --report` prints."))
    raise typer.Exit(0 if all(essential) else 1)


def _check(title: str, check: Callable[[], Iterator[str]]) -> bool:
    lines, works = [], True
    try:
        for line in check():  # what was found before a failure is kept
            lines.append(line)
    except (RehueError, ImportError, OSError) as error:
        lines, works = [*lines, *str(error).splitlines()], False
    head = title.ljust(TITLE_WIDTH) + ("ok" if works else "PROBLEM").ljust(VERDICT_WIDTH)
    print(head + printable(("\n" + " " * len(head)).join(lines)))
    return works


def _renderer() -> Iterator[str]:
    from rehue.gpu.headless import headless

    with headless() as gpu:
        yield f"{gpu.renderer}, OpenGL {gpu.context.info['GL_VERSION']}"
        yield SOFTWARE_RENDERING if gpu.is_software else "Hardware rendering."


def _settings() -> Iterator[str]:
    from rehue import settings_file

    warnings: list[str] = []
    settings = settings_file.load(warnings.append)
    yield f"{settings.type}, severity {settings.severity:g}, {settings.method}"
    yield str(settings_file.location())
    if not settings_file.exists():
        yield NO_SETTINGS
    yield from warnings


def _window() -> Iterator[str]:
    from rehue.ui.toolkit.window import Window

    with Window("Rehue", (64, 64)) as window:
        yield f"Windows open, on {window.gpu.renderer}"


def _cameras() -> Iterator[str]:
    from rehue.desktop import system
    from rehue.sources.camera import Camera
    from rehue.sources.camera_devices import list_cameras

    yield from system().camera_notes
    cameras, working = list_cameras(), 0
    for device in cameras:
        camera = Camera(device.number)
        try:
            camera.require_picture()
        except RehueError as error:
            yield f"camera:{device.number}  {error}"
            continue
        shot, working = camera.poll(), working + 1
        camera.close()
        size = "{}x{}".format(*shot.frame.size) if shot else "slow to start"
        yield f"camera:{device.number}  {device.name}, {size}"
    if not working:
        raise RehueError("No camera works." if cameras else NO_CAMERA)


def _monitors() -> Iterator[str]:
    from rehue.desktop import open_desktop, system
    from rehue.sources.screen import still_of

    if system().shares_by_portal:
        from rehue.sources.portal import portal_problem

        if problem := portal_problem():
            raise RehueError(problem)
        yield "Wayland: `rehue view screen` asks the portal for a window."
        return
    with open_desktop() as desktop:
        for number, monitor in enumerate(desktop.monitors(), 1):
            yield f"{number}  {monitor.region}  {monitor.name}"
            still_of(desktop, monitor.region)
            yield from desktop.caveats()


def _overlay() -> Iterator[str]:
    from rehue.desktop import open_desktop, system
    from rehue.desktop.gnome import extension
    from rehue.ui.overlay.cover import CANNOT_HIDE, Cover
    from rehue.ui.overlay.keys import GlobalKeys

    if system().overlay_is_extension:
        extension.check_ready()
        yield "The overlay works here: GNOME Shell has Rehue's extension."
        return
    with open_desktop() as desktop:
        with Cover(desktop) as cover:
            if not cover.is_hidden_from_capture(visible_part(1, desktop.monitors())):
                raise RehueError(f"{CANNOT_HIDE}\nIt needs {system().hiding_needs}.")
        yield "The overlay works here: it stays out of its own capture."
        yield from system().overlay_notes
        with closing(GlobalKeys(desktop.open_keyboard())) as keys:
            yield from filter(None, (str(keys), keys.complaint))
