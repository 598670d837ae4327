"""A moving color map redraws what it changes and little else, and a film on a page moves it seldom."""

from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np
import pytest

from rehue.methods import fitted
from rehue.methods.adaptive.tracker import Tracker
from rehue.regions import Region
from rehue.settings import Settings
from rehue.sources.canvas import Canvas
from rehue.ui.picture.stage import Stage
from support import charts
from support.scenes import photo, rgb
from support.viewer import delta_e00, seen, worst

SIZE = 810, 500
PLAIN_WORDS, FILM = Region(0, 400, 400, 48), Region(520, 300, 240, 160)
RATE = 10


class LiveScreen:
    """A stage, with a clock that it moves itself and fits that end before the next frame."""

    def __init__(self, gpu, monkeypatch, settings, order="gray"):
        self.now, self.settings, self.canvas = 100.0, settings, Canvas()
        monkeypatch.setattr("rehue.ui.picture.stage.time", SimpleNamespace(monotonic=lambda: self.now))
        self.stage = Stage(SimpleNamespace(gpu=gpu, current=nullcontext), settings)
        self.pixels = np.full((*SIZE[::-1], 3), 255, np.uint8)
        self.paste(charts.chart(charts.PALETTES["office"], "lines")[::2, ::2], 3, 5)
        self.paste(photo("coffee")[::4, ::4], 600, 9)
        self.paste(charts.text("#ffffff", "#cf222e #1a7f37", order)[0], 0, 250)
        self.paste(charts.text("#ffffff", "#242424 #000000", order)[0], *PLAIN_WORDS[:2])
        for _ in range(RATE):
            self.step()

    def paste(self, picture, x, y):
        self.pixels[y : y + picture.shape[0], x : x + picture.shape[1]] = picture

    def step(self):
        """Returns the boxes that were drawn."""
        self.now += 1 / RATE
        changed = self.stage.update(self.canvas.take(self.pixels[..., [2, 1, 0, 0]].copy()), self.settings)
        fitted._worker.submit(lambda: None).result()
        return self.stage.damage if changed else []

    def play(self, seconds, picture):
        for number in range(RATE * seconds):
            self.paste(picture[100 : 100 + FILM.height, 3 * number :][:, : FILM.width], *FILM[:2])
            yield self.step()

    def error(self):
        """Against a full redraw."""
        return worst(self.stage.result().pixels, self.stage._pipeline.map_picture(self.stage.frame).pixels)


@pytest.mark.parametrize(
    ("method", "order"), [("adaptive", "gray"), ("adaptive", "RGB"), ("pca", "RGB"), ("gradient", "gray")]
)
def test_a_moving_map_gives_a_full_redraw_and_spares_the_grays(gpu, monkeypatch, method, order):
    screen, drawn = LiveScreen(gpu, monkeypatch, Settings(method=method), order), []
    before = screen.stage.result().pixels
    for number, color in enumerate(rgb("#9a6a1f", "#d0442e", "#4f8f2f")):
        screen.paste(np.full((40, 40, 3), color), 330 + 45 * number, 60)
        for _ in range(6):
            drawn += screen.step()
            assert screen.error() <= (0 if method == "adaptive" else 1)
    assert worst(screen.stage.result().pixels[:, :320], before[:, :320]) > 1, "the map has moved"
    assert not any(box.overlap(FILM) or (order == "gray" and box.overlap(PLAIN_WORDS)) for box in drawn)


def test_a_film_on_a_page_is_seldom_analyzed_and_a_new_dot_beside_it_at_once(gpu, monkeypatch):
    screen, analyses, analyze = LiveScreen(gpu, monkeypatch, Settings()), [], Tracker._analyze
    monkeypatch.setattr(Tracker, "_analyze", lambda *arguments: (analyses.append(screen.now), analyze(*arguments)))
    list(screen.play(3, photo("motorcycle")))
    analyses.clear()
    marks = (tracker := screen.stage._pipeline._method._tracker)._found
    drawn = [box for boxes in screen.play(4, photo("motorcycle")[:, 90:]) for box in boxes]
    assert 2 <= len(analyses) <= 4 and screen.error() == 0
    assert tracker._found is marks, "a film's flat spots become no marks"
    assert not any(box.overlap(PLAIN_WORDS) for box in drawn)

    dots = rgb("#d0442e", "#9a6a1f")
    for number, color in enumerate(dots):
        screen.paste(np.full((12, 12, 3), color), 100 + 20 * number, 470)
    screen.step()
    at_first = delta_e00(*seen(screen.stage.result().pixels[475, [105, 125]]))
    list(screen.play(1, photo("motorcycle")[:, 210:]))
    assert delta_e00(*seen(screen.stage.result().pixels[475, [105, 125]])) > at_first + 3


def test_scrolling_text_is_no_film(gpu, monkeypatch):
    screen = LiveScreen(gpu, monkeypatch, Settings(method="lightness"))
    words = np.tile(charts.text("#ffffff", "#cf222e #1a7f37", "gray")[0], (8, 1, 1))
    for top in range(3 * RATE):
        screen.paste(words[top : top + FILM.height, : FILM.width], *FILM[:2])
        screen.step()
    assert not screen.stage._pacing.only_film_changes(screen.now)
    list(screen.play(3, photo("motorcycle")))
    assert screen.stage._pacing.only_film_changes(screen.now)
