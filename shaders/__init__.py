"""GLSL sources, read by `rehue.gpu.shaders`."""
