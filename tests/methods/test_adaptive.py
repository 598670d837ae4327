"""`adaptive` and `fixed`, as an independent viewer judges them."""

import itertools
import threading

import numpy as np
import pytest

from rehue import Recolorer
from rehue.color.vision import Viewer
from rehue.frames import RgbFrame
from rehue.methods import adaptive
from rehue.methods.adaptive.base import steady_weights
from rehue.methods.adaptive.batches import Batches
from rehue.methods.adaptive.optimize import lattice
from rehue.methods.adaptive.optimize.loss import Energy
from rehue.methods.adaptive.optimize.prices import Prices
from rehue.methods.scene import Sample
from rehue.pipeline import Pipeline
from rehue.settings import Settings
from support.programs import eventually
from support.scenes import GREEN, RED, chart, halves, pan, photo, plate, rgb
from support.viewer import closest, delta_e, judge, lab, legibility, seen, worst

VIEWERS = [("protan", 1.0), ("deutan", 1.0), ("tritan", 1.0), ("deutan", 0.6)]
PALETTES = {
    "tab10": "#1f77b4 #ff7f0e #2ca02c #d62728 #9467bd #8c564b #e377c2 #7f7f7f #bcbd22 #17becf",
    "office": "#4472c4 #ed7d31 #a5a5a5 #ffc000 #5b9bd5 #70ad47",
    "muddy": "#d0442e #4f8f2f #9a6a1f #3b6fd0 #9158c7 #208080",
}


def recolored(picture, type="deutan", severity=1.0, **more):
    return Recolorer(type=type, severity=severity, **more).recolor(picture)


@pytest.mark.parametrize("viewer", VIEWERS)
def test_photos_gain_contrast_and_change_little(viewer):
    photos = [photo(name) for name in ("astronaut", "coffee", "chelsea", "rocket", "motorcycle")]
    scores = np.array([judge(each, recolored(each, *viewer), *viewer) for each in photos])
    assert (scores[:, 1] < 0.7 * scores[:, 0]).all()
    before, after, invented, shift = scores.mean(axis=0)
    assert 1 - after / before > 0.55 and invented < 0.35 and shift < (5.5 if viewer[0] == "tritan" else 4.5)


@pytest.mark.parametrize("viewer", [each for each in VIEWERS if each[0] != "tritan"])
def test_plates_become_legible(viewer):
    for picture, *masks in map(plate, range(4)):
        assert legibility(recolored(picture, *viewer), *masks, *viewer) > 3


@pytest.mark.parametrize("viewer", VIEWERS)
def test_thin_lines_part_and_stay_visible(viewer):
    for name, colors in PALETTES.items():
        picture, swatches = chart(colors.split())
        result = recolored(picture, *viewer)[swatches]
        assert closest(result, *viewer) > (12 if name == "tab10" else 15)
        assert lab(seen(result, *viewer))[:, 0].max() < 93


@pytest.mark.parametrize("type", ["protan", "deutan"])
@pytest.mark.parametrize("skin", ["#f0c8b0", "#c68642", "#6b4430"])
def test_skin_does_not_go_gray(type, skin):
    picture = photo("motorcycle").copy()
    picture[100:300, 200:400] = rgb(skin) * np.linspace(0.75, 1, 200)[:, None]
    before, after = (
        lab(seen(each[100:300, 200:400], type)).mean(axis=(0, 1)) for each in (picture, recolored(picture, type))
    )
    assert after[2] > 0.8 * before[2] and np.linalg.norm(after - before) < 10


@pytest.mark.parametrize("method", ["adaptive", "fixed"])
def test_a_smooth_gradient_gets_no_step(method):
    ramp = np.linspace(np.linspace(RED, GREEN, 1024), np.full((1024, 3), 200), 256) / 255
    result = 255 * recolored(ramp, method=method)
    assert delta_e(result[:, :-1], result[:, 1:]).max() < 0.8 and delta_e(result[:-1], result[1:]).max() < 2


def test_a_noisy_still_scene_comes_to_rest():
    recolorer, random, picture = Recolorer(), np.random.default_rng(0), photo("coffee")[::2, ::2].copy()
    results = []
    for _ in range(60):
        picture[10:] = np.clip(photo("coffee")[20::2, ::2] + random.normal(0, 1, picture[10:].shape), 0, 255).round()
        results.append(recolorer.recolor(picture)[:10])
    assert worst(results[-1], results[-20]) <= 1


def test_it_follows_a_scene_that_changes_without_a_cut():
    recolorer, frames = Recolorer(), pan(photo("motorcycle")[150:], 70, step=6)
    tracked = [recolorer.recolor(frame) for frame in frames][-1]
    before, after, *_ = judge(frames[-1], tracked)
    assert 1 - after / before > 0.4


def test_a_live_pipeline_draws_while_the_fit_runs(gpu, monkeypatch):
    fit, may_finish = adaptive.Adaptive.fit, threading.Event()
    monkeypatch.setattr(adaptive.Adaptive, "fit", lambda *arguments: may_finish.wait() and fit(*arguments))
    frame, times = RgbFrame.from_channels(halves(RED, GREEN)), itertools.count()
    live = Pipeline(gpu, Settings(), live=True)
    try:
        for _ in range(5):
            assert np.array_equal(live.recolor(frame, next(times) / 30).pixels, frame.pixels)
    finally:
        may_finish.set()
    expected = Pipeline(gpu, Settings()).recolor(frame).pixels
    eventually(lambda: worst(live.recolor(frame, next(times) / 30).pixels, frame.pixels))
    assert worst([live.recolor(frame, next(times) / 30) for _ in range(12)][-1].pixels, expected) <= 2


@pytest.mark.parametrize("type", ["deutan", "tritan"])
def test_the_gradient_is_the_energy_s(type):
    random = np.random.default_rng(0)
    frame = RgbFrame.from_channels(photo("astronaut") // 2 + 64)  # away from the gamut's edge
    batch, home = Batches(frame, Sample.of(frame), 0).draw(random), steady_weights(type, 0.2)
    energy = Energy(batch, Viewer(type), Prices(taken=1, learned=0.5), home)
    weights = random.normal(0, 0.3, lattice.SHAPE).astype(np.float32)
    gradient = energy(weights)[1]
    step = gradient * (0.01 / np.linalg.norm(gradient))
    assert energy(weights + step)[0] - energy(weights - step)[0] == pytest.approx(2 * (gradient * step).sum(), rel=0.02)


@pytest.mark.parametrize("type", ["protan", "deutan", "tritan"])
def test_fixed_ignores_content_and_helps(type):
    recolorer, picture = Recolorer(method="fixed", type=type), photo("motorcycle")
    result = recolorer.recolor(picture)
    assert np.array_equal(recolorer.recolor(picture[:40, :40]), result[:40, :40])
    before, after, _, shift = judge(picture, result, type)
    assert after < 0.9 * before and shift < 6


def test_fixed_parts_red_from_green():
    assert closest([RED, GREEN]) < 8
    assert closest(recolored(halves(RED, GREEN, 2, 1), method="fixed")[0]) > 20
