"""The steady map alone: every color stays at the home from which `adaptive` starts."""

from rehue.gpu.device import Uniforms
from rehue.methods.adaptive.base import steady_weights
from rehue.methods.adaptive.optimize import lattice
from rehue.methods.table import TableMethod
from rehue.settings import Settings


class Fixed(TableMethod):
    analyzes = False
    _shown_for: tuple[str, float] | None = None

    def uniforms(self, settings: Settings) -> Uniforms:
        if self._shown_for != (viewer := (settings.type, settings.severity)):
            self.show(lattice.bake(steady_weights(*viewer)))
            self._shown_for = viewer
        return super().uniforms(settings)


METHOD = Fixed
