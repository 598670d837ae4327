"""What the pipeline asks of a method."""

from typing import ClassVar

from rehue.color.spaces import Array
from rehue.gpu.device import Gpu, Uniforms
from rehue.gpu.shaders import Constants
from rehue.gpu.surfaces import Surface
from rehue.methods.scene import Scene
from rehue.settings import Settings


class Method:
    shader: ClassVar[str]
    """Defines `vec3 recolor(vec3 srgb, vec2 place)`."""
    constants: ClassVar[Constants] = {}
    """The uniforms of `shader` that never change."""
    analyzes: ClassVar[bool] = True
    full_from_severity: ClassVar[float] = 0.0
    """Below it, the result is blended in. It is 1 for a method that is made for dichromats alone."""
    is_color_map: ClassVar[bool] = True
    """A pixel's result depends on its color and not on its place."""
    ignores_fringes: ClassVar[bool] = True
    """It is given the color that a pixel of subpixel text stands for, and not the pixel's own."""

    def __init__(self, gpu: Gpu, *, live: bool):
        """If `live`, `analyze` must return at once, even if its result then comes a frame late."""
        self.gpu = gpu
        self.live = live
        self.moved: Array | bool = True
        """Whether the last analysis may have changed the result: near each node of a table, or for any color."""

    @property
    def busy(self) -> bool:
        """A result is still on its way."""
        return False

    def configure(self, settings: Settings) -> None:
        """Called before the first frame, and whenever the settings change."""

    def analyze(self, scene: Scene, surface: Surface) -> None:
        """Look at a bounded part of the frame."""

    def uniforms(self, settings: Settings) -> Uniforms:
        """What `shader` needs, beyond the vision model."""
        return {}
