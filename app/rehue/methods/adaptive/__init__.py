"""Each color has one look that the viewer can learn, and colors that mean different things differ.

1. The steady map gives each color a home (`fitting.steady`).
2. A census finds the marks: dots, words, lines, rows and pages (`marks.census`).
3. Each mark moves a short way from home, to part from the others (`marks.placing`).
4. A smooth map is fitted to the rest of the picture, with the marks pinned (`fitting.picture`, `marks.pins`).

This module decides when each step runs.
"""

import math

from rehue.color.spaces import Array
from rehue.color.vision import Viewer
from rehue.frames import Frame
from rehue.gpu.surfaces import Surface
from rehue.methods.adaptive.base import steady_weights
from rehue.methods.adaptive.marks.memory import Memory
from rehue.methods.adaptive.marks.scan import Census
from rehue.methods.adaptive.optimize import lattice
from rehue.methods.adaptive.picture import PictureFit
from rehue.methods.fitted import FittedTableMethod
from rehue.methods.scene import Scene

CENSUS_SECONDS = 0.39
GLANCE_SECONDS = 0.09
"""On a screen, the fills alone are looked at this often, since a dot that changes color may be urgent."""


class Adaptive(FittedTableMethod):
    steadiness = 0.03  # the marks and the picture each have an easing of their own
    _viewer: Viewer | None = None
    _offered: Frame | None = None
    _counted: Frame | None = None
    _changing = False
    _marks: Memory

    @property
    def busy(self) -> bool:
        return super().busy or self.moved or self._changing or self._counted is not self._offered

    def analyze(self, scene: Scene, surface: Surface) -> None:
        self._offered = scene.frame
        super().analyze(scene, surface)

    def fit(self, scene: Scene) -> Array | None:
        viewer, self._changing = Viewer.of(scene.settings), True
        if scene.restart or viewer != self._viewer:
            self._start(scene, viewer)
        elif not self._follow(scene):
            self._changing = False
            return None
        departure, pins = lattice.bake(self._picture.weights), self._marks.pins
        return self._home + (pins.enforced(departure) if pins else departure)

    def _start(self, scene: Scene, viewer: Viewer) -> None:
        """Marks that outlive a cut, as beside a slide show, keep their looks."""
        found = Census(scene.frame).marks()
        stayed = scene.cut and viewer == self._viewer and self._marks.knows_any(found)
        if not stayed:
            home = steady_weights(viewer.type, viewer.severity)
            self._viewer, self._home, self._marks = viewer, lattice.bake(home), Memory(viewer, home)
        self._marks.take(found, scene.elapsed if stayed else 0.0)
        self._marks.ease(scene.elapsed if stayed else math.inf)
        self._picture = PictureFit(scene, viewer, self._marks.pins)
        self._counted, self._since_census, self._since_glance = scene.frame, 0.0, 0.0

    def _follow(self, scene: Scene) -> bool:
        """Returns whether the map moved."""
        self._since_census += scene.elapsed
        self._since_glance += scene.elapsed
        if scene.frame is not self._counted:
            self._look_for_marks(scene.frame)
        return self._marks.ease(scene.elapsed) | self._picture.follow(scene, self._marks.pins)

    def _look_for_marks(self, frame: Frame) -> None:
        due, pins = self._since_census >= CENSUS_SECONDS, self._marks.pins
        if due or (pins and pins.on_screen and self._since_glance >= GLANCE_SECONDS):
            census, self._since_glance = Census(frame), 0.0
            if due or self._marks.wants_census(census.fill_colors):
                self._marks.take(census.marks(), self._since_census)
                self._counted, self._since_census = frame, 0.0


METHOD = Adaptive
