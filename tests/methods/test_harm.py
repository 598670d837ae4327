"""Whatever is on the screen, the viewer is better off or no worse."""

import io

import numpy as np
import pytest
from PIL import Image
from skimage.color import rgb2hsv

from rehue import Recolorer
from rehue.frames import RgbFrame
from rehue.methods.adaptive.plates import is_dot_plate
from support import charts
from support.charts import PALETTES, SCALES, chart, heat_map, ink_of, judge_chart, judge_scale, legend_of
from support.scenes import photo, plate, rgb
from support.viewer import delta_e00, lab, seen

DEUTAN, PROTAN = ("deutan", 1.0), ("protan", 1.0)
VIEWERS = pytest.mark.parametrize(
    "viewer", [DEUTAN, PROTAN, ("tritan", 1.0), ("deutan", 0.6), ("protan", 0.4)], ids=str
)
RED_GREEN = pytest.mark.parametrize("viewer", [DEUTAN, PROTAN], ids=str)


def recolored(picture, viewer, **more):
    with Recolorer(type=viewer[0], severity=viewer[1], **more) as recolorer:
        return recolorer.recolor(picture)


@VIEWERS
@pytest.mark.parametrize("shape", ["lines", "areas"])
def test_charts_lose_their_confusions_and_gain_none(viewer, shape):
    for name, palette in PALETTES.items():
        verdict = judge_chart(palette, recolored(chart(palette, shape), viewer), viewer)
        assert verdict.left == verdict.worse == 0, name


@VIEWERS
def test_no_scale_is_harmed(viewer):
    for name, scale in SCALES.items():
        verdict = judge_scale(scale, recolored(heat_map(scale), viewer), viewer)
        assert not verdict.harmed, (name, verdict)
        assert name != "red to green" or verdict.alike <= verdict.alike_before / 3


@RED_GREEN
def test_the_fixed_map_draws_no_band(viewer):
    for name, scale in SCALES.items():
        verdict = judge_scale(scale, recolored(heat_map(scale), viewer, method="fixed"), viewer)
        assert verdict.band < 2 and verdict.reversal < 1, (name, verdict)


@RED_GREEN
def test_a_scale_that_was_made_for_this_viewer_is_left_nearly_alone(viewer):
    picture = heat_map(SCALES["viridis"])
    had, has = (seen(each[330, 20:620], *viewer) for each in (picture, recolored(picture, viewer)))
    assert delta_e00(had, has).mean() < 4


def test_neither_a_pale_map_nor_a_chart_beside_a_photograph_is_taken_for_a_dot_plate():
    colors = rgb("#ffffff", "#f2efe9", "#c8facc", "#cdebb0", "#f9b29c", "#f7fabf")
    blocks = colors[np.random.default_rng(0).integers(len(colors), size=(40, 60))].repeat(8, 0).repeat(8, 1)
    slide = np.hstack([np.full((200, 120, 3), 255, np.uint8), photo("coffee")[::2, ::3]])
    slide[20:180, :120][:, np.arange(120) % 12 < 8] = rgb("#2ca02c")
    pictures = blocks, slide, plate(0)[0]
    assert [is_dot_plate(RgbFrame.from_channels(each)) for each in pictures] == [False, False, True]


