"""What a shell makes of `*.png`."""

import os
from pathlib import Path

import pytest

from support.files import flat, heic, png, write
from support.programs import make_video, read, rehue


def convert(words, expect=0):
    return rehue("convert", *words.split(), "--method", "none", expect=expect).stderr


def files_in(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()
    }


@pytest.fixture(autouse=True)
def pictures():
    for red, name in enumerate("abc"):
        write(f"{name}.png", png(color=(red, 0, 0)))


@pytest.mark.parametrize("target", ["new/deep/", "new", "old"])
def test_several_files_go_into_a_folder(target):
    Path("old").mkdir()
    assert "3 converted" in convert(f"a.png b.png c.png {target}")
    assert [read(Path(target, f"{name}.png"))[0, 0, 0] for name in "abc"] == [0, 1, 2]


def test_one_file_goes_into_a_folder_under_a_name_that_can_be_written():
    write("d.heic", heic(flat()))
    convert("a.png out/")
    convert("d.heic out")
    assert files_in("out").keys() == {"a.png", "d.heic.jpg"}
    assert "already exists" in convert("a.png out/", expect=1)


def test_everything_in_a_folder_twice():
    Path("clips").mkdir()
    make_video("clips/d.mp4")
    write("notes.txt", b"Dear reader")
    assert "Passed over notes.txt" in convert("a.png clips notes.txt out/")
    said = convert("a.png b.png clips notes.txt out out/")
    assert "1 converted, 2 skipped" in said and f"a.png, clips{os.sep}d.mp4" in said
    assert files_in("out").keys() == {"a.png", "b.png", "clips/d.mp4"}


@pytest.mark.parametrize(
    ("words", "named", "code"),
    [
        ("a.png", "out/", 2),
        ("a.png b.png", "such as out/.\n--overwrite would replace b.png with a recolored copy of a.png", 1),
        ("a.png b.png c.png --overwrite", "need a folder", 2),
        ("a.png b.png new.png", "need a folder", 2),
        ("a.png b.png c.png/", "is a file", 2),
        ("a.png . --overwrite", "input itself", 1),
        ("a.png b.png . --overwrite", "its own output", 1),
        ("a.png b.png .", "2 failed", 1),
        ("gone.png out/", "does not exist", 1),
    ],
)
def test_no_original_is_replaced(words, named, code):
    before = files_in(".")
    assert named in convert(words, code) and files_in(".") == before


def test_no_output_replaces_another_or_an_input():
    for folder in ("other", "out"):
        Path(folder).mkdir()
    write("other/a.png", png(color=(9, 0, 0)))
    kept = write("out/b.png", png(color=(8, 0, 0))).read_bytes()
    said = convert("a.png other/a.png b.png out/b.png gone.png out/ --overwrite", expect=1)
    assert "1 converted" in said and "4 failed" in said and "gone.png does not exist" in said
    assert read("out/a.png")[0, 0, 0] == 0 and Path("out/b.png").read_bytes() == kept
