"""The window that shows a camera, a file, the screen or the demo, with the panel beside it."""

from contextlib import ExitStack
from pathlib import Path

from rehue.desktop.places import Place
from rehue.errors import Notify
from rehue.settings import Settings
from rehue.sources.base import Source
from rehue.sources.still import Still
from rehue.ui.controls.state import Controls
from rehue.ui.toolkit.window import Window
from rehue.ui.viewer.loop import SIZE, ViewerWindow
from rehue.ui.viewer.opening import open_source


def view(name: str, settings: Settings, say: Notify, wanted: Place | None = None) -> None:
    controls = Controls(settings)
    source = open_source(name, wanted, controls.notices.tell)
    show(source, controls, say, Path(name) if isinstance(source, Still) else None)


def show(source: Source, controls: Controls, say: Notify, picture: Path | None = None) -> None:
    """Takes over the source, and closes it. `picture` is its file, if it is one."""
    with ExitStack() as stack:
        with ExitStack() as until_handed_over:
            until_handed_over.callback(source.close)
            viewer = ViewerWindow(stack.enter_context(Window("Rehue", SIZE)), source, controls, picture)
            until_handed_over.pop_all()
        stack.callback(viewer.close, say)
        viewer.run()
