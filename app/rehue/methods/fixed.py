"""The steady map alone: a color's look never depends on what else is there."""

from dataclasses import replace

import numpy as np

from rehue.gpu.surfaces import Surface
from rehue.methods.adaptive.base import steady_table
from rehue.methods.scene import Scene
from rehue.methods.table import CATCH_UP_SECONDS, TableMethod
from rehue.settings import Settings


class Fixed(TableMethod):
    """In a window, a new map fades in."""

    analyzes = False

    @property
    def busy(self) -> bool:
        return bool(np.any(self.moved))

    def configure(self, settings: Settings) -> None:
        fades, self.goal = self.live and self.goal is not None, steady_table(settings)
        if not fades:
            self.approach_goal(1)
        self.moved = fades

    def analyze(self, scene: Scene, surface: Surface) -> None:
        self.approach_goal(replace(scene, restart=False).ease(CATCH_UP_SECONDS))


METHOD = Fixed
