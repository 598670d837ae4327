"""Time Rehue beside what a user could pick instead. Runs are interleaved, and the ratios are what count.

    pip install daltonize "setuptools<81"
    python benchmarks/speed.py VIDEO

VIDEO is scaled to 1080p first. It needs the ffmpeg command, and Linux or macOS for the memory figures.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from peers import daltonize_package, daltonlens_package
from rehue.catalog import METHODS
from rehue.gpu.device import Pass
from rehue.gpu.headless import headless
from rehue.gpu.shaders import ShaderSource
from rehue.jobs.bench import SIZES, moving_frames
from rehue.pipeline import Pipeline
from rehue.settings import Settings
from tables import print_markdown

REHUE = Path(sys.executable).with_name("rehue")
FFMPEG = ["ffmpeg", "-v", "error", "-y"]
X264 = ["-c:v", "libx264", "-preset", "veryfast", "-crf", "18", "-pix_fmt", "yuv420p"]
ROUNDS, FRAME_ROUNDS = 5, 25
CLIP_FRAMES = 264
COPY = """#version 330
uniform sampler2D source; in vec2 uv; out vec4 color; void main() { color = texture(source, uv); }"""


def run(*command):
    """Seconds, and peak megabytes."""
    began = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, stderr=subprocess.DEVNULL).pid, 0)
    if status:
        sys.exit(f"This failed: {command}")
    return time.perf_counter() - began, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def convert(source, *flags, target="out.mp4"):
    return REHUE, "convert", source, target, "--overwrite", "--preset", "veryfast", "--crf", "18", *flags


def whole_commands(video):
    looped = "-stream_loop", "-1", "-i", f"file:{video}"
    run(*FFMPEG, *looped, "-an", "-vf", "scale=1920:1080", "-frames:v", str(CLIP_FRAMES), *X264, "in.mp4")
    run(*FFMPEG, "-stream_loop", "9", "-i", "in.mp4", "-c", "copy", "long.mp4")
    run(*FFMPEG, "-i", "in.mp4", "-frames:v", "1", "in.png")
    run(REHUE, "lut", "fixed.cube", "--method", "fixed")
    commands = {
        "ffmpeg lut3d": (*FFMPEG, "-i", "in.mp4", "-vf", "lut3d=fixed.cube", *X264, "out.mp4"),
        "ffmpeg, no filter": (*FFMPEG, "-i", "in.mp4", *X264, "out.mp4"),
        "rehue adaptive, bold": convert("in.mp4"),
        "rehue adaptive, natural": convert("in.mp4", "--severity", "0.6"),
        **{f"rehue {method}": convert("in.mp4", "--method", method) for method in ("fixed", "pca", "gradient")},
        "rehue, one picture": convert("in.png", target="out.png"),
    }
    rounds = [{name: run(*command) for name, command in commands.items()} for _ in range(ROUNDS)]
    seconds, peaks = (
        {name: statistics.median(each[name][field] for each in rounds) for name in commands} for field in (0, 1)
    )
    rows = [
        (name, f"{each:.1f}", f"{each / seconds['ffmpeg lut3d']:.2f}", f"{peaks[name]:.0f}")
        for name, each in seconds.items()
    ]
    print_markdown((f"{CLIP_FRAMES} frames at 1080p", "seconds", "over lut3d", "peak MB"), rows)
    peak = run(*convert("long.mp4"))[1]
    print(f"Ten times as long: {peak:.0f} MB, {peak / peaks['rehue adaptive, bold']:.2f} times the short clip's\n")


def copy_pass(gpu, size):
    source, target = (gpu.texture(size, 4, "uint8") for _ in range(2))
    shader, framebuffer = Pass(gpu.context, ShaderSource(COPY, [])), gpu.context.framebuffer(target)

    def job(frame, _, result):
        source.write(frame.pixels)
        shader.draw(framebuffer, {"source": source})
        framebuffer.read_into(result.pixels, components=4)

    return job


def single_frames():
    frames = {label: moving_frames(SIZES[label]) for label in ("1080p", "4K")}
    times = {}

    def timed(key, job, *arguments):
        began = time.perf_counter()
        job(*arguments)
        times.setdefault(key, []).append(1000 * (time.perf_counter() - began))

    with headless() as gpu:
        jobs = {("plain copy", label): copy_pass(gpu, SIZES[label]) for label in frames}
        jobs |= {(name, label): Pipeline(gpu, Settings(method=name)).recolor for name in METHODS for label in frames}
        results = {label: each[0].blank() for label, each in frames.items()}
        for index in range(FRAME_ROUNDS):
            for (name, label), job in jobs.items():
                timed((name, label), job, frames[label][index % len(frames[label])], index / 30, results[label])
            if index % 10 == 0:
                rgb = frames["1080p"][0].channels(3)
                timed(("daltonlens", "1080p"), daltonlens_package, rgb)
                timed(("daltonize package", "1080p"), daltonize_package, rgb)
    median = {key: statistics.median(each) for key, each in times.items()}

    def row_for(name):
        ms = median[name, "1080p"]
        growth = f"{median[name, '4K'] / ms:.1f}" if (name, "4K") in median else ""
        return name, f"{ms:.1f}", f"{ms / median['plain copy', '1080p']:.1f}", growth

    rows = [row_for(name) for name, label in median if label == "1080p"]
    print_markdown(("a 1080p frame, upload to read-back", "ms", "over copy", "4K over 1080p"), rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("video", type=Path)
    source = parser.parse_args().video.resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["XDG_CONFIG_HOME"] = folder
        whole_commands(source)
    single_frames()
