"""Subpixel text: telling that it is there, and swapping and highlighting its inks."""

import numpy as np
import pytest

from rehue import Recolorer
from rehue.frames import RgbFrame
from rehue.gpu.device import Target
from rehue.gpu.steps import Steps
from rehue.pipeline import Pipeline
from rehue.regions import Region
from rehue.settings import Settings
from rehue.subpixels import subpixel_order
from support import charts
from support.scenes import photo, rgb
from support.viewer import delta_e00, worst

INKS = "#cf222e #1a7f37 #24292f #24292f"
ORDERS = pytest.mark.parametrize("order", ["RGB", "BGR"])


def test_the_order_is_found_in_any_layout_and_only_in_such_text():
    for order, expected in {"RGB": 1, "BGR": -1, "gray": 0}.items():
        for page, inks in (("#ffffff", INKS), ("#1e1e1e", "#cccccc #cccccc")):
            picture = charts.text(page, inks, order)[0]
            screen = RgbFrame(RgbFrame.from_channels(picture[..., ::-1]).pixels, "BGR1")
            for frame in (RgbFrame.from_channels(picture), RgbFrame.from_channels(np.float32(picture / 255)), screen):
                assert subpixel_order(frame) == expected
    for picture in (photo("coffee"), photo("astronaut"), charts.chart(charts.PALETTES["matplotlib"], "lines")):
        assert subpixel_order(RgbFrame.from_channels(picture)) == 0


def test_a_lens_s_slight_fringes_are_not_taken_for_such_text():
    picture = photo("motorcycle").copy()
    for channel, shift in ((0, 1), (2, -1)):
        picture[..., channel] = 0.97 * picture[..., channel] + 0.03 * np.roll(picture[..., channel], shift, axis=1)
    assert subpixel_order(RgbFrame.from_channels(np.pad(picture, ((0, 100), (0, 0), (0, 0))))) == 0


@ORDERS
def test_a_swap_takes_its_words_whole_and_leaves_the_others(order):
    picture, masks = charts.text("#ffffff", INKS, order)
    expected = charts.text("#ffffff", INKS.replace("#cf222e", "#0050ff"), order)[0]
    result = Recolorer(method="none", swaps={"#cf222e": "#0050ff"}).recolor(picture)
    assert delta_e00(*(charts.ink_of(each, masks[0]) for each in (result, expected))) < 5
    assert np.mean(result[masks[0]][:, 2] > result[masks[0]][:, 0]) > 0.98 and worst(result[24:], picture[24:]) < 12


@ORDERS
def test_the_highlight_keeps_its_words_and_veils_the_others(gpu, order):
    picture, masks = charts.text("#ffffff", INKS, order)
    pipeline = Pipeline(gpu, Settings(method="none"))
    pipeline.recolor(RgbFrame.from_channels(picture))
    surface, target = pipeline.surface, Target(gpu, pipeline.surface.size)
    uniforms = Steps.of(pipeline.settings, 1, pipeline.subpixel_order).uniforms | {
        "viewport_size": surface.size,
        "picture": surface.recolored,
        "original": surface.original,
        "chosen": rgb("#cf222e")[0] / 255,
    }
    gpu.shader("ui/highlight.frag").draw(target.framebuffer, uniforms)
    kept = np.abs(255 * target.read()[::-1, :, :3] - picture).max(axis=2) < 2
    assert kept[masks[0]].mean() > 0.85 and kept[masks[1:].any(axis=0)].mean() < 0.01


def test_redrawing_only_what_changed_gives_the_whole_result(gpu):
    words = RgbFrame.from_channels(charts.text("#ffffff", INKS)[0])
    frame, settings = RgbFrame(np.full_like(words.pixels, 255), words.order), Settings(method="fixed")
    pipeline = Pipeline(gpu, settings)
    pipeline.recolor(frame)
    for box in (Region(0, 0, 203, 96), Region(203, 0, 5, 96), Region(208, 0, 192, 96)):
        area = box.slices_within(Region(0, 0, *frame.size))
        frame.pixels[area] = words.pixels[area]
        pipeline.apply(pipeline.upload_boxes([box]))
    pipeline.surface.download(result := frame.blank())
    assert pipeline.subpixel_order == 1 and worst(result.pixels, Pipeline(gpu, settings).recolor(words).pixels) == 0
