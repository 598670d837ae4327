import os
from pathlib import Path

import pytest

from rehue.cli import app
from rehue.formats.video.encoding import Request
from rehue.jobs.convert import Canceled, Converter
from rehue.jobs.folders import convert_into
from rehue.pipeline import Pipeline
from rehue.settings import Settings
from support.files import encoded, flat, heic, jpeg, png, write
from support.programs import frames, make_video, rehue
from support.scenes import pan, photo


@pytest.fixture(autouse=True)
def folder():
    Path("in").mkdir()


def outputs():
    return {path.name for path in Path("out").iterdir()}


def convert(expect=0):
    return rehue("convert", "in", "out", "--method", "none", expect=expect).stderr


def test_files_go_by_their_content_and_the_rest_are_counted():
    for name, data in {"a.jfif": jpeg(), "b": png(), "c.HEIC": heic(flat()), "d.mp4": jpeg()}.items():
        write(f"in/{name}", data)
    for name, data in {"e.pdf": encoded("PDF"), "f.pdf": b"", "g.NEF": encoded("TIFF")}.items():
        write(f"in/{name}", data)
    make_video("in/h.lrv", "-f mp4")
    make_video("in/h.mod", "-f vob", rate=25)
    make_video("in/i.m4a", "-f lavfi -i sine=d=0.1 -vn")
    said = convert()
    assert "6 converted" in said and "4 passed over, which Rehue does not read (2 .pdf, 1 .nef, 1 .m4a)" in said
    assert outputs() == {"a.jfif", "b.png", "c.HEIC.jpg", "d.mp4.jpg", "h.lrv.mp4", "h.mod.mp4"}


def test_whatever_is_passed_over_is_named():
    Path("elsewhere").mkdir()
    Path("in/link").symlink_to("../elsewhere")
    for name, data in {"._a.png": b"attributes", "b.txt": b"notes", "c.pdf": encoded("PDF"), "d": b""}.items():
        write(f"in/{name}", data)
    said = convert()
    for words in ("._a.png: macOS", "b.txt: no video", "c.pdf: a PDF", "d: empty", "link: a link to a folder"):
        assert f"Passed over in{os.sep}{words}" in said


@pytest.mark.parametrize("debug", [False, True])
def test_a_bug_is_called_one_and_debug_shows_where(monkeypatch, capsys, debug):
    monkeypatch.setattr("rehue.formats.picture.png._AncillaryChunks.finish", lambda _: None + 1)
    monkeypatch.setattr("sys.argv", words := ["rehue", "convert", "in", "out", "--method=none"] + ["--debug"] * debug)
    write("in/a.png", png())
    write("in/b.jpg", jpeg())
    assert app(words[1:], standalone_mode=False) == 1
    said = capsys.readouterr().err
    assert "a.png: Unexpected TypeError" in said and "damaged" not in said and outputs() == {"b.jpg"}
    assert ("Traceback" in said and "png.py" in said) == debug


def test_part_of_a_video_never_passes_for_the_whole():
    whole = make_video("whole.mkv", "-g 5", pan(photo("motorcycle"), 20)).read_bytes()
    write("in/a.mkv", whole[: len(whole) // 2])
    for _ in range(2):
        assert "a.rehue-partial.mkv" in convert(expect=1) and outputs() == {"a.rehue-partial.mkv"}
    assert 0 < len(frames("out/a.rehue-partial.mkv")) < 20
    write("in/a.mkv", whole)
    assert "1 converted" in convert() and outputs() == {"a.mkv"}


@pytest.mark.parametrize("second", ["b.png", "b.mp4"])
def test_cancelling_keeps_what_is_done_and_leaves_nothing_else(gpu, second):
    def progress_for(path):
        def progress(done, expected):
            if path.name == second:
                raise Canceled

        return progress

    for name in ("a.png", second, "c.png"):
        make_video(f"in/{name}", pictures=[flat()])
    converter = Converter(Pipeline(gpu, Settings(method="none")), Request(), False, print, progress_for)
    with pytest.raises(Canceled):
        convert_into(converter, [Path("in")], Path("out"))
    assert outputs() == {"a.png"}
    assert "2 converted, 1 skipped" in convert()
