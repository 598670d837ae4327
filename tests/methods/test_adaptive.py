"""`adaptive` and `fixed`, as an independent viewer judges them."""

import itertools
import json
import threading
from pathlib import Path

import numpy as np
import pytest

from rehue import Recolorer
from rehue.color.vision import Viewer
from rehue.frames import RgbFrame
from rehue.methods.adaptive.base import fit, prior
from rehue.methods.adaptive.optimize import lattice
from rehue.methods.adaptive.optimize.adam import Schedule
from rehue.methods.adaptive.optimize.appearance import Appearance
from rehue.methods.adaptive.optimize.loss import Batch, Loss, LossWeights
from rehue.methods.adaptive.tracker import Tracker
from rehue.pipeline import Pipeline
from rehue.settings import Settings
from support.programs import eventually, make_picture
from support.scenes import GREEN, RED, chart, halves, pan, photo, plate, rgb
from support.viewer import closest, delta_e, delta_e00, gaps, judge, lab, legibility, seen, worst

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
    assert 1 - after / before > 0.55 and invented < 0.6 and shift < (5.5 if viewer[0] == "tritan" else 4.5)


@pytest.mark.parametrize("viewer", [each for each in VIEWERS if each[0] != "tritan"])
def test_plates_become_legible(viewer):
    for picture, *masks in map(plate, range(4)):
        assert legibility(recolored(picture, *viewer), *masks, *viewer) > 3


@pytest.mark.parametrize("viewer", VIEWERS)
def test_thin_lines_part_and_stay_visible(viewer):
    for colors in PALETTES.values():
        picture, swatches = chart(colors.split())
        result = recolored(picture, *viewer)[swatches]
        assert gaps(lab(seen(result, *viewer))).min() > 10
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


def test_a_live_pipeline_shows_the_steady_map_while_the_fit_runs(gpu, monkeypatch):
    step, may_finish = Tracker.step, threading.Event()
    monkeypatch.setattr(Tracker, "step", lambda *arguments: may_finish.wait() and step(*arguments))
    frame, times = RgbFrame.from_channels(halves(RED, GREEN)), itertools.count()
    live, steady = Pipeline(gpu, Settings(), live=True), Pipeline(gpu, Settings(method="fixed")).recolor(frame).pixels
    try:
        for _ in range(5):
            assert np.array_equal(live.recolor(frame, next(times) / 30).pixels, steady)
    finally:
        may_finish.set()
    expected = Pipeline(gpu, Settings()).recolor(frame).pixels
    eventually(lambda: worst(live.recolor(frame, next(times) / 30).pixels, steady))
    assert worst([live.recolor(frame, next(times) / 30) for _ in range(12)][-1].pixels, expected) <= 2


def test_the_fit_reads_a_snapshot_that_the_window_cannot_change(gpu, monkeypatch):
    step, overwritten, seen_by_fit = Tracker.step, threading.Event(), []

    def late_step(tracker, scene):
        overwritten.wait()
        seen_by_fit.append(scene.frame.pixels[0, 0, :3].tolist())
        return step(tracker, scene)

    monkeypatch.setattr(Tracker, "step", late_step)
    frame = RgbFrame.from_channels(halves(RED, GREEN))
    Pipeline(gpu, Settings(), live=True).recolor(frame)
    frame.pixels[:] = 0
    overwritten.set()
    eventually(lambda: seen_by_fit)
    assert seen_by_fit == [list(RED)]


@pytest.mark.parametrize("method", ["adaptive", "fixed"])
def test_a_window_eases_from_one_style_to_the_other(gpu, method):
    frame, ticks = RgbFrame.from_channels(halves(RED, GREEN)), itertools.count()
    live, greens = Pipeline(gpu, Settings(method=method, severity=0.79), live=True), []

    def settles():
        live.analyze(next(ticks) / 30)
        live.apply()
        live.surface.download(result := frame.blank())
        greens.append(result.pixels[0, -1, :3])
        return live.settled

    live.upload(frame)
    eventually(settles, pause=0.002)
    live.settings, greens[:-1] = Settings(method=method, severity=0.8), []
    eventually(settles, pause=0.002)
    natural, bold = lab(seen([greens[0], greens[-1]], "deutan", 0.8))[:, 2]
    assert natural > 20 and bold < 5 and delta_e(greens[:-1], greens[1:]).max() < 0.5 * delta_e(greens[0], greens[-1])


@pytest.mark.parametrize("type", ["protan", "deutan"])
def test_the_natural_style_keeps_the_hues_of_skin_sky_and_grass(type):
    picture = photo("motorcycle").copy()
    shading = np.linspace(0.7, 1, 150)[:, None]
    for number, color in enumerate(rgb("#e0ac8a", "#6fa8e0", "#5f9a3a")):
        picture[100:300, 150 * number : 150 * (number + 1)] = color * shading
    old, new = (lab(each[200, 75:450:150]) @ (0, 1, 1j) for each in (picture, recolored(picture, type, 0.6)))
    assert np.abs(np.angle(new / old, deg=True)).max() < 10


@pytest.mark.parametrize("type", ["deutan", "tritan"])
def test_the_uniform_space_is_close_to_ciede2000(type):
    pairs = prior.chart_pairs(np.random.default_rng(0), 2000)
    ours = np.linalg.norm(
        np.subtract(*(Appearance(each.T.astype("f"), Viewer(type)).uniform for each in pairs)), axis=0
    )
    theirs = delta_e00(*seen(255 * pairs, type))
    low, high = np.percentile((ours / theirs)[(theirs > 3) & (theirs < 25)], (10, 90))
    assert low > 0.85 and high < 1.15


@pytest.mark.parametrize("type", ["deutan", "tritan"])
def test_the_gradient_is_the_loss_s(type):
    random = np.random.default_rng(0)
    batch = Batch.of_pairs(0.25 + prior.scale_pairs(random, 1000) / 2)  # away from the gamut's edge
    weights, learned = random.normal(0, 0.3, (2, *lattice.SHAPE)).astype(np.float32)
    loss = Loss(batch, Viewer(type), LossWeights(hue_change=5, figure=0.5), learned)
    gradient = loss(weights)[1]
    step = gradient * (0.01 / np.linalg.norm(gradient))
    assert loss(weights + step)[0] - loss(weights - step)[0] == pytest.approx(2 * (gradient * step).sum(), rel=0.05)


def test_the_fitting_program_writes_maps_that_part_red_from_green():
    fit.write_maps([make_picture("photo.png", photo("coffee"))], Path("maps.json"), Schedule(6, 0.3, 0.1))
    written, shipped = (json.loads(each.read_text()) for each in (Path("maps.json"), fit.FILE))
    assert {key: len(each) for key, each in written.items()} == {key: len(each) for key, each in shipped.items()}
    colors, bold = np.float32([RED, GREEN]).T / 255, np.reshape(written["bold deutan"], (-1, *lattice.SHAPE))[-1] / 100
    assert closest(255 * np.clip(colors + lattice.Basis(colors).changes(bold), 0, 1).T) > closest([RED, GREEN]) + 5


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
