import ctypes
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

import rehue
from rehue import Recolorer, RehueError
from rehue.catalog import METHODS
from rehue.frames import RgbFrame
from rehue.pipeline import Pipeline
from rehue.settings import Settings
from support.scenes import GREEN, RED, halves, pan, patches, photo
from support.viewer import delta_e, worst


def test_the_public_surface_is_deliberate():
    assert rehue.__all__ == ["Recolorer", "RehueError", "simulation_matrix"]
    assert [name for name in vars(Recolorer) if not name.startswith("_")] == ["recolor", "reset", "close"]


@pytest.mark.parametrize(
    ("dtype", "scale"), [(np.uint8, 1), (np.uint16, 257), (">u2", 256.9), (np.float32, 1 / 255), (np.float64, 1 / 255)]
)
def test_a_frame_comes_back_in_its_own_shape_and_type(dtype, scale):
    frame = (patches().astype(float) * scale).astype(dtype)[::-1, 1::3]
    frame.flags.writeable = False
    result = Recolorer(method="fixed").recolor(frame)
    assert (result.shape, result.dtype) == (frame.shape, frame.dtype)
    assert worst(result / scale, Recolorer(method="fixed").recolor(patches())[::-1, 1::3]) <= 0.6


def test_a_pil_image_comes_back_as_one():
    recolorer = Recolorer(method="simulate")
    for given, expected in {"RGB": "RGB", "RGBA": "RGBA", "P": "RGB", "LA": "RGBA", "CMYK": "RGB", "1": "RGB"}.items():
        image = Image.fromarray(patches()).convert(given)
        image.info["dpi"] = 144, 144
        result = recolorer.recolor(image)
        assert (result.mode, result.info) == (expected, {"dpi": (144, 144)})
        assert np.array_equal(result, recolorer.recolor(np.asarray(image.convert(expected))))
    assert recolorer.recolor(Image.new("I;16", (1, 1), 0x8080)).getpixel((0, 0)) == (128, 128, 128)


def test_swaps_may_be_numbers():
    result = Recolorer(method="none", swaps={RED: (0, 80, 255)}).recolor(halves(RED, GREEN))
    assert worst(result, halves((0, 80, 255), GREEN)) <= 1


FORKING = """
import multiprocessing, os, sys, numpy, rehue
frame = numpy.full((64, 64, 3), (200, 40, 40), numpy.uint8)
def start():
    global recolorer
    recolorer = rehue.Recolorer(method="simulate")
def work(_=None):
    return recolorer.recolor(frame).tobytes()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
@pytest.mark.parametrize(
    "program",
    [
        """
start(); expected = work(); recolorer.close()
with multiprocessing.get_context("fork").Pool(1, start) as pool:
    print(pool.map(work, [0, 1]) == [expected] * 2)
""",
        """
start(); expected = work()
with recolorer._lock:  # as if another thread were using it
    if not (child := os.fork()):
        sys.exit(work() != expected)
print(os.waitpid(child, 0)[1] == 0 and work() == expected)
""",
        """
import moderngl
own = moderngl.create_context(standalone=True, backend="egl", libgl="libGL.so.1", libegl="libEGL.so.1")
with multiprocessing.get_context("fork").Pool(1, start) as pool:
    print(pool.apply(work) == (start() or work()))
