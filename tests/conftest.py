import os
import re
import sys
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
if "PYTEST_XDIST_WORKER" in os.environ:
    os.environ.setdefault("LP_NUM_THREADS", "0")  # the workers fill the cores, so llvmpipe's threads only cost time

import pytest
from hypothesis import settings

from rehue import log, settings_file
from rehue.gpu.headless import headless

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

SESSION = (
    "DISPLAY", "WAYLAND_DISPLAY", "DBUS_SESSION_BUS_ADDRESS",
    "XDG_SESSION_TYPE", "XDG_RUNTIME_DIR", "XDG_DATA_HOME", "XDG_STATE_HOME", "GTK_THEME",
)  # fmt: skip
NEEDS = {"linux": r"xcffib|fcntl|pty|resource|support\.(desktop|systems)", "win32": "dxcam"}
"""Modules that only one system has."""


def pytest_ignore_collect(collection_path):
    """Leave out the files that could not even be imported here."""
    foreign = "|".join(modules for system, modules in NEEDS.items() if system != sys.platform)
    if collection_path.suffix == ".py" and re.search(
        rf"^(from|import) ({foreign})\b", collection_path.read_text("utf-8"), re.M
    ):
        return True
    return None


def pytest_collection_modifyitems(items):
    """Windows go first, so that other workers have something to compute while these tests wait."""
    items.sort(key=lambda item: "make_desktop" not in item.fixturenames)


@pytest.fixture(scope="session", autouse=True)
def shader_cache(tmp_path_factory):
    """Mesa's would start empty in each test's home. All workers share this one."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    os.environ["MESA_SHADER_CACHE_DIR"] = str(shared / "shader-cache")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """No test sees the developer's settings, folders or display."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("REAL_HOME", str(Path.home()))
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    for name in ("XDG_CONFIG_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, str(home / ".config"))
    for name in SESSION:
        monkeypatch.delenv(name, raising=False)
    assert settings_file.location().is_relative_to(home) and log.folder().is_relative_to(home)
    return home


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def settings_path(home):
    path = settings_file.location()
    path.parent.mkdir(parents=True)
    return path


@pytest.fixture
def gpu():
    with headless() as gpu:
        yield gpu


@pytest.fixture
def make_desktop(monkeypatch):
    if sys.platform != "linux":
        pytest.skip("it takes an X server")
    from support.desktop import Desktop

    desktops = []

    def make(*programs, **options):
        desktops.append(desktop := Desktop(**options))
        monkeypatch.setenv("DISPLAY", desktop.name)
        desktop.start_session(*programs)
        return desktop

    yield make
    for desktop in desktops:
        desktop.close()


@pytest.fixture
def desktop(make_desktop):
    return make_desktop("openbox")
