import codecs
import string
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rehue import RehueError, settings_file
from rehue.settings import DECLARATIONS, MAX_SWAPS, Settings, parse
from support.programs import make_picture, read, rehue
from support.scenes import patch_colors, patches, rgb
from support.viewer import seen, worst

TEXT = '# Mine, from the café\ntype = "Protan"  # the optician said so\nseverity = "60%"\nfavorite = 3\n'
TYPED = st.text(string.printable + "é٣５％色\0")  # all of Unicode takes Hypothesis seconds to index


def load():
    warnings = []
    return settings_file.load(warnings.append), warnings


@given(
    st.sampled_from(list(DECLARATIONS)),
    st.one_of(TYPED, st.floats(), st.integers(), st.booleans(), st.none(), st.lists(st.integers())),
)
def test_any_value_is_understood_or_refused_by_name(name, value):
    try:
        parsed = parse(name, value)
    except RehueError as error:
        assert name.replace("_", "-") in str(error)
    else:
        assert parse(name, parsed) == parsed and type(parsed) is type(getattr(Settings, name))


@given(st.integers(0, 100))
def test_a_share_may_be_written_in_many_ways(percent):
    share = percent / 100
    for written in (share, f"{percent}%", f" {percent} % ", f"{share}".replace(".", ",")):
        assert parse("severity", written) == share


@pytest.mark.parametrize(
    ("written", "meant"),
    [("Protan", "protan"), ("deuteranomaly", "deutan"), (" TRITANOPIA ", "tritan"), ("red-weak", "protan")],
)
def test_a_type_may_go_by_its_other_names(written, meant):
    assert parse("type", written) == meant


@given(st.binary(min_size=3, max_size=3))
def test_a_color_may_be_written_in_many_ways(codes):
    digits = codes.hex()
    for written in (f"#{digits}=#0000ff", f" {digits.upper()} = 00F ", [(digits, "Blue")], {f"#{digits}": "blue"}):
        assert parse("swaps", written) == ((f"#{digits}", "#0000ff"),)


@given(st.binary(min_size=3, max_size=3))
def test_a_program_may_give_a_color_as_numbers(codes):
    for written in ({tuple(codes): (0, 0, 255)}, [(list(codes), "blue")], [(np.frombuffer(codes, np.uint8), "00f")]):
        assert parse("swaps", written) == ((f"#{codes.hex()}", "#0000ff"),)


@pytest.mark.parametrize("color", [(256, 0, 0), (-1, 0, 0), (1.0, 0.5, 0.0), (1, 2), (1, 2, 3, 4)])
def test_numbers_that_are_no_color_are_named(color):
    with pytest.raises(RehueError, match="three whole numbers from 0 to 255"):
        parse("swaps", {"red": color})


def test_colors_go_by_their_names_in_css():
    expected = ("#008000", "#663399"), ("#8b0000", "#87cefa")
    assert parse("swaps", ["green=RebeccaPurple", "dark red=light-sky-blue"]) == expected


@pytest.mark.parametrize(
    ("entries", "named"),
    [
        (["red=blue", "green"], "'green' is not FROM=TO"),
        (["red="], "'red=' is not"),
        (["red=blue=gold"], "'red=blue=gold' is not"),
        (["red=blurple"], "in 'red=blurple', 'blurple' is no color"),
        (["#d73a4=blue"], "in '#d73a4=blue', '#d73a4' is no color"),
        (["red=blue", "#F00=gold"], "'red=blue' and '#F00=gold' both"),
        ([f"#{n:06}=red" for n in range(MAX_SWAPS + 1)], "'#000016=red' is one too many. There can be at most 16"),
    ],
)
def test_a_wrong_swap_is_named(entries, named):
    flags = [word for entry in entries for word in ("--swap", entry)]
    assert named in rehue("convert", make_picture("in.png"), "out.png", *flags, expect=2).stderr