""",
    ],
    ids=["made in a pool", "inherited", "beside the program's own context"],
)
def test_a_forked_child_gets_the_same_result(program):
    with_threads = os.environ | {"LP_NUM_THREADS": "2"}
    words = sys.executable, "-W", "ignore::DeprecationWarning", "-c", FORKING + program
    result = subprocess.run(words, capture_output=True, text=True, timeout=120, env=with_threads)
    assert (result.stdout, result.stderr) == ("True\n", "")


def test_state_is_kept_over_video_time_until_a_reset():
    first, second = halves(RED, GREEN), halves((205, 60, 70), (70, 140, 30))

    def after(*times):
        recolorer = Recolorer(method="pca")
        recolorer.recolor(first, 0)
        return [recolorer.recolor(second, time) for time in times][-1], recolorer

    fresh, (soon, recolorer) = Recolorer(method="pca").recolor(second), after(0.02)
    assert delta_e(soon, fresh).max() > 2
    assert worst(after(0.4)[0], after(0.1, 0.2, 0.3, 0.4)[0]) <= 1
    recolorer.reset()
    assert np.array_equal(recolorer.recolor(second), fresh)


def test_recolorers_share_a_process_and_its_threads():
    recolorers = [Recolorer(method=name) for name in ("pca", "fixed", "gradient")]
    expected = [each.recolor(patches()) for each in recolorers]
    Recolorer().close()
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda each: each.reset() or each.recolor(patches()), recolorers))
    assert np.array_equal(results, expected)


@pytest.mark.skipif(sys.platform != "linux", reason="it asks EGL")
def test_the_caller_s_own_context_stays_current(gpu):
    current = ctypes.CDLL("libEGL.so.1").eglGetCurrentContext
    current.restype = ctypes.c_void_p
    own = current()
    with Recolorer() as recolorer:
        recolorer.recolor(patches())
    assert own and current() == own


def test_a_dropped_recolorer_leaves_no_thread():
    before = set(threading.enumerate())
    Recolorer().recolor(patches())
    assert set(threading.enumerate()) <= before


def test_a_thread_may_outlive_the_main_one():
    work = "threading.main_thread().join() or print(recolorer.recolor(numpy.ones((1, 1, 3))).sum())"
    code = f"import numpy, rehue, threading; recolorer = rehue.Recolorer(); threading.Timer(0, lambda: {work}).start()"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert (result.stdout, result.stderr) == ("3.0\n", "")


@pytest.mark.parametrize(
    ("frame", "named"),
    [
        ([[1]], "numpy.asarray"),
        ("a.png", "Image.open"),
        (Image.new("F", (1, 1)), "Convert it"),
        (np.zeros((4, 4), np.uint8), "dstack"),
        (np.zeros((3, 8, 8), np.uint8), "transpose"),
        (np.zeros((2, 8, 8, 3), np.uint8), "one frame at a time"),
        (np.zeros((0, 4, 3), np.uint8), "one pixel"),
        (np.zeros((4, 4, 3), int), "int64.*astype"),
        (np.full((4, 4, 3), np.nan), "between 0 and 1.*nan_to_num"),
        (np.full((4, 4, 3), 255.0), "between 0 and 1.*/ 255"),
    ],
)
def test_a_bad_frame_is_named(frame, named):
    with pytest.raises(RehueError, match=named):
        Recolorer(method="none").recolor(frame)


def test_bad_settings_and_a_closed_recolorer_are_named():
    with pytest.raises(ValueError, match="protan, deutan, tritan"):
        Recolorer(type="green")
    with Recolorer() as recolorer, pytest.raises(RehueError, match="time"):
        recolorer.recolor(patches(), float("nan"))
    with pytest.raises(RehueError, match="closed"):
        recolorer.recolor(patches())


def test_switching_methods_and_sizes_leaks_no_gl_object(gpu):
    gpu.renderer = "hardware"  # which alone reads back through buffers
    pipeline = Pipeline(gpu, Settings())
    frames = [RgbFrame.from_channels(each) for each in (pan(photo("coffee"), 1)[0], patches())]

    def objects_alive():
        """As the driver counts them."""
        for name in METHODS:
            pipeline.settings = Settings(method=name)
            for frame in frames:
                pipeline.submit(frame, 0, frame.blank())()
        gpu.free_dropped()
        return [sum(bool(getattr(gl, f"glIs{kind}")(name) & 0xFF) for name in range(3000)) for kind in kinds]

    gl, kinds = ctypes.CDLL("libGL.so.1"), ("Texture", "Framebuffer", "Buffer", "Program", "VertexArray")
    first = objects_alive()
    assert all(first) and objects_alive() == first
    assert gpu.context.error == "GL_NO_ERROR"


def test_help_imports_nothing_heavy():
    code = "import sys, atexit; atexit.register(lambda: print(*sys.modules)); from rehue.cli import main; main()"
    loaded = subprocess.run([sys.executable, "-c", code, "--help"], capture_output=True, text=True, check=True).stdout
    assert "Usage: rehue" in loaded
    assert not {"numpy", "av", "cv2", "moderngl", "PIL", "imgui_bundle", "glfw"} & set(loaded.split())


def test_the_viewer_leaves_opencv_to_the_camera():
    code = "import sys, rehue.ui.viewer; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "av" in loaded and "cv2" not in loaded