def test_the_judges_see_harm_where_there_is_some():
    palette, scale = PALETTES["okabe and ito"], SCALES["viridis"]
    verdict = judge_chart(palette, recolored(chart(palette, "areas"), DEUTAN, swaps={"e69f00": "56b4e9"}), DEUTAN)
    assert verdict.new or verdict.worse
    assert judge_scale(scale, heat_map(scale) // 64 * 64, DEUTAN).harmed


def test_a_chart_looks_the_same_whatever_was_there_before():
    palette, recolorer = PALETTES["matplotlib"], Recolorer()
    fresh = legend_of(palette, recolored(chart(palette, "lines"), DEUTAN))
    for before in ("okabe and ito", "office", "dracula"):
        frames = [chart(PALETTES[before], "lines")] * 15 + [chart(palette, "lines")] * 45
        last = [recolorer.recolor(frame) for frame in frames][-1]
        assert delta_e00(seen(legend_of(palette, last)), seen(fresh)).max() < 2, before


@RED_GREEN
def test_a_line_and_a_pale_fill_match_their_legend(viewer):
    palette = "#ffffff #d62728 #2ca02c #1f77b4"
    picture, green = chart(palette, "lines").copy(), rgb("#2ca02c")[0]
    picture[300:350, 570:630] = 255 - 0.35 * (255 - green)
    result = seen(recolored(picture, viewer), *viewer)
    swatch, line = legend_of(palette, result)[1], result[(picture == green).all(axis=2)]
    assert delta_e00(line, swatch).max() < 1 and lab(swatch)[2] < -12 and lab(result[325, 600])[2] < -4


@RED_GREEN
@pytest.mark.parametrize("order", ["RGB", "BGR"])
@pytest.mark.parametrize(("page", "plain"), [("#ffffff", "#000000"), ("#002b36", "#93a1a1"), ("#fdf6e3", "#3c3836")])
def test_subpixel_text_is_recolored_as_gray_text_is_and_plain_words_stay(viewer, order, page, plain):
    (fringed, masks), (gray, _) = (
        charts.text(page, f"#22863a #d73a49 {plain} {plain}", each) for each in (order, "gray")
    )
    pictures = fringed, recolored(fringed, viewer), gray, recolored(gray, viewer)
    old, new, old_gray, new_gray = (np.array([ink_of(each, mask, *viewer) for mask in masks]) for each in pictures)
    assert delta_e00(old[-1], new[-1]) < 2 and delta_e00(fringed[0, 0], pictures[1][0, 0]) < 1.5
    assert delta_e00(old[0], new[0]) > 12
    assert (delta_e00(new, new_gray) - delta_e00(old, old_gray)).max() < (3 if viewer == DEUTAN else 5)


def test_subpixel_text_leaves_the_edges_of_fills_as_they_were():
    words, _ = charts.text("#ffffff", "#000000 #000000")
    picture = np.vstack([words, np.full((40, 400, 3), 255, np.uint8)])
    picture[56:80, 20:60], picture[56:80, 60:100], picture[56:80, 120] = rgb("#2ca02c", "#d62728", "#2ca02c")
    row = recolored(picture, DEUTAN)[68]
    assert len(np.unique(row, axis=0)) == 3 and np.array_equal(row[120], row[40])


def test_a_protan_gets_back_the_contrast_of_red_words_on_black():
    picture, masks = charts.text("#000000", "#cd0000 #e5e5e5 #e5e5e5", "gray")
    normal, had = (lab(ink_of(picture, masks[0], *viewer))[0] for viewer in ((), PROTAN))
    assert had < normal - 8 and lab(ink_of(recolored(picture, PROTAN), masks[0], *PROTAN))[0] > normal - 3


@RED_GREEN
def test_compressed_words_gain_no_halo(viewer):
    clean, _ = charts.text("#ffffff", "#22863a #d73a49 #222222 #222222", "gray")
    Image.fromarray(clean).save(file := io.BytesIO(), "JPEG", quality=75)
    picture, around = np.asarray(Image.open(file)), (clean == 255).all(axis=2)
    normal = np.percentile(delta_e00(picture[around], clean[around]), 99)
    assert np.percentile(delta_e00(seen(recolored(picture, viewer)[around], *viewer), clean[around]), 99) < normal


@pytest.mark.parametrize("viewer", [("deutan", 0.6), ("protan", 0.6), DEUTAN], ids=str)
def test_in_the_natural_style_colors_keep_their_hues(viewer):
    palette = "#ffffff #2e8b3d #c0392b #b8741a #2f6fd0 #8a55c7"
    picture = chart(palette, "areas")
    result = recolored(picture, viewer, style="natural")
    old, new = (rgb2hsv(legend_of(palette, each)[None])[0, :, 0] for each in (picture, result))
    assert np.abs((new - old + 0.5) % 1 - 0.5).max() < 20 / 360 and judge_chart(palette, result, viewer).left == 0


def test_in_the_natural_style_what_is_clear_stays():
    picture = chart(palette := "#ffffff #1a7f37 #f0b000 #2f4fd0", "lines")
    assert delta_e00(legend_of(palette, picture), legend_of(palette, recolored(picture, ("deutan", 0.6)))).max() < 1


@pytest.mark.parametrize("judged", [(0.4,), (0.8,), (0.6, "brettel")], ids=str)
def test_a_severity_that_is_set_wrong_still_helps(judged):
    results = {each: recolored(chart(each, "lines"), ("deutan", 0.6)) for each in PALETTES.values()}
    had, left, *_ = np.sum([judge_chart(*each, ("deutan", *judged)) for each in results.items()], axis=0)
    assert left <= had / 2
