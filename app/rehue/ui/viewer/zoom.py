"""Which part of the picture the viewer shows, and how large."""

from rehue.regions import Region

STEP, MAX_FACTOR = 2**0.5, 16
PAN_SHARE = 0.1
"""Of what shows, for an arrow key."""


class Zoom:
    def __init__(self) -> None:
        self._fitted = self._room = Region(0, 0, 1, 1)
        self._max_factor = 1.0
        self.fit()

    @property
    def area(self) -> Region:
        """Where all of the picture lies. It may reach beyond the room."""
        if self.factor == 1:
            return self._fitted
        (width, height), (x, y) = self._size, self._room.center
        return Region(round(x - self._center[0] * width), round(y - self._center[1] * height), width, height)

    @property
    def shown(self) -> Region:
        return self.area.overlap(self._room) or self._room

    def fit(self) -> None:
        self.factor = 1.0
        self._center = 0.5, 0.5
        """The picture's point in the middle of the room, as shares of its width and height."""

    def place(self, fitted: Region, room: Region, max_factor: float) -> None:
        """`fitted` is where the picture lies when all of it shows. Beyond `max_factor`, it could not be drawn."""
        self._max_factor = min(max(max_factor, 1), MAX_FACTOR)
        self._fitted, self._room = fitted, room
        self.magnify(0)

    def magnify(self, steps: float, at: tuple[float, float] | None = None) -> None:
        """What lies at this point of the window stays there."""
        before, (x, y) = self.factor, self._room.center
        self.factor = min(max(self.factor * STEP**steps, 1), self._max_factor)
        self.factor = 1.0 if self.factor < 1.01 else self.factor
        growth = self.factor / before - 1
        self.drag(*((growth * (x - at[0]), growth * (y - at[1])) if at else (0, 0)))

    def drag(self, across: float, down: float) -> None:
        """An edge of the picture never leaves the room's."""
        (x, y), (width, height) = self._center, self._size
        self._center = (
            _clamped(x - across / width, self._room.width / width),
            _clamped(y - down / height, self._room.height / height),
        )

    def pan(self, across: int, down: int) -> None:
        self.drag(-across * PAN_SHARE * self._room.width, -down * PAN_SHARE * self._room.height)

    @property
    def _size(self) -> tuple[int, int]:
        return round(self._fitted.width * self.factor), round(self._fitted.height * self.factor)


def _clamped(center: float, visible_share: float) -> float:
    half = min(visible_share, 1) / 2
    return min(max(center, half), 1 - half)
