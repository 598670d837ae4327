"""What holds for every method."""

import numpy as np
import pytest

from rehue import Recolorer
from rehue.catalog import METHODS
from rehue.frames import RgbFrame
from rehue.pipeline import Pipeline
from rehue.settings import Settings
from support.scenes import GREEN, RED, halves, pan, patches, photo, plate
from support.viewer import delta_e, seen, worst

pytestmark = pytest.mark.parametrize("method", METHODS)
SMALL = np.ascontiguousarray(photo("astronaut")[::2, ::2])


def test_a_gray_picture_stays_as_it_is(method):
    gray = SMALL[..., [1, 1, 1]]
    for type in ("protan", "deutan", "tritan"):
        assert worst(Recolorer(method=method, type=type, exaggerate=True).recolor(gray), gray) <= 1


@pytest.mark.parametrize("settings", [{"severity": 0, "as_seen": True}, {"strength": 0}])
def test_zero_changes_nothing(method, settings):
    deep = SMALL * np.uint16(256) + np.uint16(77)
    assert np.array_equal(Recolorer(method=method, **settings).recolor(deep), deep)


def test_strength_and_as_seen_follow_the_method(method):
    full = Recolorer(method=method).recolor(SMALL / 255) * 255
    assert worst(Recolorer(method=method, strength=0.5).recolor(SMALL / 255) * 255, (full + SMALL) / 2) < 0.1
    assert worst(Recolorer(method=method, as_seen=True).recolor(SMALL / 255) * 255, seen(full)) < 0.5


@pytest.mark.parametrize("picture", [SMALL, plate(0)[0][::2, ::2]], ids=["photo", "plate"])
def test_a_severity_sweep_has_no_jump_within_a_style(method, picture):
    recolorers = (Recolorer(method=method, severity=step / 20, style="bold") for step in range(21))
    results = [each.recolor(picture)[::4, ::4] for each in recolorers]
    assert delta_e(results[:-1], results[1:]).mean(axis=(1, 2)).max() < 3.5


def test_flat_and_tiny_frames_leave_no_trace(method):
    recolorer = Recolorer(method=method)
    flat = {(1, 1): RED, (9, 7): (0, 0, 0), (7, 9): (255, 255, 255), (1, 300): GREEN, (5, 5): (9, 9, 9, 0)}
    for shape, color in flat.items():
        for _ in range(2):
            assert np.isfinite(recolorer.recolor(np.full((*shape, len(color)), np.array(color) / 255))).all()
    assert np.array_equal(recolorer.recolor(SMALL), Recolorer(method=method).recolor(SMALL))


def test_a_cut_starts_afresh_and_a_still_picture_rests(method):
    recolorer, expected = Recolorer(method=method), Recolorer(method=method).recolor(patches(256, 256))
    recolorer.recolor(SMALL)
    assert np.array_equal(recolorer.recolor(patches(256, 256)), expected)
    later = [recolorer.recolor(patches(256, 256)) for _ in range(20)]
    assert delta_e(later[-1], expected).max() < 2 and worst(later[-1], later[-2]) <= 1


def test_what_stands_still_does_not_flicker(method):
    recolorer = Recolorer(method=method)
    results = np.array([recolorer.recolor(frame)[::3, :60:3] for frame in pan(photo("motorcycle")[100:], 40)])
    assert delta_e(results[:-1], results[1:]).mean(axis=(1, 2)).max() < (0.5 if method == "adaptive" else 1)


def test_what_is_transparent_is_not_looked_at(method):
    def beside(color):
        frame = np.full((90, 320, 4), (*color, 0), np.uint8)
        frame[:, :160] = np.dstack([halves(RED, GREEN), np.full((90, 160), 200)])
        result = Recolorer(method=method).recolor(frame)
        assert np.array_equal(result[..., 3], frame[..., 3])
        return result[:, :160]

    assert np.array_equal(beside((0, 90, 255)), beside((255, 0, 160)))


def test_tiles_leave_no_seam(method, gpu):
    frame = RgbFrame.from_channels(halves(RED, GREEN, 600, 300))
    whole = Pipeline(gpu, Settings(method=method)).recolor(frame)
    gpu.largest_side = 256
    tiled = Pipeline(gpu, Settings(method=method)).recolor(frame)
    assert delta_e(whole.pixels, tiled.pixels).max() < 6
    assert worst(tiled.pixels[255], tiled.pixels[256]) <= 1 and worst(tiled.pixels[:, 255], tiled.pixels[:, 256]) <= 1
