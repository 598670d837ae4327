"""What the overlay costs when it is left on: its start, its memory, and its CPU use beside a film.

    python benchmarks/all_day.py VIDEO [--beside PROGRAM] [--page PICTURE]

PROGRAM is the `rehue` of another version's environment. The two take turns, and the figures are medians.
It needs Linux, Xvfb, the ffmpeg command and the tests' packages.
"""

import argparse
import statistics
import time
from contextlib import closing
from pathlib import Path

from PIL import Image

from live_overlay import REHUE, LiveOverlay, page
from support.programs import frames
from tables import print_markdown

SIZE = 1920, 1080
FILMS = {"a 640x360 film": (1240, 680, 640, 360), "a full-screen film": (0, 0, *SIZE)}
ROUNDS, RATE, QUIET_SECONDS, LEAD_IN_SECONDS, FILM_SECONDS = 3, 10, 5, 3, 10


def film_cpu(overlay, video, box):
    """The film plays forward and back, so that looping adds no cut."""
    pictures = frames(video, f"trim=duration={FILM_SECONDS},fps={RATE},scale={box[2]}:{box[3]}")
    pixmaps = [overlay.desktop.pixmap_of(each) for each in pictures]
    pixmaps += pixmaps[-2:0:-1]

    def play(first_second, last_second):
        began = time.perf_counter() - first_second
        for number in range(RATE * first_second, RATE * last_second):
            overlay.paste(pixmaps[number % len(pixmaps)], box)
            time.sleep(max(began + (number + 1) / RATE - time.perf_counter(), 0))

    play(0, LEAD_IN_SECONDS)
    return overlay.cpu_percent(lambda: play(LEAD_IN_SECONDS, LEAD_IN_SECONDS + FILM_SECONDS))


def measure(program, background, video):
    with closing(LiveOverlay(background, program=program)) as overlay:
        time.sleep(QUIET_SECONDS)
        figures = {"seconds to the first recolored pixel": overlay.start_seconds, "MB": overlay.megabytes()}
        small, full = (film_cpu(overlay, video, box) for box in FILMS.values())
        figures |= {f"CPU with {name}, %": each for name, each in zip(FILMS, (small, full), strict=True)}
        return figures | {"the small film over the full one": small / full, "MB after the films": overlay.megabytes()}


def background_from(picture):
    """The picture covers the page from its left edge, and leaves the chart, which tells that the overlay is on."""
    pixels = page(*SIZE)
    if picture:
        pixels[:, :1080] = Image.open(picture).convert("RGB").crop((0, 0, 1080, SIZE[1]))
    return pixels


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("video", type=Path)
    parser.add_argument("--beside", type=Path, metavar="PROGRAM")
    parser.add_argument("--page", type=Path, metavar="PICTURE", help="a screenshot, in place of the page's gray text")
    options = parser.parse_args()
    programs, background = [REHUE, *filter(None, [options.beside])], background_from(options.page)
    rounds = [[measure(each, background, options.video) for each in programs] for _ in range(ROUNDS)]
    rows = []
    for name in rounds[0][0]:
        ours, *other = (statistics.median(run[name] for run in runs) for runs in zip(*rounds, strict=True))
        rows.append((name, *(f"{each:.3g}" for each in (ours, *other, *(ours / each for each in other)))))
    print_markdown(("at 1080p", "this version", *(("the other", "ratio") if options.beside else ())), rows)
