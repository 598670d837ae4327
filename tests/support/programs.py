"""Runs Rehue's command line, and reads what it wrote with FFmpeg's own programs."""

import json
import re
import subprocess
import sys
import tempfile
import time
from functools import lru_cache
from pathlib import Path

import numpy as np
from PIL import Image

from rehue import log
from support import forked, scenes

REHUE = Path(sys.executable).with_name("rehue")
PATIENCE = 240


def rehue(*arguments, expect=0, **options):
    """With options for `subprocess.run`, it is the installed program that runs, from its very start."""
    words = list(map(str, arguments))
    if options:
        result = subprocess.run([REHUE, *words], capture_output=True, text=True, timeout=PATIENCE, **options)
    else:
        result = forked.run(words, PATIENCE)
    assert result.returncode == expect, result.stderr
    assert "Traceback" not in result.stderr and "Unexpected" not in result.stderr, result.stderr
    return result


def logged():
    return "".join(path.read_text("utf-8") for path in sorted(log.folder().glob("*.log")))


def _output_of(*command, feed=b""):
    result = subprocess.run(command, input=feed, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()
    return result.stdout


def ffmpeg(words, *more, feed=b""):
    return _output_of("ffmpeg", "-v", "error", "-y", *words.split(), *map(str, more), feed=feed)


@lru_cache(16)
def _reading(program, path, content, *options):
    """FFmpeg's programs are slow to start, so they are not asked twice about the same content."""
    return _output_of(program, "-v", "error", "-i", f"file:{path}", *options)


def probe(path, *more):
    options = "-of", "json", "-show_streams", "-show_format", "-show_chapters", *more
    return json.loads(_reading("ffprobe", path, Path(path).read_bytes(), *options))


def streams(path, kind):
    return [stream for stream in probe(path)["streams"] if stream["codec_type"] == kind]


def timestamps(path, stream="v:0"):
    frames = probe(path, "-select_streams", stream, "-show_entries", "frame=best_effort_timestamp_time")["frames"]
    return np.array([float(stamp) for frame in frames if (stamp := frame.get("best_effort_timestamp_time"))])


def frames(path, filters="null"):
    """Every frame as a player shows it: upright, and by its own color tags."""
    output = "-sws_flags accurate_rnd+full_chroma_int -fps_mode passthrough -f image2pipe -c:v ppm -pix_fmt rgb24 -"
    pictures = _reading("ffmpeg", path, Path(path).read_bytes(), "-vf", filters, *output.split())
    header = re.match(rb"P6\n(\d+) (\d+)\n255\n", pictures)
    width, height = map(int, header.groups())
    rows = np.frombuffer(pictures, np.uint8).reshape(-1, header.end() + 3 * width * height)
    return rows[:, header.end() :].reshape(-1, height, width, 3)


def make_video(name, options="", pictures=None, rate=10):
    pictures = np.array([scenes.patches()] * 4 if pictures is None else pictures)
    height, width = pictures.shape[1:3]
    words = f"-f rawvideo -pix_fmt rgb24 -s {width}x{height} -r {rate} -i - {options}"
    other_inputs = (Path(word).read_bytes() for word in options.split() if Path(word).is_file())
    Path(name).write_bytes(_video(Path(name).suffix, words, pictures.tobytes(), *other_inputs))
    return Path(name)


@lru_cache(16)
def _video(suffix, words, feed, *other_inputs):
    """Many tests start from the same one."""
    with tempfile.TemporaryDirectory() as folder:
        ffmpeg(words, path := Path(folder, f"video{suffix}"), feed=feed)
        return path.read_bytes()


def make_picture(name, pixels=None, **options):
    Image.fromarray(scenes.patches() if pixels is None else pixels).save(name, **options)
    return Path(name)


def read(path, mode="RGB"):
    with Image.open(path) as image:
        return np.asarray(image.convert(mode))


def eventually(condition, seconds=120, pause=0.05):
    """Wait until the condition gives something true, and return that."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(pause)
    return result
