"""A method whose table is fitted on the CPU, again and again as the picture changes."""

from abc import abstractmethod
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import ClassVar

from rehue.color.spaces import Array
from rehue.gpu.device import Gpu
from rehue.gpu.surfaces import Surface
from rehue.methods.scene import Scene
from rehue.methods.table import CATCH_UP_SECONDS, TableMethod
from rehue.settings import Settings

HURRY_SECONDS = 6 * CATCH_UP_SECONDS
FIT_SECONDS = 0.025
"""A window fits no more often than this. At 60 frames a second, the easing fills the gaps."""

Job = Callable[[], Array | None]
"""It gives a new table, or None if the last one still holds. It must not touch OpenGL."""

_worker = ThreadPoolExecutor(1, "rehue-fit")


class BackgroundFit:
    """Runs one fit at a time on another thread, and skips the scenes that come meanwhile."""

    def __init__(self) -> None:
        self.awaited = False
        """At the last `offer`, the user was waiting for a fit."""
        self._job: Future[Array | None] | None = None
        self._job_is_urgent = False
        self._skipped: Scene | None = None
        self._settings: Settings | None = None

    def offer(self, scene: Scene, job_for: Callable[[Scene], Job]) -> Array | None:
        """Returns the result of an earlier scene's fit, if one has just ended."""
        scene = scene.following(self._skipped) if self._skipped else scene
        urgent = scene.restart or scene.settings.method_alone != self._settings
        self.awaited = urgent or self._job_is_urgent
        if (self._job and not self._job.done()) or (scene.elapsed < FIT_SECONDS and not self.awaited):
            self._skipped = scene
            return None
        table = self._job.result() if self._job else None
        self._job, self._job_is_urgent = _worker.submit(job_for(scene)), urgent
        self._skipped, self._settings = None, scene.settings.method_alone
        return table


class FittedTableMethod(TableMethod):
    """Eases the shown table toward the last fitted one."""

    steadiness: ClassVar[float]
    """The time constant of the easing, in seconds."""

    def __init__(self, gpu: Gpu, *, live: bool):
        super().__init__(gpu, live=live)
        self._background = BackgroundFit()
        self._hurry = 0.0

    @abstractmethod
    def job_for(self, scene: Scene) -> Job:
        """Called between jobs, while the frame's pixels hold still. The job may run on another thread."""

    @property
    def busy(self) -> bool:
        return self._hurry > 0

    def analyze(self, scene: Scene, surface: Surface) -> None:
        if self.live:
            table = self._background.offer(scene, self.job_for)
            self._hurry = HURRY_SECONDS if self._background.awaited else self._hurry - scene.elapsed
            ease = replace(scene, restart=False).ease(CATCH_UP_SECONDS if self._hurry > 0 else self.steadiness)
        else:
            table, ease = self.job_for(scene)(), scene.ease(self.steadiness)
        if table is not None:
            self.goal = table
        if self.goal is not None:
            self.approach_goal(ease)
