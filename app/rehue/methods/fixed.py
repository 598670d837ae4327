"""The steady map alone: a color's look never depends on what else is there."""

from time import monotonic

from rehue.color.spaces import Array
from rehue.color.vision import Viewer
from rehue.gpu.device import Uniforms
from rehue.methods.adaptive.base import steady_lattice
from rehue.methods.adaptive.optimize.lattice import bake
from rehue.methods.fitted import HURRY_SECONDS
from rehue.methods.table import TableMethod
from rehue.settings import Settings


class Fixed(TableMethod):
    """In a window, a new map fades in."""

    analyzes = False
    _setup: tuple[Viewer, str] | None = None
    _shown: Array | None = None
    _faded = 1.0

    @property
    def busy(self) -> bool:
        return self._faded < 1

    def uniforms(self, settings: Settings) -> Uniforms:
        if self._setup != (setup := (Viewer.of(settings), settings.style_in_force)):
            self._setup, self._new, self._changed_at = setup, bake(steady_lattice(*setup)), monotonic()
            self._old, self._faded = self._shown if self.live else None, 0.0
        if self.busy:
            self._faded = 1.0 if self._old is None else min((monotonic() - self._changed_at) / HURRY_SECONDS, 1)
            self._shown = self._new if self._old is None else self._old + self._faded * (self._new - self._old)
            self.show(self._shown)
        return super().uniforms(settings)


METHOD = Fixed