def test_swaps_come_from_the_file_unless_flags_give_others(settings_path):
    settings_path.write_text('method = "none"\nswaps = ["#c83c32=gold"]\n')
    red, green, gold, navy = rgb("#c83c32", "#468c32", "gold", "navy")
    for before, after, expected in (
        ([], [], [gold, green]),
        ([], ["--swap", "none"], [red, green]),
        ([], ["--swap", "468c32=navy"], [red, navy]),
        (["--swap", "468c32=gold"], ["--swap", "c83c32=navy"], [navy, gold]),
    ):
        rehue(*before, "convert", make_picture("in.png"), "out.png", "--overwrite", *after)
        assert worst(patch_colors(read("out.png"))[0, :2], expected) == 0


def test_the_first_format_opens_whole(settings_path):
    """Later releases must keep passing this, with the text unchanged."""
    settings_path.write_text(
        'type = "tritan"\nseverity = 0.65\nmethod = "pca"\nstrength = 0.5\nas-seen = true\nmodel = "vienot"\n'
        "exaggerate = true\nmirror = true\n"
    )
    assert load() == (Settings("tritan", 0.65, "pca", 0.5, True, "vienot", True, True), [])


def test_the_second_release_s_keys_open_whole(settings_path):
    """Later releases must keep passing this too."""
    settings_path.write_text(
        'patterns = true\nswaps = ["#d73a49=#0050ff"]\n[keys]\ntoggle = "Ctrl+Shift+F9"\nquit = "off"\n'
        'names = "Win+N"\nhighlight = "F2"\npatterns = "Alt+Cmd+1"\nswap = "ctrl+w"\n'
    )
    assert load() == (Settings(patterns=True, swaps=(("#d73a49", "#0050ff"),)), [])
    keys = [" ".join(map(str, chords)) for chords in settings_file.load_keys().values()]
    assert keys == ["Ctrl+Shift+F9", "", "Super+N", "F2", "Alt+Super+1", "Ctrl+W"]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_file_is_read_and_written_as_it_was_saved(settings_path, encoding, newline):
    settings_path.write_text(TEXT, encoding, newline=newline)
    assert load()[0] == Settings(type="protan", severity=0.6)
    settings_file.save({"type": "tritan", "as_seen": True})
    expected = TEXT.replace("Protan", "tritan") + "as-seen = true\n"
    assert settings_path.read_bytes().decode(encoding) == expected.replace("\n", newline)


def test_a_new_key_stays_out_of_the_user_s_tables(settings_path):
    settings_path.write_text("Severity = 0.2\n[notes]\nwhen = 2026\n")
    settings_file.save({"type": "protan", "severity": 0.4})
    assert load()[0] == Settings(type="protan", severity=0.4)


def test_a_misspelled_key_is_warned_about(settings_path):
    settings_path.write_text("severty = 0.2\n")
    settings, [warning] = load()
    assert settings == Settings() and "'severty'" in warning and "Did you mean severity?" in warning


@pytest.mark.parametrize(
    "content", [b"type = protan", b'type = "purple"', b"severity = 60", codecs.BOM_UTF16_LE + b"t"]
)
def test_a_broken_file_is_named_and_never_overwritten(settings_path, content):
    settings_path.write_bytes(content)
    with pytest.raises(RehueError, match=str(settings_path)):
        settings_file.save({"severity": 0.5})
    assert [path.read_bytes() for path in settings_path.parent.iterdir()] == [content]


def test_a_linked_file_stays_linked(settings_path):
    Path("dotfile").write_text("")
    settings_path.symlink_to(Path("dotfile").absolute())
    settings_file.save({"mirror": True})
    assert settings_path.is_symlink() and Path("dotfile").read_text() == "mirror = true\n"


def test_flags_beat_the_file_which_beats_defaults(settings_path):
    settings_path.write_text('type = "protan"\nseverity = 0.3\nmethod = "simulate"\n')
    rehue("--type", "tritan", "convert", make_picture("in.png"), "out.png", "--severity", "70%")
    assert worst(read("out.png"), seen(patches(), "tritan", 0.7)) <= 1


def test_a_wrong_value_names_the_file_the_key_and_what_is_allowed(settings_path):
    settings_path.write_text("severity = 3\n")
    message = rehue("convert", make_picture("in.png"), "out.png", expect=2).stderr
    assert all(part in message for part in (str(settings_path), "severity", "0 to 1"))
