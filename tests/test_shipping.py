"""What a user is handed: the package, by each way to install it, and the examples in its docs."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from rehue import __version__
from support.programs import frames, make_picture, make_video, read
from support.viewer import delta_e

CHECKOUT = Path(__file__).parents[1]


def test_the_python_examples_run_as_pasted():
    def run_first_example(page):
        code = (CHECKOUT / page).read_text().split("```python")[1].split("```")[0]
        return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout

    make_picture("in.png")
    run_first_example("README.md")
    assert delta_e(read("out.png"), read("in.png")).max() > 10
    make_video("in.mp4")
    assert run_first_example("docs/python.md").count("(96, 128, 3)") == 4


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_runs_outside_the_checkout(route):
    def run(*command):
        subprocess.run(command, check=True, capture_output=True, env=os.environ | {"HOME": os.environ["REAL_HOME"]})

    shutil.copytree(CHECKOUT, "copy", ignore=shutil.ignore_patterns(".*", "*.egg-info", "build", "__pycache__"))
    if route == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", "copy")  # pip isolates the other
        [requirement] = Path("dist").glob("*.whl")
    else:
        for words in ("init", "add .", "-c user.name=Test -c user.email=test@example.org commit --no-gpg-sign -m All"):
            run("git", "-C", "copy", *words.split())
        requirement = f"git+{Path('copy').absolute().as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", "site", requirement)
    shutil.rmtree("copy")
    assert Path(f"site/rehue-{__version__}.dist-info").exists()
    for folder, installed in (
        ("app/rehue", "site/rehue"),
        ("shaders", "site/rehue/shaders"),
        ("assets", "site/rehue/assets"),
    ):
        shipped = [path for path in (CHECKOUT / folder).rglob("*.*") if "__pycache__" not in path.parts]
        assert not [path for path in shipped if not (installed / path.relative_to(CHECKOUT / folder)).exists()]
    # With -S, the dependencies are found but the editable install's hook is not.
    paths, source = os.pathsep.join(["site", sysconfig.get_path("purelib")]), make_video("in.mp4")
    [script] = Path("site/bin").glob("rehue*")  # on Windows a program, which Python runs as the zip that it ends in
    for method in ("adaptive", "gradient", "pca"):
        command = [sys.executable, "-S", script, "convert", source, f"{method}.mp4", "--method", method]
        subprocess.run(command, check=True, env=os.environ | {"PYTHONPATH": paths})
        assert len(frames(f"{method}.mp4")) == 4
