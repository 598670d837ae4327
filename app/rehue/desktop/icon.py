"""Rehue's icon. Only while it recolors is it a disc in two halves; else it is a ring, with a sign for why not."""

from PIL import Image, ImageDraw

from rehue.desktop.status import Phase

SIDE, FILE_SIDE = 512, 256
PLATE, WHITE, BLUE, AMBER = "#1d2026", "#ffffff", "#2f7bff", "#ffc53d"
STROKES: dict[Phase, tuple[tuple[int, int, int, int], ...]] = {
    "starting": (),
    "off": ((80, 432, 432, 80),),
    "paused": ((212, 170, 212, 342), (300, 170, 300, 342)),
    "blocked": ((256, 150, 256, 290), (256, 320, 256, 364)),
}


def icon(side: int, phase: Phase = "on") -> Image.Image:
    """On a plate of its own, so that it shows on a light or a dark bar."""
    image = Image.new("RGBA", (SIDE, SIDE))
    pen, disc = ImageDraw.Draw(image), (72, 72, SIDE - 72, SIDE - 72)
    pen.rounded_rectangle((8, 8, SIDE - 8, SIDE - 8), 112, PLATE)
    if phase == "on":
        pen.pieslice(disc, 90, 270, BLUE)
        pen.pieslice(disc, 270, 90, AMBER)
    else:
        pen.ellipse(disc, outline=WHITE, width=40)
        for stroke in STROKES[phase]:
            pen.line(stroke, WHITE, 44)
    return image.resize((side, side), Image.Resampling.LANCZOS)
