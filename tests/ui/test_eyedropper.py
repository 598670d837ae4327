"""Which color a pointed pixel stands for."""

import numpy as np
import pytest
from PIL import Image, ImageDraw
from scipy.ndimage import convolve1d

from rehue.color.names import name_of
from rehue.drawing.lettering import font
from rehue.frames import RgbFrame
from rehue.ui.picture.eyedropper import color_meant
from support.scenes import photo, rgb

LCD_FILTER = np.array([8, 77, 86, 77, 8]) / 256  # FreeType's default


def coverage(*, subpixel):
    """Of each channel, by a line of 15-pixel text."""
    stencil = Image.new("L", (3 * 220, 3 * 22))
    ImageDraw.Draw(stencil).text((9, 48), "all filling build report queue", 255, font(45), anchor="ls")
    thirds = np.asarray(stencil.reduce((1, 3))) / 255
    if subpixel:
        return convolve1d(thirds, LCD_FILTER).reshape(22, -1, 3)
    return thirds.reshape(22, -1, 3).mean(axis=2, keepdims=True)


@pytest.mark.parametrize("subpixel", [True, False])
@pytest.mark.parametrize(
    ("page", "inks"), [("white", ("black", "#cf222e", "#0a5fd0")), ("#1e1e1e", ("#cccccc", "#f14c4c", "#23b14b"))]
)
def test_letters_are_named_by_their_ink(page, inks, subpixel):
    cover, page, inks = coverage(subpixel=subpixel), rgb(page)[0].astype(float), rgb(*inks)
    frame = RgbFrame.from_channels(np.vstack([page + cover * (ink - page) for ink in inks]).round().astype(np.uint8))
    points = np.argwhere(cover.max(axis=2) > 0.2)[::11]
    for line, ink in enumerate(inks):
        names = [name_of(color_meant(frame, x, y + line * len(cover))) for y, x in points]
        assert names.count(name_of(tuple(ink))) >= 0.95 * len(names)
    assert color_meant(frame, 100, 21) == tuple(page)


def test_a_pale_area_beside_its_dark_border_and_a_photograph_are_taken_as_they_are():
    picture = np.full((40, 40, 3), 255, np.uint8)
    picture[14:26, 14:26], picture[15:25, 15:25] = (155, 55, 55), (235, 215, 215)
    assert color_meant(RgbFrame.from_channels(picture), 15, 15) == (235, 215, 215)
    face = photo("astronaut")
    assert color_meant(RgbFrame.from_channels(face), 220, 130) == tuple(face[130, 220])
