"""The steps around a method: fringes, then swaps, patterns and the finish. One that is off has an empty slot."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rehue.color.names import rgb8_of
from rehue.color.vision import Viewer
from rehue.gpu.device import Uniforms, vision_uniforms
from rehue.settings import MAX_SWAPS, Settings, Swap

# Stripes go on the colors in which the channel with 1 leads, and dots on those in which the one with -1 does.
PATTERN_AXES = {"protan": (1.0, -1.0, 0.0), "deutan": (1.0, -1.0, 0.0), "tritan": (0.0, 1.0, -1.0)}


class Steps(NamedTuple):
    slots: dict[str, str]
    uniforms: Uniforms

    @classmethod
    def of(cls, settings: Settings, pattern_scale: float = 1.0, subpixel_order: int = 0) -> "Steps":
        wanted = {"swaps": bool(settings.swaps), "patterns": settings.patterns, "finish": settings.as_seen}
        wanted["fringes"] = bool(subpixel_order)
        if not settings.severity:  # a simulation's round trip would not be exact
            wanted["finish"] = False
        uniforms = {
            **vision_uniforms(Viewer.of(settings)),
            **_swap_uniforms(settings.swaps),
            **pattern_uniforms(settings, pattern_scale),
            "subpixel_order": subpixel_order,
        }
        return cls({step: f"lib/{step}.glsl" for step, on in wanted.items() if on}, uniforms)


def pattern_uniforms(settings: Settings, scale: float) -> Uniforms:
    """What `lib/patterns.glsl` needs. `scale` is the display's: 2 at 200%."""
    return {"pattern_axis": PATTERN_AXES[settings.type], "pattern_severity": settings.severity, "pattern_scale": scale}


@lru_cache(maxsize=8)
def _swap_uniforms(swaps: tuple[Swap, ...]) -> Uniforms:
    sources, targets = np.zeros((2, 3, MAX_SWAPS))
    for index, swap in enumerate(swaps):
        sources[:, index], targets[:, index] = rgb8_of(swap.source), rgb8_of(swap.target)
    return {"swap_count": len(swaps), "swap_sources": sources / 255, "swap_targets": targets / 255}
