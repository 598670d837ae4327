"""Windows, input, themes and widgets. Here are glfw and imgui themselves, imported in the one order that works.

imgui_bundle points the glfw package at its own libglfw. The other way round, two copies are loaded.
"""

from rehue.desktop import system

system().offer_libraries()

from imgui_bundle import imgui  # noqa: E402  # isort: skip
import glfw  # noqa: E402  # isort: skip

__all__ = ["displayable", "glfw", "imgui"]


def displayable(text: str) -> str:
    """Both take only valid Unicode, which a file's name need not be."""
    return text.encode(errors="replace").decode()
