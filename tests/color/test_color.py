"""Color math, against published values and independent libraries."""

import colour
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skimage.color import deltaE_ciede2000

from rehue import RehueError, simulation_matrix
from rehue.color import metrics, spaces
from rehue.color.difference import ciede2000
from rehue.color.names import hex_of, name_of
from rehue.color.vision import Viewer
from rehue.color.wide import nits_from_hlg, nits_from_pq
from rehue.color.ycbcr import srgb_from_ycbcr
from support import viewer
from support.scenes import photo, rgb

codes = st.tuples(*[st.integers(0, 255)] * 3)
viewers = st.builds(
    Viewer,
    st.sampled_from(["protan", "deutan", "tritan"]),
    st.floats(0, 1),
    st.sampled_from(["machado", "brettel", "vienot"]),
)


@given(codes)
def test_srgb_survives_linear_light(color):
    srgb = np.array(color) / 255
    assert spaces.srgb_from_linear(spaces.linear_from_srgb(srgb)) == pytest.approx(srgb, abs=1e-6)


@given(codes)
def test_lab_agrees_with_scikit_image(color):
    assert spaces.lab_from_srgb(np.array(color) / 255) == pytest.approx(viewer.lab(color), abs=0.02)


@given(viewers, st.floats(0, 1))
def test_every_viewer_sees_grays_as_they_are(someone, level):
    assert someone.seen_linear(np.full(3, level)) == pytest.approx(level, abs=1e-9)


def test_machado_interpolates_as_appendix_a_says():
    at_08, at_09 = np.array([0.259, 0.923, -0.182]), np.array([0.204, 0.990, -0.194])
    assert Viewer("protan", 0.873).simulation.front[0] == pytest.approx(0.27 * at_08 + 0.73 * at_09, abs=1e-3)


def spectra():
    shape = colour.SpectralShape(380, 780, 1)
    cones = colour.colorimetry.MSDS_CMFS_LMS["Smith & Pokorny 1975 Normal Trichromats"].copy().align(shape)
    primaries = colour.MSDS_DISPLAY_PRIMARIES["Typical CRT Brainard 1997"].copy().align(shape)
    return shape.wavelengths, cones.values, primaries.values


@pytest.mark.parametrize("type", ["protan", "deutan"])
def test_the_spectral_model_reproduces_appendix_a(type):
    table = colour.CVD_MATRICES_MACHADO2010["Protanomaly" if type == "protan" else "Deuteranomaly"]
    for severity, published in table.items():
        assert simulation_matrix(*spectra(), type=type, shift=20 * severity) == pytest.approx(published, abs=1e-3)


def test_the_spectral_model_shifts_a_tritan_toward_longer_waves():
    published = colour.CVD_MATRICES_MACHADO2010["Tritanomaly"][1.0]
    assert simulation_matrix(*spectra(), type="tritan", shift=59) == pytest.approx(published, abs=0.01)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"shift": 21}, "shift"),
        ({"shift": "10"}, "shift"),
        ({"cones": "LMS"}, "numbers"),
        ({"cones": [[1, 2, 3]]}, "cones"),
        ({"primaries": np.ones((401, 3))}, "span"),
    ],
)
def test_the_spectral_model_names_a_bad_argument(change, named):
    arguments = dict(zip(("wavelengths", "cones", "primaries"), spectra(), strict=True), type="protan", shift=10)
    with pytest.raises(RehueError, match=named):
        simulation_matrix(**arguments | change)


@given(codes, st.sampled_from(["601", "709", "2020"]), st.booleans(), st.sampled_from([8, 10]))
def test_ycbcr_agrees_with_colour_science(color, standard, full, bits):
    srgb = np.array(color) / 255
    encoded = colour.RGB_to_YCbCr(
        srgb, colour.WEIGHTS_YCBCR[f"ITU-R BT.{standard}"], out_bits=bits, out_legal=not full, out_int=True
    )
    texel = [*encoded / (255 if bits == 8 else 65535), 1]
    assert (srgb_from_ycbcr(f"bt{standard}", full, bits) @ texel)[:3] == pytest.approx(srgb, abs=2 / 255)


