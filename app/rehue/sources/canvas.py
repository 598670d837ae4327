"""The last picture of a screen, and what each new one changes in it. Programs often redraw what is already there."""

from collections.abc import Sequence

import numpy as np

from rehue.color.spaces import Array
from rehue.desktop.base import Patch
from rehue.frames import RgbFrame, runs_in
from rehue.regions import Region, merged
from rehue.sources.base import Change, Shot

GAP = 32
"""Changed pixels that lie further apart than this may get boxes of their own."""
WHOLE = 0.5
"""A change to more than this share of the picture counts as a new picture."""


class Canvas:
    """It takes BGRX pixels, and may keep them and write to them."""

    _frame: RgbFrame | None = None

    def take(self, pixels: Array) -> Shot | None:
        """None if nothing has changed."""
        if self._frame is None or pixels.shape != self._frame.pixels.shape:
            return self._replace(pixels)
        return self.patch([Patch(self._frame_box, pixels)])

    def patch(self, patches: Sequence[Patch]) -> Shot | None:
        """Only after a `take`."""
        assert self._frame
        whole, picture = self._frame_box, self._frame.pixels
        changes = []
        for place, pixels in patches:
            boxes = differences(picture[place.slices_within(whole)], pixels)
            if place == whole and _is_most(boxes, whole):
                return self._replace(pixels)
            for box in (each.moved(place.x, place.y) for each in boxes):
                target = picture[box.slices_within(whole)]
                changes.append(Change(box, target.copy()))
                target[:] = pixels[box.slices_within(place)]
        if _is_most([each.box for each in changes], whole):
            return self._replace(picture)
        return Shot(self._frame, changes=changes) if changes else None

    @property
    def _frame_box(self) -> Region:
        assert self._frame
        return Region(0, 0, *self._frame.size)

    def _replace(self, pixels: Array) -> Shot:
        self._frame = RgbFrame(np.require(pixels, requirements=["C", "W"]), "BGR1")
        return Shot(self._frame)


def differences(old: Array, new: Array) -> list[Region]:
    """A few boxes that hold every pixel in which two pictures differ."""
    differs = (old.view(np.uint32) != new.view(np.uint32))[..., 0]
    return merged(
        [
            Region.between((left, top), (right, bottom))
            for top, bottom in runs_in(differs.any(axis=1), GAP)
            for left, right in runs_in(differs[top:bottom].any(axis=0), GAP)
        ]
    )


def _is_most(boxes: Sequence[Region], whole: Region) -> bool:
    return sum(each.area for each in boxes) > WHOLE * whole.area
