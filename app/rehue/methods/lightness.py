"""Make reddish colors lighter and greenish ones darker, by just what the picture's confused pairs need.

Fujita et al. 2024, IEICE Transactions on Fundamentals, doi:10.1587/transfun.2024SMP0002.
"""

import numpy as np

from rehue.color.spaces import Array, distance
from rehue.color.vision import confusion_axis
from rehue.frames import pixel_pairs
from rehue.gpu.device import Uniforms
from rehue.gpu.surfaces import Surface
from rehue.methods.base import Method
from rehue.methods.scene import Scene
from rehue.settings import Settings

BETA, GAMMA, MU, RHO = 0.6, 0.6, 0.3, 10  # section 4
RED_GREEN = np.array([1, -1, 0]) / np.sqrt(2)  # eq. 17
YELLOW_BLUE = np.array([1, 1, -1]) / np.sqrt(3)  # eq. 18, less its constant
LOST_COMPONENT = {
    "protan": RED_GREEN,
    "deutan": RED_GREEN,
    # The paper leaves out tritans. Unlike eq. 18, this yellow-blue component is zero on grays.
    "tritan": np.array([1, 1, -2]) / np.sqrt(6),
}
LARGEST_COEFFICIENT = 2.0  # eq. 16 has no bound on a nearly gray picture, whose noise it would amplify
OFFSETS = np.random.default_rng(0).integers(-RHO, RHO + 1, (8192, 2))
EASE_SECONDS = 0.5


def coefficient(first: Array, second: Array, type: str) -> float:
    """Eq. 16, over these pairs of colors."""
    step = first - second
    discriminability = GAMMA * (distance(first, second) - np.abs(step @ confusion_axis(type)))  # eq. 20, 21
    weight = np.exp(-((discriminability / BETA) ** 2))  # eq. 14
    color_difference = np.hypot(step @ RED_GREEN, step @ YELLOW_BLUE)  # eq. 19
    wanted = weight * MU * np.tanh(color_difference / MU)  # eq. 13, 15
    lost = np.abs(step @ LOST_COMPONENT[type])
    return min(float(lost @ wanted / (lost @ lost + 1e-9)), LARGEST_COEFFICIENT)


class Lightness(Method):
    shader = "methods/lightness.glsl"
    full_from_severity = 1.0
    _coefficient = 0.0

    def analyze(self, scene: Scene, surface: Surface) -> None:
        fitted = coefficient(*pixel_pairs(scene.frame, OFFSETS), scene.settings.type)
        self._coefficient += scene.ease(EASE_SECONDS) * (fitted - self._coefficient)

    def uniforms(self, settings: Settings) -> Uniforms:
        return {"lightness_gain": self._coefficient * LOST_COMPONENT[settings.type]}


METHOD = Lightness
