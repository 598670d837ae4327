"""Every shader is strict GLSL 3.30 core, and agrees with its CPU twin."""

import itertools
import re
import subprocess
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

from rehue import Recolorer, RehueError
from rehue.color.wide import Transfer, srgb_from_wide
from rehue.frames import RgbFrame
from rehue.gpu import shaders
from rehue.gpu.device import Pass
from rehue.pipeline import Pipeline, warm_up
from rehue.settings import Settings
from support import charts
from support.programs import make_picture, read
from support.scenes import patches, photo
from support.viewer import delta_e00, seen, worst

ROOT = Path(files("rehue.shaders"))
SLOTS = {"source": "source/*.glsl", "method": "methods/*.glsl"}
STEPS = "fringes", "swaps", "patterns", "finish"
CUBE = np.stack(np.meshgrid(*[np.r_[0:12, 12:256:9]] * 3), axis=-1).reshape(200, -1, 3).astype(np.uint8)


def names(pattern):
    return [path.relative_to(ROOT).as_posix() for path in sorted(ROOT.glob(pattern))]


def test_the_reference_compiler_accepts_every_shader():
    fillings = [dict(zip(SLOTS, each, strict=True)) for each in itertools.product(*map(names, SLOTS.values()))]
    fillings += [each | {"finish": "lib/finish.glsl"} for each in fillings]
    fillings += [each | {step: f"lib/{step}.glsl" for step in STEPS} for each in fillings]
    programs = {(name, shaders.load(name, slots).text) for name in names("**/*.frag") for slots in fillings}
    Path("shared.vert").write_text(shaders.load("fullscreen.vert", {}).text)
    assert len(programs) > 40
    for name, text in programs:
        Path("shader.frag").write_text(text, "ascii")
        result = subprocess.run(
            ["glslangValidator", "-l", "shared.vert", "shader.frag"], capture_output=True, text=True
        )
        assert result.returncode == 0 and "WARNING" not in result.stdout, name + result.stdout


def test_no_pass_relies_on_the_driver_dropping_an_unused_uniform(gpu, monkeypatch):
    create, draw, declared = Pass.__init__, Pass.draw, {}

    def noting_create(self, context, fragment):
        declared[self] = set(re.findall(r"^uniform \w+ (\w+)[;[]", fragment.text, re.MULTILINE))
        create(self, context, fragment)

    def checking_draw(self, framebuffer, uniforms, *boxes):
        assert not declared[self] - set(uniforms)
        draw(self, framebuffer, uniforms, *boxes)

    monkeypatch.setattr(Pass, "__init__", noting_create)
    monkeypatch.setattr(Pass, "draw", checking_draw)
    warm_up(gpu)
    Pipeline(gpu, Settings().changed(patterns=True, swaps="red=blue")).recolor(RgbFrame.from_channels(patches()))
    assert len(declared) > 20 and all(declared.values())


def test_an_error_points_at_its_own_line(gpu):
    source = shaders.load("ui/highlight.frag", {})
    line = (ROOT / "ui/highlight.frag").read_text().splitlines().index("out vec4 color;") + 1
    with pytest.raises(RehueError, match=rf"(?s)highlight\.frag.*0:{line}\("):
        Pass(gpu.context, source._replace(text=source.text.replace("out vec4 color;", "out nonsense color;")))


@pytest.mark.parametrize("model", ["machado", "brettel", "vienot"])
@pytest.mark.parametrize("type", ["protan", "deutan", "tritan"])
def test_simulation_agrees_with_daltonlens_all_over_the_cube(model, type):
    for severity in (0.3, 0.7, 1.0):
        ours = Recolorer(method="simulate", model=model, type=type, severity=severity).recolor(CUBE)
        error = np.abs(ours - seen(CUBE, type, severity, model))
        assert error.max() <= 1 and error.mean() <= 0.3


@pytest.mark.parametrize("transfer", [Transfer.coded(*codes) for codes in ((9, 1), (9, 16), (9, 18), (11, 17))])
def test_tone_mapping_is_the_same_on_both_processors(gpu, transfer):
    frame = RgbFrame(RgbFrame.from_channels(CUBE * np.uint16(257)).pixels, wide=transfer)
    result = Pipeline(gpu, Settings(method="none")).recolor(frame)
    assert worst(result.channels(3) / 257, 255 * srgb_from_wide(CUBE / 255, transfer)) < 0.5


def test_the_default_still_gives_its_golden_picture():
    """In both styles. If a change is meant, look at `golden.png` in the test's folder, and copy it over the old one."""
    parts = charts.chart(charts.PALETTES["office"], "areas"), charts.heat_map(charts.SCALES["red to green"])
    scene = np.hstack([*(each[::2, ::2] for each in parts), photo("coffee")[:360:2, 100:500:2]])
    result = np.vstack([Recolorer(severity=severity).recolor(scene) for severity in (1, 0.6)])
    make_picture("golden.png", result)
    # The fit's rounding differs between processors, so single codes may.
    differences = delta_e00(result, read(Path(__file__).with_name("golden") / "default.png"))
    assert differences.mean() < 0.4 and np.percentile(differences, 99) < 2


def test_the_methods_still_give_the_golden_picture():
    """If a change is meant, look at `golden.png` in the test's folder, and copy it over the old one."""
    scene = np.vstack([photo("astronaut")[::4, ::4], patches(128, 32)])
    methods = "fixed", "pca", "gradient", "lightness", "confusion", "daltonize", "simulate"
    result = np.hstack([Recolorer(method=method).recolor(scene) for method in methods])
    make_picture("golden.png", result)
    assert worst(result, read(Path(__file__).with_name("golden") / "methods.png")) <= 3
