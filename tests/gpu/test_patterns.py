"""Patterns, judged through an independent simulator."""

import subprocess
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

from rehue import Recolorer, pipeline
from rehue.color.names import PATTERNED, name_of
from rehue.frames import RgbFrame
from rehue.settings import Settings
from support.programs import frames, make_video, rehue
from support.scenes import halves, photo, rgb
from support.viewer import lab, seen, worst

RED, GREEN = rgb("#c8503c", "#5a9632")


def patterned(picture, **settings):
    return Recolorer(**{"method": "none", "patterns": True} | settings).recolor(picture)


def textures(picture, type="deutan"):
    """The seen lightness of a 30-pixel square in each half, less its mean."""
    squares = (lab(seen(picture[:30, columns], type))[..., 0] for columns in (slice(30), slice(-30, None)))
    return [square - square.mean() for square in squares]


def likeness(first, second):
    """From 0 to 1, wherever the two textures begin."""
    spectra = [np.abs(np.fft.fft2(each)).ravel() for each in (first, second)]
    return spectra[0] @ spectra[1] / np.prod(np.linalg.norm(spectra, axis=1))


@pytest.mark.parametrize(
    ("type", "colors"), [("deutan", (RED, GREEN)), ("protan", (RED, GREEN)), ("tritan", rgb("#9aa83c", "#9678d2"))]
)
def test_confused_colors_get_clear_and_different_textures(type, colors):
    first, second = textures(patterned(halves(*colors), type=type), type)
    assert min(first.std(), second.std()) > 3 and likeness(first, second) < 0.4


@pytest.mark.parametrize("type", PATTERNED)
def test_the_legend_names_the_colors_that_get_each_texture(type):
    colors = np.random.default_rng(0).integers(0, 256, (600, 3), np.uint8)
    picture = np.broadcast_to(colors.repeat(30, axis=0)[:, None], (30 * len(colors), 30, 3))
    tiles = patterned(picture, type=type).astype(float).mean(axis=2).reshape(-1, 30, 30)
    textured = tiles.std(axis=(1, 2)) > 2
    striped = (tiles[:, 1:, :-1] == tiles[:, :-1, 1:]).all(axis=(1, 2))
    shades = {"magenta": "pink", "cyan": "teal", "yellow-green": "green", "olive": "green", "beige": "brown"}
    families = np.array([shades.get(name := name_of(tuple(each)).split()[-1], name) for each in colors])
    for listed, has_it in zip(PATTERNED[type], (textured & striped, textured & ~striped), strict=True):
        assert np.isin(families[has_it], listed).mean() > 0.97
        assert all(has_it[families == name].mean() > 0.6 for name in listed)
    assert not textured[families == ("red" if type == "tritan" else "blue")].any()


def test_the_texture_grows_with_the_loss():
    by_severity = [textures(patterned(halves(RED, GREEN), severity=each))[0].std() for each in (0, 0.3, 0.6, 1)]
    assert by_severity[0] < 1e-9 and np.diff(by_severity).min() > 0.5
    pale, vivid = textures(patterned(halves(*rgb("#a08c8c", "#e03030"))))
    assert 0.5 < pale.std() < vivid.std() / 2


def test_grays_stay_plain_and_a_photograph_keeps_its_tones():
    grays = np.arange(256, dtype=np.uint8).reshape(16, 16, 1).repeat(3, axis=2)
    assert np.array_equal(patterned(grays), grays)
    change = lab(patterned(photo("astronaut")[::2, ::2])) - lab(photo("astronaut")[::2, ::2])
    assert np.abs(change.mean(axis=(0, 1))).max() < 0.5 and change[..., 0].std() < 4


def test_the_original_color_decides_and_as_seen_comes_last():
    picture = halves(RED, GREEN)
    plain, exchanged = patterned(picture), patterned(picture, swaps=["c8503c=5a9632", "5a9632=c8503c"])
    assert worst(plain.astype(int) - picture, exchanged.astype(int) - picture[:, ::-1]) <= 1
    assert worst(patterned(picture, as_seen=True), seen(plain)) <= 1.5


def test_tiles_leave_no_seam(gpu, monkeypatch):
    frame, settings = RgbFrame.from_channels(halves(RED, GREEN)), Settings(method="none", patterns=True)
    whole = pipeline.Pipeline(gpu, settings).recolor(frame)
    monkeypatch.setattr(gpu, "largest_side", 64)
    assert np.array_equal(pipeline.Pipeline(gpu, settings).recolor(frame).pixels, whole.pixels)


def test_patterns_survive_a_420_video_and_stand_still_in_it():
    picture = halves(RED, GREEN, 128, 64)
    noisy = picture + np.random.default_rng(0).normal(0, 2, (6, *picture.shape))
    make_video("in.mp4", "-pix_fmt yuv420p -crf 12", noisy.round().astype(np.uint8))
    rehue("convert", "in.mp4", "out.mp4", "--method", "none", "--patterns")
    expected = textures(patterned(picture))
    for frame in frames("out.mp4"):
        for texture, wanted in zip(textures(frame), expected, strict=True):
            assert texture.std() > 3 and (texture - wanted).std() < 1.3


@pytest.mark.parametrize("header", ["#version 110", "#version 100\nprecision highp float;"])
def test_gnome_s_older_glsl_takes_the_shader_too(header):
    source = (files("rehue.shaders") / "lib/patterns.glsl").read_text()
    main = "void main() { gl_FragColor = vec4(patterned(vec3(0.1), vec3(0.2), gl_FragCoord.xy), 1.0); }"
    Path("old.frag").write_text(f"{header}\n{source}\n{main}\n")
    subprocess.run(["glslangValidator", "old.frag"], check=True)
