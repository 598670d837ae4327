"""The geometry, stitching and watchdog that the Windows and macOS back ends rely on."""

import json
import os
import threading
from queue import SimpleQueue

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rehue import RehueError
from rehue.desktop import watchdog
from rehue.desktop.base import Pulse
from rehue.desktop.layout import Layout
from rehue.desktop.places import locate, place_from
from rehue.regions import Monitor, Region, beside, visible_part

MAIN, LEFT = Monitor("main", Region(0, 0, 1440, 900), 2.0), Monitor("left", Region(-1920, -100, 1920, 1080))
regions = st.builds(Region, *[st.integers(-3000, 3000)] * 2, *[st.integers(1, 3000)] * 2)


@given(regions)
def test_a_region_survives_being_written(region):
    assert Region.parse(str(region)) == region


@given(st.text("0123456789x+-. ", max_size=16))
def test_any_text_is_a_region_or_refused(text):
    try:
        assert Region.parse(text).width > 0
    except RehueError as error:
        assert "WxH+X+Y" in str(error)


def test_a_region_is_cut_to_the_monitors():
    assert visible_part(Region.parse("400x300+-200+-500")._replace(height=600), [MAIN, LEFT]) == (-200, -100, 400, 200)
    assert visible_part(2, [MAIN, LEFT]) == LEFT.region
    with pytest.raises(RehueError, match="off the screen"):
        visible_part(Region(100, -90, 50, 50), [MAIN, LEFT])


@given(regions, st.lists(regions, max_size=4), st.integers(-3000, 3000), st.integers(-3000, 3000))
def test_holes_leave_each_other_point_in_just_one_part(region, holes, x, y):
    for point in ((x, y), region.center, *(each[:2] for each in holes), *((each.right, each.y) for each in holes)):
        is_left = region.holds(*point) and not any(each.holds(*point) for each in holes)
        assert sum(each.holds(*point) for each in region.without(holes)) == is_left


@given(st.recursive(st.none() | st.integers(-9, 9) | st.sampled_from(["all", "left", True]), st.lists))
def test_whatever_was_remembered_gives_something_to_cover(value):
    if (place := place_from(value)) is not None:
        assert place_from(json.loads(json.dumps(place))) == place
        region, _ = locate(place, [MAIN, LEFT])
        assert Layout.of(region, [MAIN, LEFT]).tiles


def test_monitors_of_different_scale_keep_their_own_pixels():
    layout = Layout.of(locate("all", [MAIN, LEFT])[0], [MAIN, LEFT])
    assert [each.box for each in layout.tiles] == [(0, 0, 1920, 1080), (1920, 0, 2880, 1800)]
    assert layout.size == (4800, 1800) and layout.tile_at(10, 20).pixel_at(10, 20) == (1941, 41)
    assert layout.tile_at(10, 20).area_of(Region(1940, 40, 8, 6)) == (10, 20, 4, 3) and not layout.tile_at(10, -20)


def test_a_window_goes_to_another_monitor_if_the_region_fills_one():
    window = beside(MAIN.region, (300, 600), [MAIN, LEFT])
    assert window.overlap(LEFT.region) == window


@pytest.mark.parametrize("resumed", [Pulse.SHOWN, Pulse.HIDDEN])
def test_the_watchdog_tells_of_a_stall_and_of_its_end(resumed, monkeypatch):
    monkeypatch.setattr(watchdog, "PATIENCE", 0.05)
    told, (read, write) = SimpleQueue(), os.pipe()
    watcher = threading.Thread(target=watchdog.watch, args=(told.put, read), daemon=True)
    watcher.start()
    for beat, expected in ((Pulse.SHOWN, Pulse.STALLED), (resumed, resumed)):
        os.write(write, beat.value)
        assert told.get(timeout=30) is expected
    os.close(write)
    watcher.join(30)
    assert not watcher.is_alive()
