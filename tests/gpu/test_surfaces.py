"""What only a real GPU would notice: the download that does not wait, and constants in strict GLSL."""

import subprocess
from pathlib import Path

import numpy as np
import pytest

from rehue.color.ycbcr import srgb_from_ycbcr
from rehue.frames import RgbFrame, YuvFrame
from rehue.gpu import shaders
from rehue.gpu.headless import headless
from rehue.gpu.surfaces import Surface
from rehue.methods.table import TableMethod
from rehue.pipeline import Pipeline
from rehue.settings import Settings


def noise(kind, seed):
    def codes(*shape):
        return np.random.default_rng(seed).integers(256, size=shape, dtype=np.uint8)

    if kind == "rgb":
        return RgbFrame(codes(6, 10, 4))
    return YuvFrame((codes(6, 12), codes(3, 6), codes(3, 6)), (12, 6), srgb_from_ycbcr("bt709", False, 8))


@pytest.mark.parametrize("kind", ["rgb", "planes"])
def test_a_real_gpus_late_download_equals_the_direct_one(kind):
    def results(gpu):
        pipeline, rooms = Pipeline(gpu, Settings(method="fixed")), [noise(kind, 9) for _ in range(3)]
        for wait in [pipeline.submit(noise(kind, seed), 0, room) for seed, room in enumerate(rooms)]:
            wait()
        return np.array([np.concatenate(room.planes, axis=None) for room in rooms])

    with headless() as gpu:
        gpu.renderer = "llvmpipe"
        direct = results(gpu)
        gpu.renderer = "Some graphics card"
        assert np.array_equal(results(gpu), direct) and len(np.unique(direct, axis=0)) == 3


def test_the_reference_compiler_accepts_uniforms_made_constant(gpu):
    constants = {**Surface.create(gpu, noise("planes", 0)).constants, **TableMethod.constants}
    text = shaders.load("apply_yuv.frag", {"method": TableMethod.shader}).specialized(constants).text
    assert all(f" {name} = " in text for name in constants)
    Path("shader.frag").write_text(text, "ascii")
    subprocess.run(["glslangValidator", "shader.frag"], check=True)


def test_a_video_of_a_new_size_compiles_no_new_program(gpu, monkeypatch):
    """Programs are never freed, and a folder may hold any number of sizes."""
    pipeline, frame = Pipeline(gpu, Settings(method="fixed")), noise("planes", 0)
    pipeline.submit(frame, 0, whole := noise("planes", 1))()
    monkeypatch.delattr(shaders, "load")

    def upper_part(frame):
        return YuvFrame(tuple(plane[: len(plane) // 3] for plane in frame.planes), (12, 2), frame.srgb_from_ycbcr)

    pipeline.submit(upper_part(frame), 0, part := upper_part(noise("planes", 2)))()
    assert all(map(np.array_equal, part.planes, upper_part(whole).planes))
