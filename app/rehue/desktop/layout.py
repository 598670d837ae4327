"""Where each monitor's part of a region lies in one picture. One picture gets one color map, which all then share."""

from collections.abc import Sequence
from typing import NamedTuple

from rehue.regions import Monitor, Region


class Tile(NamedTuple):
    monitor: Monitor
    area: Region
    """On the desktop."""
    box: Region
    """In the picture, in the monitor's own pixels."""

    def pixel_at(self, x: float, y: float) -> tuple[int, int]:
        """The picture's pixel at this point of the desktop."""
        scale = self.monitor.scale
        return self.box.x + int((x - self.area.x + 0.5) * scale), self.box.y + int((y - self.area.y + 0.5) * scale)

    def area_of(self, box: Region) -> Region:
        """Where a part of this tile's box lies on the desktop."""
        return box.moved(-self.box.x, -self.box.y).scaled(1 / self.monitor.scale).moved(self.area.x, self.area.y)


class Layout(NamedTuple):
    region: Region
    tiles: tuple[Tile, ...]
    size: tuple[int, int]
    """Of the picture."""

    @classmethod
    def of(cls, region: Region, monitors: Sequence[Monitor]) -> "Layout":
        """Monitors of one scale lie as they do on the desktop. Others lie in a row, so that none is resampled."""
        areas = _areas(region, monitors)
        if len(scales := {each.scale for each in areas}) <= 1:
            scale = max(scales, default=1)
            tiles = [Tile(each, area, area.moved(-region.x, -region.y).scaled(scale)) for each, area in areas.items()]
            return cls(region, tuple(tiles), region._replace(x=0, y=0).scaled(scale).size)
        tiles, left = [], 0
        for monitor, area in sorted(areas.items(), key=lambda each: each[1]):
            tiles.append(Tile(monitor, area, area._replace(x=0, y=0).scaled(monitor.scale).moved(left, 0)))
            left = tiles[-1].box.right
        return cls(region, tuple(tiles), (left, max(each.box.height for each in tiles)))

    def tile_at(self, x: float, y: float) -> Tile | None:
        return next((each for each in self.tiles if each.area.holds(x, y)), None)


def _areas(region: Region, monitors: Sequence[Monitor]) -> dict[Monitor, Region]:
    """A monitor that only mirrors another has none."""
    areas: dict[Monitor, Region] = {}
    for monitor in sorted(monitors, key=lambda each: -each.region.area):
        if (area := monitor.region.overlap(region)) and not any(each.overlap(area) == area for each in areas.values()):
            areas[monitor] = area
    return {monitor: areas[monitor] for monitor in monitors if monitor in areas}
