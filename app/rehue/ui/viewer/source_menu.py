"""The panel's menu of cameras."""

from rehue.sources.base import Source
from rehue.sources.demo import Demo
from rehue.ui.toolkit import choosers, labels

DEMO = "demo"


class SourceMenu:
    """It lists the cameras once, when it is made."""

    def __init__(self) -> None:
        from rehue.sources.camera_devices import list_cameras

        self._options: dict[int | str | None, str] = {each.number: each.name for each in list_cameras()}
        self._options[DEMO] = Demo.name

    def draw(self, source: Source) -> Source | None:
        """Returns a new source, if the user chose one."""
        from rehue.sources.camera import Camera

        current = DEMO if isinstance(source, Demo) else source.camera_number
        chosen = choosers.menu("Source", current, self._options, otherwise=source.name)
        labels.hint("Or drop a video or picture on this window.")
        if chosen == current:
            return None
        return Camera(chosen) if isinstance(chosen, int) else Demo()
