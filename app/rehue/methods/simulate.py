"""What the viewer sees. The models are in `rehue.color.vision`."""

from rehue.methods.base import Method


class Simulate(Method):
    shader = "methods/simulate.glsl"
    analyzes = False
    ignores_fringes = False


METHOD = Simulate
