"""The watchdog's hold on the overlay: any X client may map or unmap another's window. It loads no NumPy."""

from collections.abc import Callable

from rehue.desktop.base import Pulse
from rehue.desktop.x11.connection import connect


def stall_handler(window: int) -> Callable[[Pulse], None]:
    x = connect()

    def handle(pulse: Pulse) -> None:
        if pulse is Pulse.STALLED:
            x.core.UnmapWindow(window)
        elif pulse is Pulse.SHOWN:
            x.core.MapWindow(window)
        x.flush()

    return handle
