"""The one owner of the method's state. It decides when each step runs, and eases the table toward their result."""

import numpy as np

from rehue.color.spaces import Array
from rehue.color.vision import Viewer
from rehue.methods.adaptive.batches import Picture
from rehue.methods.adaptive.marks.memory import MEMORY_SECONDS, Placement, matches
from rehue.methods.adaptive.marks.pins import Pins
from rehue.methods.adaptive.marks.scan import Scan
from rehue.methods.adaptive.optimize.lattice import bake
from rehue.methods.adaptive.picture import PictureFit
from rehue.methods.adaptive.plates import is_dot_plate
from rehue.methods.scene import Scene
from rehue.methods.table import INVISIBLE

SCREEN_SECONDS, VIDEO_SECONDS, BESIDE_FILM_SECONDS = 0.13, 0.39, 1.5
"""Between two readings of pixels. Meanwhile, the table is only eased."""
FULL_SCAN_SECONDS = 0.39
EASING_SECONDS = 0.55


class Tracker:
    _setup: tuple[Viewer, str] | None = None
    _since_analysis = _since_scan = 0.0
    _placement: Placement
    _picture: PictureFit
    _table: Array
    _goal: Array

    def reads_pixels(self, scene: Scene) -> bool:
        """If so, `step` needs a snapshot of the frame that nobody else writes to."""
        return self._starts_anew(scene) or self._since_analysis + scene.elapsed >= self._interval(scene)

    def step(self, scene: Scene) -> tuple[Array, bool]:
        """The table, which is never written to, and whether it has converged for this frame and these settings."""
        if self._starts_anew(scene):
            self._start(scene)
        elif self.reads_pixels(scene):
            self._analyze(scene, self._since_analysis + scene.elapsed)
        else:
            self._since_analysis += scene.elapsed
        if self._table is not self._goal:
            gap = self._goal - self._table
            arrived = np.abs(gap).max() < INVISIBLE
            self._table = self._goal if arrived else self._table + np.float32(scene.ease(EASING_SECONDS)) * gap
        waiting = self._scanned != scene.revision or self._picture.unrest or self._placement.absences.any()
        return self._table, self._table is self._goal and not waiting

    def _interval(self, scene: Scene) -> float:
        return BESIDE_FILM_SECONDS if scene.beside_film else SCREEN_SECONDS if self._found.on_screen else VIDEO_SECONDS

    def _starts_anew(self, scene: Scene) -> bool:
        return scene.restart or _setup_of(scene) != self._setup

    def _start(self, scene: Scene) -> None:
        """Marks that outlive a cut, as beside a slide show, keep their looks."""
        self._take(Scan(scene.frame, fringed=scene.fringed), scene)
        if scene.cut and _setup_of(scene) == self._setup:
            self._placement = self._placement.updated(self._found, MEMORY_SECONDS, *self._setup)
        else:
            self._placement = Placement.of(self._found, *_setup_of(scene))
        self._setup, self._since_analysis = _setup_of(scene), 0.0
        self._pins = Pins(self._placement.marks, self._placement.looks)
        self._picture = PictureFit(self._picture_in(scene), self._pins, *self._setup)
        self._table = self._goal = self._pins.enforced(bake(self._picture.lattice))

    def _analyze(self, scene: Scene, seconds: float) -> None:
        self._since_analysis, self._since_scan = 0.0, self._since_scan + seconds
        lattice, pins = self._picture.lattice, self._pins
        if self._scanned != scene.revision and not scene.beside_film:  # its flat spots would push the marks about
            self._scan(scene)
        self._follow_marks(scene, seconds)
        seconds = min(seconds, VIDEO_SECONDS) if scene.beside_film else seconds  # so it steers more slowly
        self._picture.notice(scene.sample, seconds)
        if self._picture.is_stale and not scene.beside_film:
            self._picture = PictureFit(self._picture_in(scene), self._pins, *_setup_of(scene))
        elif self._picture.unrest:
            self._picture.follow(self._picture_in(scene), self._pins, seconds)
        if self._picture.lattice is not lattice or self._pins is not pins:
            self._goal = self._pins.enforced(bake(self._picture.lattice))

    def _scan(self, scene: Scene) -> None:
        """Between full scans, only a new fill is looked for, since it may be urgent."""
        scan = Scan(scene.frame, fringed=scene.fringed)
        known = matches(self._placement.marks.colors, scan.fill_colors).sum(axis=0)
        # Nothing is urgent in a fade, which shows in that the largest fill is new too.
        if self._since_scan >= FULL_SCAN_SECONDS or (known[:1].any() and not known.all()):
            self._take(scan, scene)

    def _take(self, scan: Scan, scene: Scene) -> None:
        self._found, self._scanned, self._since_scan = scan.marks(), scene.revision, 0.0
        self._is_plate = is_dot_plate(scene.frame)
        if self._is_plate:
            self._found = self._found.only(np.zeros_like(self._found.plain))

    def _follow_marks(self, scene: Scene, seconds: float) -> None:
        """A new mark has no look to keep, so it takes its own at once. The others ease toward theirs."""
        old, self._placement = self._placement, self._placement.updated(self._found, seconds, *_setup_of(scene))
        marks, looks, _ = self._placement
        if looks is not old.looks:
            self._pins = Pins(marks, looks)
            if self._found.on_screen:
                self._table = self._pins.enforced(self._table, matches(old.marks.colors, marks.colors).sum(axis=0) > 0)

    def _picture_in(self, scene: Scene) -> Picture:
        return Picture(scene.frame, scene.sample, self._found, fringed=scene.fringed, is_plate=self._is_plate)


def _setup_of(scene: Scene) -> tuple[Viewer, str]:
    return Viewer.of(scene.settings), scene.settings.style_in_force
