"""The usual fixed filter: add what the viewer misses in one channel to the other two.

Fidaner, Lin and Ozguven 2005, "Analysis of Color Blindness". Their matrix is the protan one, and many
tools use it for every type; here the weak channel is the type's own.
"""

import numpy as np

from rehue.color.vision import WEAK_CONE
from rehue.gpu.device import Uniforms
from rehue.methods.base import Method
from rehue.settings import Settings

SHARE = 0.7


class Daltonize(Method):
    shader = "methods/daltonize.glsl"
    analyzes = False

    def uniforms(self, settings: Settings) -> Uniforms:
        weak = WEAK_CONE[settings.type]
        redistribution = np.eye(3)
        redistribution[:, weak] = SHARE
        redistribution[weak, weak] = 0
        return {"redistribution": redistribution}


METHOD = Daltonize
