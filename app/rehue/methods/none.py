"""No recoloring."""

from rehue.methods.base import Method


class Unchanged(Method):
    shader = "methods/none.glsl"
    analyzes = False


METHOD = Unchanged
