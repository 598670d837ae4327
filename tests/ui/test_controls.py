"""The settings store, the global keys' table, and what a swap may do."""

import tomllib
from types import SimpleNamespace

import numpy as np
import pytest

from rehue import settings_file
from rehue.chords import Chord
from rehue.errors import UsageError
from rehue.frames import RgbFrame
from rehue.settings import Settings
from rehue.ui.controls.state import Controls
from rehue.ui.controls.store import Store
from support.scenes import RED, rgb
from support.viewer import closest


def saved(store):
    store.save(pytest.fail)
    return tomllib.loads(settings_file.location().read_text())


def test_only_the_user_s_changes_are_saved_and_an_echo_is_no_save():
    store = Store(Settings(type="protan"))
    store.change("user", severity=0.5, method="simulate")
    store.change("peer", severity=0.5, patterns=True)
    assert store.changes_since(0) == {"severity": 0.5, "method": "simulate"} and not store.changes_since(store.revision)
    assert saved(store) == {"severity": 0.5} and not store.unsaved


def test_what_another_process_saved_is_taken_up_and_flags_stay(settings_path):
    settings_path.write_text('type = "tritan"\nseverity = 0.9\n')
    store = Store(Settings(type="protan", severity=0.9))
    store.change("user", severity=0.5)
    saved(store)
    settings_file.save({"severity": 0.9})
    store.reload()
    assert store.settings == Settings(type="protan", severity=0.9) and not store.unsaved


def test_a_reset_keeps_what_is_no_setting(settings_path):
    settings_path.write_text('# mine\nlater = 1\nType = "tritan"\nas-seen = true\n[keys]\nquit = "F9"\n')
    (store := Store(settings_file.load(print))).reset()
    assert store.settings == Settings() and settings_path.read_text().split() == ["#", "mine", "later", "=", "1"]


def test_a_key_is_saved_among_the_others(settings_path):
    settings_path.write_text('keys = "off"\ntype = "protan"\n')
    settings_file.save_key("swap", chord := Chord(("Ctrl",), "F9"))
    settings_file.save({"severity": 0.5})
    with pytest.raises(UsageError, match="another key"):
        settings_file.save_key("quit", chord)
    assert {action: keys for action, keys in settings_file.load_keys().items() if keys} == {"swap": (chord,)}
    assert settings_file.load(pytest.fail) == Settings(type="protan", severity=0.5)


@pytest.mark.parametrize("text", ["", '[Keys]\nswap = "F9"  # mine\n'])
def test_the_keys_come_back_as_they_were(settings_path, text):
    settings_path.write_text(text)
    before = settings_file.load_keys()
    settings_file.switch_keys(on=False)
    assert not settings_file.load_keys() and settings_file.load(pytest.fail) == Settings()
    settings_file.switch_keys(on=True)
    assert settings_file.load_keys() == before and settings_path.read_text() == text


def page_with(page, *marks):
    """A stage that shows small marks on a page."""
    pixels = np.full((400, 400, 3), rgb(page), np.uint8)
    for index, color in enumerate(marks):
        pixels[10:22, 20 * index : 20 * index + 12] = rgb(color)
    frame = RgbFrame.from_channels(pixels)
    return SimpleNamespace(frame=frame, result=lambda: frame)


@pytest.mark.parametrize("page", ["white", "#f6f8fa", "gray", "#0d1117", "black", "#fdf6e3", "#002b36"])
def test_the_swap_key_leaves_a_page_alone(page):
    controls = Controls(Settings())
    assert "Nothing was swapped" in controls.toggle_swap(tuple(rgb(page)[0].tolist()), page_with(page), "W")
    assert not controls.settings.swaps


def test_the_swap_key_does_nothing_while_recoloring_is_off():
    controls = Controls(Settings())
    controls.enabled = False
    controls.toggle_swap(RED, page_with("white"), "W")
    assert not (controls.settings.swaps or controls.enabled)


@pytest.mark.parametrize("marks", [["#0a58f0"], ["#0a58f0", "gold"], ["#0a58f0", "gold", "lightskyblue"]])
def test_a_first_look_is_none_that_is_on_the_screen(marks):
    controls = Controls(Settings())
    controls.toggle_swap(RED, page_with("white", *marks), "W")
    [swap] = controls.settings.swaps
    assert min(closest(rgb(swap.target, mark)) for mark in marks) > 20
