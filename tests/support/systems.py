"""What the tests of other systems share: a cache that outlives the checkout, and this machine's package manager."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

CHECKOUT = Path(__file__).parents[2]
ENVIRONMENT = dict(os.environ)
"""The developer's, with the real home and its settings for pip. Tests get a private one."""
OLDEST_MACOS = "14.0"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "rehue-tests"


def run(*command, env=ENVIRONMENT, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, env=env, **options)
    assert result.returncode == 0, f"{command}\n{result.stdout}{result.stderr}"
    return result.stdout


@contextmanager
def locked(name):
    """Against the other workers, and other checkouts."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def install_system(*entries):
    """Each is "command:Debian packages:Fedora packages:Arch packages", as in scripts/setup.sh."""
    with locked("package-manager"):
        run("bash", "-c", 'source scripts/setup.sh && install_system "$@"', "bash", *entries, cwd=CHECKOUT)


def cached(name, recipe, build):
    """A folder that `build(folder)` has filled. It is built anew when the text `recipe` changes."""
    folder = CACHE / name
    stamp, digest = folder / ".built", hashlib.sha256(recipe.encode()).hexdigest()
    with locked(name):
        if not (stamp.exists() and stamp.read_text() == digest):
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            build(folder)
            stamp.write_text(digest)
    return folder


def uv(*words, **options):
    """Unlike pip, it resolves for another system by that system's markers."""
    return run(
        sys.executable, "-m", "uv", *words, env=ENVIRONMENT | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}, **options
    )


def build_wheel(folder):
    """From a copy, since setuptools would take stale files from the checkout's build/ folder."""
    litter = shutil.ignore_patterns(".*", "*.egg-info", "build", "dist", "__pycache__")
    uv("build", "--wheel", "--out-dir", folder, shutil.copytree(CHECKOUT, folder / "source", ignore=litter))
    return next(folder.glob("*.whl"))


def resolve(target, *options):
    """Rehue's dependencies as pins, from wheels alone. `target` names a system and a Python, as uv takes them."""
    plainly = "--no-header", "--no-annotate", "--only-binary", ":all:"
    return uv("pip", "compile", *target, *plainly, *options, CHECKOUT / "pyproject.toml")


def packages(name, target, *options):
    """A cached folder with what `resolve` finds."""
    pins = resolve(target, *options)
    return cached(name, pins, lambda folder: uv("pip", "install", *target, "--target", folder, "-r", "-", input=pins))
