"""compare, lut, demo, doctor and bench."""

import json
import os
import sys
from pathlib import Path

import pytest

from rehue import Recolorer
from rehue.catalog import METHODS
from support import charts
from support.programs import ffmpeg, frames, make_picture, make_video, read, rehue
from support.scenes import photo, plate
from support.viewer import delta_e, judge

LINUX = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display, and no Wayland")


def test_compare_draws_a_sheet_and_scores_every_method():
    picture = plate(0)[0]
    scores = json.loads(rehue("compare", make_picture("in.png", picture), "--json").stdout)["methods"]
    assert set(scores) == set(METHODS) - {"simulate"}
    assert list(scores["pca"]) == ["recovered", "shift", "nl", "cpr", "v_hat", "rms", "confused", "new_confusions"]
    before, after, _, shift = judge(picture, Recolorer().recolor(picture))
    assert scores["adaptive"]["recovered"] == pytest.approx(1 - after / before, rel=0.05)
    assert scores["adaptive"]["shift"] == pytest.approx(shift, rel=0.05)
    assert read("in-compare.png").shape[1] > 4 * picture.shape[1]
    assert "CPR" in rehue("compare", make_video("in.mp4"), "sheet.png").stdout
    assert "--overwrite" in rehue("compare", "in.png", "sheet.png", expect=1).stderr


def test_compare_counts_the_confusions_that_each_method_leaves_and_makes():
    colors = charts.PALETTES["matplotlib"]
    picture = charts.chart(colors, "areas")
    scores = json.loads(rehue("compare", make_picture("in.png", picture), "--json").stdout)["methods"]
    for method in ("none", "adaptive", "fixed", "daltonize"):
        verdict = charts.judge_chart(colors, Recolorer(method=method).recolor(picture), ("deutan", 1.0))
        assert (scores[method]["confused"], scores[method]["new_confusions"]) == (verdict.left, verdict.new)
    assert scores["none"]["confused"] and scores["daltonize"]["new_confusions"]


@pytest.mark.parametrize("method", [name for name in METHODS if name != "gradient"])
def test_ffmpeg_gets_our_result_from_the_exported_table(method):
    picture = photo("astronaut")[::2, ::2]
    rehue("lut", "map.cube", "--method", method, "--for", make_picture("in.png", picture))
    ffmpeg("-i in.png -vf lut3d=map.cube out.png")
    assert delta_e(read("out.png"), Recolorer(method=method).recolor(picture)).mean() < 0.7


def test_lut_explains_what_it_cannot_export():
    assert "surroundings" in rehue("lut", "map.cube", "--method", "gradient", expect=2).stderr
    assert "--for" in rehue("lut", "map.cube", "--method", "pca", expect=2).stderr
    assert "fixed" in rehue("lut", "map.cube").stderr


@LINUX
def test_without_a_display_the_demo_writes_a_clip():
    Path("rehue-demo.mp4").write_text("an earlier one")
    assert "rehue-demo-2.mp4" in rehue("demo").stderr
    clip = frames("rehue-demo-2.mp4", "scale=320:-2")
    assert len(clip) == 150 and delta_e(clip[0], clip[-1]).max() > 20


@LINUX
def test_doctor_says_what_is_missing(settings_path):
    report = rehue("doctor").stdout
    assert str(settings_path) in report
    assert "OpenGL" in report and report.count("no display") == 1 and "rehue calibrate" in report
    assert "--report" in report and "Monitors:\nThere is no display" in rehue("doctor", "--report").stdout


def test_doctor_tries_the_overlay(desktop):
    report = rehue("doctor").stdout
    assert "1280x800+0+0" in report and "The overlay works here" in report


@LINUX
def test_on_wayland_the_overlay_offers_the_portal():
    wayland = os.environ | {"WAYLAND_DISPLAY": "absent", "DBUS_SESSION_BUS_ADDRESS": f"unix:path={Path.cwd()}/absent"}
    assert "rehue view screen" in rehue("overlay", expect=1, env=wayland).stderr
    said = rehue("view", "screen", expect=1, env=wayland).stderr
    assert "portal" in said or "pipewire-capture" in said


def test_bench_times_every_step_at_every_size():
    report = json.loads(rehue("bench", "--json", "--method", "pca", "--frames", 2).stdout)
    assert report["renderer"] and list(report["sizes"]) == ["720p", "1080p", "4K"]
    steps = report["sizes"]["4K"]["pca"]
    assert list(steps) == ["upload", "analysis", "apply", "read_back", "total"]
    assert all(0 < step["median"] <= step["p99"] for step in steps.values())
