"""Simulated viewers take the test. They get nothing but the rendered plate, through daltonlens.

For the figures in docs/methods.md: REHUE_STAIRCASE_RUNS=30 ./run-tests tests/color/test_staircases.py -rP
"""

import os
from functools import cache

import numpy as np
import pytest

from rehue.color.staircases import VisionTest
from support.viewer import lab, seen

SIDES = {"right": 1, "down": 1j, "left": -1, "up": -1j}
RUNS = int(os.environ.get("REHUE_STAIRCASE_RUNS", 5))


@cache
def parts_of_plate(side):
    """Masks of the ground, of the ring between its possible gaps, and of each of those."""
    y, x = np.mgrid[-1 : 1 : side * 1j, -1 : 1 : side * 1j].reshape(2, -1)
    place = x + 1j * y
    ring = (abs(abs(place) - 0.55) < 0.12) & (np.minimum(abs(x), abs(y)) > 0.22)
    return np.array([abs(place) > 0.78, ring, *(abs(place - 0.55 * each) < 0.14 for each in SIDES.values())])


def look_for_gap(plate, viewer, threshold):
    """The side of the ring that looks most like the ground, if it differs enough from the other three."""
    pixels = np.ascontiguousarray(plate[::8, ::8]).view(np.uint32).ravel()
    codes, which = np.unique(pixels, return_inverse=True)  # a dot covers several pixels
    colors = codes.view(np.uint8).reshape(-1, 4)[:, :3]
    parts = parts_of_plate(len(plate[::8])) & (colors.max(axis=1) > 90)[which]
    looks = lab(seen(colors, *viewer)) * (0.3, 1, 1)  # the dots' noise masks lightness
    ground, *others = parts @ looks[which] / parts.sum(axis=1, keepdims=True)
    ring, *gaps = np.linalg.norm(others - ground, axis=1)
    return None if ring < threshold else list(SIDES)[np.argmin(gaps)]


def take_test(viewer, seed):
    random, test = np.random.default_rng(seed), VisionTest(seed)
    threshold = random.uniform(3, 8)
    while not test.finished:
        slipped = random.random() < 0.05
        gap = look_for_gap(test.plate.pixels, viewer, threshold * random.lognormal(0, 0.15))
        test.answer(random.choice([*SIDES, None]) if slipped else gap)
    return test.finding()


@pytest.mark.parametrize("severity", [0.4, 0.7, 1.0])
@pytest.mark.parametrize("type", ["protan", "deutan", "tritan"])
def test_type_and_severity_are_found(type, severity):
    findings = [take_test((type, severity), seed) for seed in range(RUNS)]
    errors = [abs(each.severity - severity) for each in findings if each.reliable and each.type == type]
    print(f"The type was right in {len(errors)} of {RUNS}, and severity within {max(errors):.2f}.")
    assert sum(error < 0.151 for error in errors) >= RUNS - max(1, RUNS // 10)


def test_normal_vision_is_reported_as_normal():
    normal = sum(take_test(("deutan", 0.0), seed).severity == 0 for seed in range(RUNS))
    print(f"Normal in {normal} of {RUNS}.")
    assert normal >= 0.95 * RUNS


def test_someone_who_sees_nothing_gets_no_verdict():
    test = VisionTest(0)
    while not test.finished:
        test.answer(None)
    assert not test.finding().reliable
