"""`rehue view` on a desktop, and where things are in its window."""

from support.programs import eventually
from support.reader import Reader
from support.scenes import patch_colors
from support.viewer import worst

PANEL, BAR = 300, 48


class ViewerWindow(Reader):
    def __init__(self, desktop, source, *flags, shape=(4, 3), scale=1, **options):
        super().__init__(desktop, desktop.rehue("view", source, *flags, **options), "^Rehue - ")
        self.shape, self.bar, self.panel = shape, scale * BAR, scale * PANEL
        eventually(lambda: desktop.focus() == self.window)

    def at(self, x, y):
        left, top, *_ = self.desktop.box(self.window)
        return left + x, top + y

    def area(self):
        x, y, width, height = eventually(self._roomy_box)
        width, height = width - self.panel, height - self.bar
        zoom = min(width / self.shape[0], height / self.shape[1])
        size = round(self.shape[0] * zoom), round(self.shape[1] * zoom)
        return x + self.panel + (width - size[0]) // 2, y + (height - size[1]) // 2, *size

    def _roomy_box(self):
        """A window that is being opened or restored may have no room for a picture yet."""
        *_, width, height = box = self.desktop.box(self.window)
        return min(width - self.panel, height - self.bar) >= 100 and box

    def picture(self):
        return self.desktop.look(*self.area())

    def shows(self, colors, within=1.5):
        eventually(lambda: worst(patch_colors(self.picture()), colors) <= within)

    def quit(self, saying=""):
        self.desktop.press("q")
        assert self.process.wait(20) == 0 and self.process.said() == saying
