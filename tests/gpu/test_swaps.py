import io
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from rehue import Recolorer
from rehue.catalog import METHODS
from rehue.color.looks import looks_for
from rehue.color.names import name_of
from rehue.color.vision import Viewer
from rehue.frames import RgbFrame
from rehue.gpu.headless import headless
from rehue.pipeline import Pipeline
from rehue.settings import MAX_SWAPS, Settings
from support.programs import frames, make_video, rehue
from support.scenes import GREEN, halves, rgb
from support.viewer import closest, seen, worst

SWAP = "#d73a49=#0050ff"
SOURCE, TARGET = rgb(*SWAP.split("="))
GRAYS = np.arange(256, dtype=np.uint8).reshape(1, -1, 1).repeat(3, axis=2)


def swapped(picture, **settings):
    return Recolorer(**{"method": "none", "swaps": [SWAP]} | settings).recolor(picture)


def run(gpu, picture, **settings):
    return Pipeline(gpu, Settings().changed(**settings)).recolor(RgbFrame.from_channels(picture)).channels(3)


def test_with_every_method_the_color_is_swapped_and_others_are_left_to_it(gpu):
    picture = halves(SOURCE, GREEN, 32, 16)
    for method in METHODS:
        result = run(gpu, picture, method=method, swaps=SWAP)
        assert worst(result[:, :16], TARGET) <= 1
        assert worst(result[:, 16:], run(gpu, picture, method=method)[:, 16:]) <= 1


def test_a_swap_holds_at_any_strength_and_severity_and_is_then_seen():
    assert worst(swapped(SOURCE[None, None], method="fixed", strength=0, severity=0), TARGET) == 0
    assert worst(swapped(SOURCE[None, None], as_seen=True), seen(TARGET)) <= 1


def test_any_list_of_swaps_is_met_exactly():
    colors = st.tuples(*[st.integers(0, 255)] * 3).map(lambda codes: f"#{bytes(codes).hex()}")

    @given(st.dictionaries(colors, colors, min_size=1, max_size=MAX_SWAPS))
    def check(swaps):
        assert worst(run(gpu, rgb(*swaps)[None], method="none", swaps=swaps), rgb(*swaps.values())) <= 1

    with headless() as gpu:
        check()


@pytest.mark.parametrize(("page", "within"), [("white", 10), ("black", 10), ("gray", 10), ("#0d1117", 20)])
def test_blends_with_the_page_follow_smoothly(page, within):
    share = np.linspace(0, 1, 101)[None, :, None]
    result = swapped(np.rint(share * SOURCE + (1 - share) * rgb(page)).astype(np.uint8))
    assert worst(result, share * TARGET + (1 - share) * rgb(page)) < within
    assert worst(result[:, 1:], result[:, :-1]) <= 7


def test_compressed_copies_follow():
    noisy = SOURCE + np.random.default_rng(0).normal(0, 2, (32, 32, 3))
    Image.fromarray(noisy.round().astype(np.uint8)).save(jpeg := io.BytesIO(), "JPEG", quality=70)
    assert worst(swapped(np.asarray(Image.open(jpeg))), TARGET) <= 4
    make_video("in.mp4", "-pix_fmt yuv420p", [halves(SOURCE, GREEN, 64, 32)] * 2)
    rehue("convert", "in.mp4", "out.mp4", "--method", "none", "--swap", SWAP)
    assert worst(frames("out.mp4")[:, 8:24, 4:20], TARGET) <= 4


def test_grays_and_unrelated_colors_stay():
    others = rgb("#ff7f0e", "#8c564b", "#e1aa8c", "#e377c2", "purple", "green", "gold", "#0050ff")[None]
    assert np.array_equal(swapped(others), others)
    assert np.array_equal(swapped(GRAYS, swaps=[SWAP, "#ffebe9=black", "#101828=white"]), GRAYS)


def test_no_edit_compiles_a_shader_and_none_holds_a_step_that_is_off(gpu, monkeypatch):
    created, program = [], gpu.context.program
    monkeypatch.setattr(gpu.context, "program", lambda *texts: created.append(texts[1]) or program(*texts))
    run(gpu, GRAYS, method="none")
    for severity, swaps in ((1, [SWAP]), (0.4, [SWAP, "green=gold"]), (0, ["teal=red"])):
        run(gpu, GRAYS, method="none", patterns=True, swaps=swaps, severity=severity)
    assert [("swap_count" in text, "pattern_axis" in text) for text in created] == [(False, False), (True, True)]


@pytest.mark.parametrize("type", ["protan", "deutan", "tritan"])
def test_the_offered_looks_have_their_own_names_and_are_told_apart(type):
    for codes in itertools.product((30, 130, 230), repeat=3):
        source = f"#{bytes(codes).hex()}"
        looks = rgb(*looks_for(Viewer(type), (source,)))
        assert len({name_of(tuple(look)) for look in looks}) == len(looks) >= 3
        assert closest(np.vstack([looks, codes]), type) > 20