@given(codes)
def test_hdr_curves_agree_with_colour_science(color):
    signal = np.array(color) / 255
    assert nits_from_pq(signal) == pytest.approx(colour.models.eotf_ST2084(signal), rel=1e-4, abs=1e-4)
    assert nits_from_hlg(signal) == pytest.approx(colour.models.eotf_BT2100_HLG(signal), rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(
    "pair",
    [
        "red=red",
        "darkgreen=dark green",
        "green=green",
        "lime=green",
        "navy=dark blue",
        "blue=blue",
        "skyblue=light blue",
        "yellow=yellow",
        "orange=orange",
        "saddlebrown=brown",
        "purple=purple",
        "hotpink=pink",
        "pink=light pink",
        "teal=teal",
        "cyan=cyan",
        "olive=olive",
        "maroon=dark red",
        "white=white",
        "black=black",
        "gray=gray",
        "silver=light gray",
        "#333333=dark gray",
        "wheat=beige",
        "magenta=magenta",
        "#d62728=red",
        "#8c564b=brown",
        "#1f77b4=blue",
    ],
)
def test_colors_get_their_everyday_names(pair):
    color, name = pair.split("=")
    assert name_of(tuple(rgb(color)[0])) == name


@given(codes)
def test_every_color_has_a_short_name_and_its_hex(color):
    assert 1 <= len(name_of(color).split()) <= 2
    assert tuple(rgb(hex_of(color))[0]) == color


def test_scores_agree_with_the_independent_judge():
    original = photo("motorcycle")
    recolored = np.ascontiguousarray(original[..., [0, 1, 1]])
    scores = metrics.score(original, recolored, Viewer("deutan"))
    before, after, _, shift = viewer.judge(original, recolored)
    assert scores[:3] == pytest.approx((before, after, shift), rel=0.08)
    step = viewer.lab(viewer.seen(original)) - viewer.lab(viewer.seen(recolored))
    assert scores.nl == pytest.approx(np.hypot(step[..., 1], step[..., 2]).mean(), rel=0.03)


def test_an_untouched_picture_scores_perfectly_for_normal_vision():
    scores = metrics.score(photo("coffee"), photo("coffee"), Viewer("deutan", 0))
    assert list(scores.reported().values()) == pytest.approx([0, 0, 0, 1, 1, 0, 0, 0], abs=1e-3)


def test_the_papers_measures_on_a_worked_example():
    """One pair, 40 dE apart; the viewer sees none of it before, and 10 of lightness after."""
    normal, before, after = np.zeros((3, 1, 3, 3))
    normal[0, ::2, 1], after[0, ::2, 0] = 40, 10
    assert metrics.contrast_improvement(normal, before, after) == pytest.approx((40 - 0.3 * 3 * 10) / 40)
    assert metrics.rms_contrast_error(normal, after) == pytest.approx(30 / 160)


@given(st.tuples(codes, codes))
def test_ciede2000_agrees_with_scikit_image(pair):
    one, other = spaces.lab_from_srgb(np.array(pair) / 255)
    assert ciede2000(one[None], other[None]) == pytest.approx(deltaE_ciede2000(one, other), abs=1e-3)


def test_ciede2000_gives_sharma_s_values():
    """Pairs 1, 7, 17 and 34 of their table."""
    first = [(50, 2.6772, -79.7751), (50, 0, 0), (50, 2.5, 0), (2.0776, 0.0795, -1.135)]
    second = [(50, 0, -82.7485), (50, -1, 2), (73, 25, -18), (0.9033, -0.0636, -0.5514)]
    assert ciede2000(np.array(first), np.array(second)) == pytest.approx([2.0425, 2.3669, 27.1492, 0.9082], abs=1e-4)
