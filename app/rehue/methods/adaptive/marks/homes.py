"""The looks that each mark may take, and what each costs by itself. The two styles differ here."""

import colorsys

import numpy as np

from rehue.color.difference import ciede2000
from rehue.color.spaces import Array, chroma_of, dot, lab_from_srgb, smoothstep
from rehue.color.vision import Viewer
from rehue.methods.adaptive.base import steady_lattice
from rehue.methods.adaptive.marks.base import MOVABLE_TINT, Marks
from rehue.methods.adaptive.optimize.lattice import Basis
from rehue.methods.adaptive.optimize.loss import FREE_LIGHTNESS

MAX_MOVE_DE, MOVES = 8.5, 48
MAX_MOVE_RGB = 0.4
MIN_CHROMA, MIN_CHROMA_SHARE = 24.0, 0.6
"""A mark should keep this much chroma for the viewer, or this share of what it had."""
ACCENT_CHROMA = 15, 35
"""Below these, a mark that is no green is a panel or a dim word, and is at home as it is."""
GREEN_HUES = 74, 185  # in degrees of HSV; olives and yellows lie below
WARMER = {1: (0.7, -0.3, 0), 2: (0.45, 0.15, -0.7)}
"""The ways in sRGB that raise a* for a tritan, and b* for the others."""

# The unit of cost is two neighboring marks that look the same.
MOVE_WEIGHT = 0.0004
"""The square of a dE00 from home: one look for each color, against clear ones."""
SECOND_HOME_WEIGHT = 0.135
"""The root of the dE00 between the two homes, for a mark that takes the second: the same, for a crowded chart."""
PLAIN_WEIGHT = 100.0
"""Both count this many times for the page and its plain words."""
WIDE_AREA = 0.025
"""And twice for a mark that fills this share of the screen."""
RGB_WEIGHT = 0.3
"""The square of the move in sRGB, so that nothing moves where the viewer cannot tell."""
HUE_WEIGHT = {"bold": 0.0, "natural": 3.0}
"""The square of that move's part across the color's hue: colors' names, against clear ones."""
GRAY_WEIGHT = 0.25
"""A colored mark that looks gray. Some gray is on every screen, though a scan may take it for the edge of black."""


def candidates_for(marks: Marks, viewer: Viewer, style: str) -> tuple[Array, ...]:
    """The looks, as (marks, homes × MOVES, 3) with the first home first; the viewer's Lab for them; and their costs."""
    colors, plain = marks.colors, marks.plain
    had = chroma_of(viewer.seen_lab(colors))
    chroma = np.where(_are_green(colors, viewer) & (style == "bold"), chroma_of(lab_from_srgb(colors)), had)
    needed = np.minimum(MIN_CHROMA_SHARE * chroma, MIN_CHROMA) * min(2 * viewer.severity, 1) * ~plain
    homes = colors[:, None]
    if style == "bold":
        homes = np.stack([_bold_homes(colors, needed, viewer), colors], axis=1)
        homes[plain] = homes[plain, ::-1]
    reach = MAX_MOVE_DE * smoothstep(*MOVABLE_TINT, np.ptp(colors, axis=1))
    home_lab, looks = viewer.seen_lab(homes), _around(homes, reach, viewer)
    lab, moves = viewer.seen_lab(looks), looks - homes[:, :, None]

    across = np.cross(colors, np.ones(3, np.float32))[:, None, None]
    costs = MOVE_WEIGHT * ciede2000(lab, home_lab[:, :, None]) ** 2
    costs += SECOND_HOME_WEIGHT * np.sqrt(ciede2000(home_lab, home_lab[:, :1]))[..., None]
    costs *= np.where(plain, PLAIN_WEIGHT, 1 + marks.areas / WIDE_AREA)[:, None, None]
    costs += RGB_WEIGHT * dot(moves, moves) + HUE_WEIGHT[style] * dot(moves, across) ** 2 / (dot(across, across) + 1e-6)
    costs += GRAY_WEIGHT * (np.maximum(needed[:, None, None] - chroma_of(lab), 0) / MIN_CHROMA) ** 2
    return tuple(each.reshape(len(colors), -1, *each.shape[3:]) for each in (looks, lab, costs))


def _bold_homes(colors: Array, needed: Array, viewer: Viewer) -> Array:
    """The steady map is smooth, so it must take some hues through gray. A mark goes on until it is clear of gray."""
    greens = _are_green(colors, viewer)
    shares = np.where(greens, 1, smoothstep(*ACCENT_CHROMA, chroma_of(lab_from_srgb(colors))))
    steady = colors + shares[:, None] * Basis(colors.T).changes(steady_lattice(viewer, "bold")).T
    steady = _as_light_as_before(np.clip(steady, 0, 1), colors, viewer)
    sides = np.where(greens, -1, np.sign(viewer.seen_lab(colors)[:, viewer.hue_axis]))
    amounts = np.outer(np.linspace(0, 0.6, 61), WARMER[viewer.hue_axis])
    looks = np.clip(steady[:, None] + sides[:, None, None] * amounts, 0, 1).astype(np.float32)
    clear = sides[:, None] * viewer.seen_lab(looks)[..., viewer.hue_axis] >= needed[:, None] * (needed[:, None] > 2)
    return looks[np.arange(len(colors)), clear.argmax(axis=1)]


def _as_light_as_before(looks: Array, colors: Array, viewer: Viewer) -> Array:
    """Words are read by their lightness, so it stays near what the viewer or normal vision had."""
    had = np.array([viewer.seen_lab(colors)[:, 0], lab_from_srgb(colors)[:, 0]])
    light = viewer.seen_lab(looks)[:, 0]
    missing = np.clip(light, had.min(axis=0) - FREE_LIGHTNESS, had.max(axis=0) + FREE_LIGHTNESS) - light
    return np.clip(looks + missing[:, None] / 100, 0, 1)


def _are_green(colors: Array, viewer: Viewer) -> Array:
    """Those that the bold style turns blue for this viewer."""
    hues = np.array([360 * colorsys.rgb_to_hsv(*color)[0] for color in colors.tolist()])
    return (hues > GREEN_HUES[0]) & (hues < GREEN_HUES[1]) & (viewer.type != "tritan")


def _around(homes: Array, reach: Array, viewer: Viewer) -> Array:
    """MOVES colors for each home, spread evenly in direction, and over the dE00 from 0 to `reach`."""
    number = np.arange(MOVES, dtype=np.float32)
    height, turn = 1 - (2 * number + 1) / MOVES, number * np.float32(np.pi * (3 - 5**0.5))  # a Fibonacci sphere
    ring = np.sqrt(1 - height**2)
    directions = np.c_[ring * np.cos(turn), ring * np.sin(turn), height]
    directions += directions.mean(axis=1, keepdims=True)  # lightness helps every viewer, so more of them lean that way
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    wanted = reach[:, None, None] * np.sqrt(number * np.float32(2**0.5) % 1)
    homes, sizes = homes[:, :, None], wanted / 100
    for _ in range(3):
        looks = np.clip(homes + sizes[..., None] * directions, 0, 1).astype(np.float32)
        reached = ciede2000(viewer.seen_lab(looks), viewer.seen_lab(homes))
        sizes = np.minimum(sizes * wanted / (reached + 1e-3), MAX_MOVE_RGB)
    return looks
