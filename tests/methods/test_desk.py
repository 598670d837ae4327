"""The default at a desk: each color has one look, and small marks that mean different things differ."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rehue import Recolorer
from rehue.color.vision import Viewer
from rehue.frames import RgbFrame
from rehue.methods.adaptive.marks.base import MAX_MARKS, Marks
from rehue.methods.adaptive.marks.placing import place
from rehue.methods.adaptive.marks.scan import Scan
from support import charts, desks
from support.desks import WIDGETS, draw, looks_of
from support.programs import frames, make_video, rehue
from support.scenes import photo, rgb
from support.viewer import delta_e, delta_e00, gaps, lab, seen

DEUTAN = "deutan", 1.0
CLEAR = desks.CLEAR * desks.CLEAR_SHARE
RED_GREEN = pytest.mark.parametrize("type", ["protan", "deutan"])


def afresh(type="deutan", severity=1.0):
    recolorer = Recolorer(type=type, severity=severity)
    return lambda pixels: recolorer.reset() or recolorer.recolor(pixels)


def colors_in(pixels):
    return Scan(RgbFrame.from_channels(pixels), fringed=False).marks().colors


def found_in(pixels):
    return {bytes(np.uint8(np.rint(255 * color))).hex() for color in colors_in(pixels)}


@pytest.mark.parametrize("widget", WIDGETS.values(), ids=WIDGETS)
def test_the_scan_finds_every_meaning_wherever_it_lies(widget):
    wanted = set(widget.meanings.replace("#", "").split()) - {"a5a5a5"}  # a gray line passes for black's edge
    for scrolled, surroundings in enumerate(desks.SURROUNDINGS):
        assert found_in(draw(widget, surroundings, scrolled=scrolled)[0]) >= wanted


@pytest.mark.parametrize("offset", range(4))
def test_the_scan_finds_a_hairline_and_a_speck(offset):
    page = np.full((200, 300, 3), 255, np.uint8)
    page[20 + offset, 20:60], page[60:100, 100 + offset] = rgb("#d02020", "#20a020")
    page[150 + offset : 153 + offset, 200:203] = rgb("#2040d0")
    assert found_in(page) == {"ffffff", "d02020", "20a020", "2040d0"}


def test_the_edge_of_a_thin_color_bar_is_no_ink():
    assert found_in(charts.heat_map(charts.SCALES["viridis"])) == {"ffffff"}


def test_a_photograph_and_a_smooth_scale_have_no_marks():
    scale = np.linspace(*rgb("#d02020", "#20a020"), 600)[None].repeat(60, axis=0).astype(np.uint8)
    assert not found_in(photo("coffee")) and not found_in(scale)


@given(st.lists(st.tuples(*[st.integers(0, 255)] * 3), min_size=1, max_size=6), st.sampled_from(["protan", "tritan"]))
def test_in_the_natural_style_no_mark_moves_far_and_no_gray_moves(codes, type):
    colors, count = np.array(codes, np.float32) / 255, len(codes)
    marks = Marks(colors, colors, np.zeros(count), np.ones((count, 144), bool), np.ones(count), np.zeros(count, bool))
    moves = delta_e00(seen(255 * place(marks, Viewer(type), "natural"), type), seen(codes, type))
    assert moves.max() < 10 and moves[np.ptp(codes, axis=1) < 6].max(initial=0) < 0.01


@pytest.mark.parametrize(
    ("viewer", "names"),
    [
        (DEUTAN, ["monitor", "compiler"]),
        (("protan", 1.0), ["review", "ledger"]),
        (("tritan", 1.0), ["chat"]),
        (("deutan", 0.6), ["sheet"]),
    ],
)
def test_meanings_differ_and_keep_their_looks(viewer, names):
    recolor, around = afresh(*viewer), ("plain", "dock", "coffee")
    total = desks.overall(desks.verdict_on(WIDGETS[name], recolor, viewer, surroundings=around) for name in names)
    assert total.clear == total.screens and total.harmed == total.misled == 0
    assert total.wander <= 12 and total.text >= 0.85


@pytest.mark.parametrize("degrade", [desks.as_jpeg, desks.as_recording])
def test_lossy_screens_work_too(degrade):
    verdict = desks.verdict_on(WIDGETS["chat"], afresh(), DEUTAN, degrade, ("plain", "motorcycle"))
    assert verdict.clear == 2 and verdict.misled == 0 and verdict.wander < 15


@pytest.mark.parametrize("degrade", [desks.as_jpeg, desks.as_recording])
def test_smeared_words_are_a_mark_for_each_color(degrade):
    pixels = degrade(draw(desks.Widget("word", "#ffffff", "#222222", "#1520b0 #7020a8"))[0])
    assert np.count_nonzero(np.ptp(colors_in(pixels), axis=1) > 0.2) == 2


@RED_GREEN
def test_no_green_dot_passes_for_the_gray_beside_it(type):
    """From grass to leaf, these cross the grays under the steady map."""
    recolor = afresh(type)
    for green in ("#98b858", "#90b860", "#84b864", "#78b868"):
        pixels, places = draw(desks.Widget("dot", "#ffffff", "#222222", f"{green} #acacac"))
        assert gaps(looks_of(recolor(pixels), places, type)) > CLEAR


@RED_GREEN
def test_no_green_dot_passes_for_the_slate_beside_it(type):
    """Many designs tint their grays blue, which is the side that greens go to."""
    recolor = afresh(type)
    for meanings in ("#22c55e #94a3b8", "#4caf50 #607d8b", "#36b37e #6b778c", "#48bb78 #718096"):
        pixels, places = draw(desks.Widget("dot", "#ffffff", "#222222", meanings))
        assert gaps(looks_of(recolor(pixels), places, type)) > CLEAR


def test_a_fill_that_a_codec_has_dithered_is_one_mark():
    page = np.full((240, 320, 3), 255, np.uint8)
    for left, tint in enumerate(rgb("#e0f8e6", "#e1f8e6", "#e0f7e4", "#e2f9e7")):
        page[40:80, 64 * left : 64 * left + 64 - 4 * left] = tint
    assert found_in(page) == {"ffffff", "e0f8e6"}


def test_a_color_that_a_photograph_lacks_stays_at_home():
    picture, green = photo("coffee").copy(), rgb("#3cb43c")
    picture[5, 5] = green  # too small for a mark
    home, look = (Recolorer(method=method).recolor(picture)[5, 5] for method in ("fixed", "adaptive"))
    assert delta_e(seen(home), seen(look)) < 2


@RED_GREEN
def test_greens_are_bluer_than_reds_at_home(type):
    greens = rgb("#008000", "#22c55e", "#4caf50", "#1b4721", "#dafbe1")
    reds = rgb("#ff0000", "#ef4444", "#b71c1c", "#5a1e20", "#f4cccc")
    green, red = lab(seen(Recolorer(method="fixed", type=type).recolor(np.array([greens, reds])), type))[..., 2]
    assert (red - green > 5).all() and green.max() < red.min()


def test_yellows_are_redder_than_blues_to_a_tritan():
    both = np.array([rgb("#f2cc0c", "#fff2cc"), rgb("#5794f2", "#cfe2f3")])
    yellow, blue = lab(seen(Recolorer(method="fixed", type="tritan").recolor(both), "tritan"))[..., 1]
    assert (yellow - blue > 10).all()


@RED_GREEN
def test_pale_green_words_do_not_become_white(type):
    recolor = afresh(type)
    for green in ("#90ee90", "#a2fd61", "#a6e3a1", "#c3e88d"):
        pixels, places = draw(desks.Widget("word", "#1e1e1e", "#ffffff", f"{green} #f0f0f0"))
        assert gaps(looks_of(recolor(pixels), places, type)) > CLEAR


def test_a_green_dot_holds_beside_a_slide_show_and_a_red_one_shows_at_once():
    recolorer, widget = Recolorer(), WIDGETS["monitor"]
    slides = [draw(widget, name, [0] * 6) for name in ("coffee", "motorcycle", "rocket", "astronaut")]
    greens = [looks_of(recolorer.recolor(pixels), places, *DEUTAN)[0] for pixels, places in slides for _ in range(5)]
    assert gaps(greens).max() < 3
    pixels, places = draw(widget, "astronaut", [0, 0, 1, 0, 0, 0])
    assert gaps(looks_of([recolorer.recolor(pixels) for _ in range(6)][-1], places, *DEUTAN)) > CLEAR


@pytest.mark.parametrize(("kind", "frames_later"), [("dot", 6), ("word", 18)])
def test_a_new_dot_is_placed_within_a_fifth_of_a_second_and_a_word_soon_after(kind, frames_later):
    """These two are alike at home, and too small for the sample to notice."""
    widget = desks.Widget(kind, "#ffffff", "#222222", "#d0442e #9a6a1f")
    recolorer, (pixels, places) = Recolorer(), draw(widget)
    at_home = gaps(looks_of(Recolorer(method="fixed").recolor(pixels), places, *DEUTAN))
    for time in range(6):
        recolorer.recolor(draw(widget, shown=[0, 0])[0], time)
    last = [recolorer.recolor(pixels) for _ in range(frames_later)][-1]
    assert gaps(looks_of(last, places, *DEUTAN)) > at_home + 3


def test_marks_that_scroll_in_and_out_make_nothing_pulse():
    recolorer, widget, firsts = Recolorer(), desks.Widget("dot", "#ffffff", "#222222", "#d0442e #9a6a1f"), []
    for index in range(60):
        pixels, places = draw(widget, shown=[0, 0, 1 - index // 10 % 2], scrolled=index % 7)
        firsts.append(looks_of(recolorer.recolor(pixels), places, *DEUTAN)[0])
    assert gaps(firsts).max() < 2


def test_convert_parts_the_dots_of_a_recording():
    pixels, places = draw(WIDGETS["monitor"], "coffee")
    rehue("convert", make_video("in.mp4", "-pix_fmt yuv420p -crf 18", [pixels] * 3), "out.mp4")
    had, has = (gaps(looks_of(frames(name)[-1], places, *DEUTAN)).min() for name in ("in.mp4", "out.mp4"))
    assert has > max(had + 4, 10)


def test_equal_video_gives_equal_results():
    clip = [draw(WIDGETS["chat"], name)[0] for name in ("plain", "plain", "dock", "dock", "dock", "coffee")]
    first, second = ([*map(Recolorer().recolor, clip)] for _ in range(2))
    assert all(itertools.starmap(np.array_equal, zip(first, second, strict=True)))


def test_words_are_found_on_a_screen_that_has_its_fill_of_marks():
    screen = np.zeros((400, 900, 3), np.uint8)
    for number, color in enumerate(itertools.product((40, 140, 255), (60, 160, 255), (0, 85, 170, 255))):
        screen[20:40, 20 + 24 * number :][:, :16] = color
    words = charts.text("#000000", "#cd0000 #cd0000 #cd0000", "gray")[0]
    screen[200 : 200 + len(words), 20:420] = words
    found = colors_in(screen)
    assert len(found) > MAX_MARKS and np.abs(255 * found - (205, 0, 0)).max(axis=1).min() < 25
