"""The log: what it holds and leaves out, and that it never gets in the way."""

import re
import subprocess
import sys
from pathlib import Path

from rehue import __version__, log
from support.programs import logged, make_picture, rehue


def python(code, *words):
    program = f"import sys\nfrom rehue import log\nlog.start('1', 'test')\n{code}"
    return subprocess.Popen([sys.executable, "-c", program, *words], stderr=subprocess.PIPE, text=True)


def test_it_holds_starts_notices_and_errors_but_not_the_home_folder(home):
    rehue("lut", "map.cube", "--size", 2)
    rehue("convert", home / "missing.png", "private.png", expect=1)
    text = logged()
    assert f"INFO Rehue {__version__} starts: lut\n" in text and "INFO Wrote map.cube." in text
    assert f"ERROR {Path('~/missing.png')} does not exist" in text
    assert str(home) not in text and "private" not in text and "Traceback" not in text


def test_what_nobody_catches_has_a_traceback_and_no_pixels():
    code = """
import threading, numpy
pixels = numpy.full((2, 2, 3), 217, "uint8")
def in_thread():
    raise ValueError(f"{pixels} {pixels / 1000!r} {pixels.tobytes()} {tuple(pixels[0, 0].tolist())} #{'d9' * 3}")
class Dropped:
    def __del__(self):
        {}["in a finalizer"]
(thread := threading.Thread(target=in_thread)).start()
thread.join()
Dropped()
1 / 0
"""
    said = python(code).communicate()[1]
    errors = log.last_errors(9)
    assert said.count("Traceback") == len(errors) == 3 and all("Traceback" in each for each in errors)
    for entry, words in zip(errors, ("in in_thread", "in a finalizer", "ZeroDivisionError"), strict=True):
        assert words in entry
    assert "217" in said and not re.search("217|d9", errors[0].partition("ERROR")[2])


def test_processes_that_fill_a_file_together_lose_nothing_and_the_log_stays_small():
    def write(count, *names):
        code = f"for number in range({count}): log.info(f'{{sys.argv[1]}}-{{number}} ' + 'x' * 1000)"
        assert not any(each.communicate()[1] for each in [python(code, name) for name in names])

    write(1, "first")
    with (log.folder() / "rehue-1.log").open():  # as in an editor, which on Windows forbids a rename
        write(50, *"abcd")
    assert len(list(log.folder().glob("*.log"))) == 2
    assert len(set(re.findall(r"^\S+ \S+ \d+ INFO (\w+-\d+) x{1000}$", logged(), re.MULTILINE))) == 201
    write(500, "last")
    assert len(logged()) < 260_000 and all(f"last-{number} " in logged() for number in range(400, 500))


def test_a_log_that_cannot_be_written_goes_unnoticed():
    log.folder().parent.mkdir(parents=True, exist_ok=True)
    log.folder().write_text("a file in its place")
    assert len(rehue("convert", make_picture("in.png"), "out.png", "--method=none").stderr.splitlines()) == 1


def test_neither_the_library_nor_help_writes_one():
    code = """
import logging, numpy, rehue
rehue.Recolorer(method="none").recolor(numpy.zeros((4, 4, 3), "uint8"))
assert not logging.getLogger("rehue").hasHandlers()
"""
    subprocess.run([sys.executable, "-c", code], check=True)
    rehue("convert", "--help")
    assert not log.folder().exists()
