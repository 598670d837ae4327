"""glfw and imgui, imported in the one order that works.

imgui_bundle points the glfw package at its own libglfw. The other way round, two copies are loaded.
"""

from imgui_bundle import imgui  # isort: skip
import glfw  # isort: skip

__all__ = ["displayable", "glfw", "imgui"]


def displayable(text: str) -> str:
    """Both take only valid Unicode, which a file's name need not be."""
    return text.encode(errors="replace").decode()
