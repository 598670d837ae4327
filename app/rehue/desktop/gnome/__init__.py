"""GNOME on Wayland, where a Shell extension (`assets/gnome/`) draws the overlay. docs/gnome.md explains the parts."""

import os


def is_gnome() -> bool:
    """By what the session says of itself. Some of its relatives say so too."""
    return os.environ.get("XDG_CURRENT_DESKTOP", "").split(":")[-1] == "GNOME"
