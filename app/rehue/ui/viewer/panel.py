"""The viewer's panel."""

from rehue.chords import Action
from rehue.desktop.status import OFF, ON
from rehue.regions import Region
from rehue.sources.base import Source
from rehue.ui.controls import sections
from rehue.ui.controls.state import Controls
from rehue.ui.controls.swap_list import SwapList
from rehue.ui.toolkit import buttons, icons, layout
from rehue.ui.viewer.pointing import Pointing
from rehue.ui.viewer.source_menu import SourceMenu

TOOL_KEYS: dict[Action, str] = {"names": "N", "highlight": "C", "patterns": "X", "swap": "W"}


class Panel:
    def __init__(self, controls: Controls, pointing: Pointing):
        self._controls, self._pointing, self._swap_list = controls, pointing, SwapList(controls)
        self._menu: SourceMenu | None = None
        self.wants_test = False

    def draw(self, area: Region, source: Source, keys: dict[str, str]) -> Source | None:
        """Returns a new source, if the user chose one."""
        controls = self._controls
        with layout.pane("panel", area):
            if sections.main_switch(ON if controls.enabled else OFF, "Hold O for the original"):
                controls.enabled = not controls.enabled
            self.wants_test, tool = sections.panel_body(controls, TOOL_KEYS, self._swap_list)
            if tool:
                self._pointing.use(tool)
            chosen = self._draw_sources(source)
            sections.panel_folds(controls, keys)
        return chosen

    def _draw_sources(self, source: Source) -> Source | None:
        if not buttons.fold("Camera", icons.VIDEO):
            self._menu = None  # the cameras are listed anew at each unfolding
            return None
        self._menu = self._menu or SourceMenu()
        chosen = self._menu.draw(source)
        if source.camera_number is not None:
            sections.setting(self._controls, "mirror")
        return chosen
