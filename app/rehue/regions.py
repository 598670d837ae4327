"""Rectangles on the desktop, in its own units: pixels on X11 and Windows, points on macOS."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rehue.errors import UsageError

GEOMETRY = re.compile(r"(\d{1,6})[xX×](\d{1,6})(\+?-\d{1,6}|\+\d{1,6})(\+?-\d{1,6}|\+\d{1,6})", re.ASCII)
TITLE_BAR = 40  # room enough for one
MAX_BOXES, COUNTLESS_BOXES = 12, 100
BOX_COST = 64 * 64
"""Handling one more box takes about as long as handling this many more pixels."""


class Region(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @classmethod
    def parse(cls, text: str) -> "Region":
        match = GEOMETRY.fullmatch(text.strip())
        if not match or not (int(match[1]) and int(match[2])):
            raise UsageError(f"region must be WxH+X+Y, such as 800x600+100+50 or 800x600-1920+0, not {text!r}.")
        width, height, x, y = (int(each.lstrip("+")) for each in match.groups())
        return cls(x, y, width, height)

    @classmethod
    def between(cls, corner: tuple[int, int], opposite: tuple[int, int]) -> "Region":
        (left, right), (top, bottom) = (sorted(axis) for axis in zip(corner, opposite, strict=True))
        return cls(left, top, right - left, bottom - top)

    def __str__(self) -> str:
        return f"{self.width}x{self.height}{self.x:+}{self.y:+}"

    @property
    def right(self) -> int:
        return self.x + self.width

    @property
    def bottom(self) -> int:
        return self.y + self.height

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    @property
    def area(self) -> int:
        return self.width * self.height

    @property
    def center(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def centered(self, width: int, height: int) -> "Region":
        """A region of this size, with the same center."""
        return Region(self.x + (self.width - width) // 2, self.y + (self.height - height) // 2, width, height)

    def moved(self, across: int, down: int) -> "Region":
        return Region(self.x + across, self.y + down, self.width, self.height)

    def grown(self, across: int, down: int) -> "Region":
        """By this much on each side."""
        return Region(self.x - across, self.y - down, self.width + 2 * across, self.height + 2 * down)

    def scaled(self, factor: float) -> "Region":
        """Its edges are rounded, so that neighbors stay neighbors."""
        left, top, right, bottom = (round(each * factor) for each in (self.x, self.y, self.right, self.bottom))
        return Region(left, top, right - left, bottom - top)

    def holds(self, x: float, y: float) -> bool:
        return self.x <= x < self.right and self.y <= y < self.bottom

    def overlap(self, other: "Region") -> "Region | None":
        left, top = max(self.x, other.x), max(self.y, other.y)
        right, bottom = min(self.right, other.right), min(self.bottom, other.bottom)
        return Region(left, top, right - left, bottom - top) if left < right and top < bottom else None

    def without(self, holes: Sequence["Region"]) -> list["Region"]:
        """What the holes leave of it, as boxes that do not overlap."""
        parts = [self]
        for hole in holes:
            parts = [piece for part in parts for piece in part._around(hole)]
        return parts

    def _around(self, hole: "Region") -> list["Region"]:
        if not (cut := self.overlap(hole)):
            return [self]
        above, below = (
            self._replace(height=cut.y - self.y),
            self._replace(y=cut.bottom, height=self.bottom - cut.bottom),
        )
        left, right = (
            cut._replace(x=self.x, width=cut.x - self.x),
            cut._replace(x=cut.right, width=self.right - cut.right),
        )
        return [each for each in (above, left, right, below) if each.area]

    def slices_within(self, outer: "Region", scale: float = 1.0) -> tuple[slice, slice]:
        """This region's rows and columns in a picture of `outer`."""
        left, top = self.x - outer.x, self.y - outer.y
        rows = slice(round(top * scale), round((top + self.height) * scale))
        return rows, slice(round(left * scale), round((left + self.width) * scale))


class Monitor(NamedTuple):
    name: str
    region: Region
    scale: float = 1.0
    """Pixels in one of the desktop's units."""


def bounds(regions: Sequence[Region]) -> Region:
    corner = min(each.x for each in regions), min(each.y for each in regions)
    return Region.between(corner, (max(each.right for each in regions), max(each.bottom for each in regions)))


def merged(boxes: Sequence[Region]) -> list[Region]:
    """A few boxes that cover all of these, and little else. They may overlap."""
    if len(boxes) > COUNTLESS_BOXES:
        return [bounds(boxes)]
    kept: list[Region] = []
    for box in sorted(boxes, key=lambda each: -each.area):
        waste, nearest = min(
            ((bounds((box, each)).area - each.area - box.area, index) for index, each in enumerate(kept)),
            default=(BOX_COST, 0),
        )
        if waste < BOX_COST or len(kept) == MAX_BOXES:
            kept[nearest] = bounds((box, kept[nearest]))
        else:
            kept.append(box)
    return kept


def visible_part(wanted: Region | int, monitors: Sequence[Monitor]) -> Region:
    """Of a region, or of a monitor by its number from 1."""
    listing = "; ".join(f"{number} is {each.region}" for number, each in enumerate(monitors, 1))
    if isinstance(wanted, int):
        if not 1 <= wanted <= len(monitors):
            raise UsageError(f"There is no monitor {wanted}. Monitor {listing}.")
        return monitors[wanted - 1].region
    parts = [part for each in monitors if (part := wanted.overlap(each.region))]
    if not parts:
        raise UsageError(f"The region {wanted} is off the screen. Monitor {listing}.")
    return bounds(parts)


def beside(region: Region, size: tuple[int, int], monitors: Sequence[Monitor]) -> Region:
    """Where a window of this size covers least of the region."""
    margin = TITLE_BAR
    places = []
    for _, screen, _ in monitors:
        for x in (region.right + margin, region.x - size[0] - margin, region.x):
            for y in (region.y, region.bottom + margin, region.y - size[1] - margin):
                left = max(screen.x, min(x, screen.right - size[0]))
                places.append(Region(left, max(screen.y + margin, min(y, screen.bottom - size[1])), *size))
    return min(places, key=lambda place: part.area if (part := place.overlap(region)) else 0)
