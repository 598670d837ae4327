"""The default method: whatever is on the screen, the viewer is better off or no worse.

1. A scan finds the marks: dots, words, lines, rows and pages (`marks.scan`).
2. Each mark takes a look near one of its homes, apart from the others (`marks.homes`, `marks.placing`).
3. A smooth map is fitted to the rest of the picture (`picture`), starting from a steady one (`base`).
4. That map is corrected to meet the marks' looks exactly (`marks.pins`), and shown as a table.

Where aims conflict, their order is: no harm, then clear, then one look for each color, then photographs.
"""

from copy import deepcopy
from dataclasses import replace

import numpy as np

from rehue.color.spaces import Array
from rehue.gpu.device import Gpu
from rehue.gpu.surfaces import Surface
from rehue.methods.adaptive.base import steady_table
from rehue.methods.adaptive.tracker import Tracker
from rehue.methods.fitted import FittedTableMethod, Job
from rehue.methods.scene import Scene
from rehue.settings import Settings


class Adaptive(FittedTableMethod):
    _offered: int | None = None
    _converged_on: int | None = None
    steadiness = 0.03  # the tracker does its own easing
    full_from_severity = 0.3

    def __init__(self, gpu: Gpu, *, live: bool):
        super().__init__(gpu, live=live)
        self._tracker = Tracker()

    @property
    def busy(self) -> bool:
        return super().busy or bool(np.any(self.moved)) or self._converged_on != self._offered

    def configure(self, settings: Settings) -> None:
        if self.live and self.goal is None:  # this needs no analysis, so it shows until the first fit
            self.goal = steady_table(settings)
            self.approach_goal(1)

    def analyze(self, scene: Scene, surface: Surface) -> None:
        self._offered = scene.revision
        super().analyze(scene, surface)

    def job_for(self, scene: Scene) -> Job:
        if self.live and self._tracker.reads_pixels(scene):
            scene = replace(scene, frame=deepcopy(scene.frame))

        def job() -> Array:
            table, converged = self._tracker.step(scene)
            self._converged_on = scene.revision if converged else None
            return table

        return job


METHOD = Adaptive
