"""Builds dist/Rehue-VERSION-windows.zip, which runs without Python.

Run it with python.org's Python for Windows, in a new virtual environment: `pip install . pyinstaller`, then
`python scripts/build_windows.py [FOLDER]`. Whatever else is in that environment has its license shipped too.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path

import rehue
from rehue.desktop.icon import FILE_SIDE, icon

SPEC = """
from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules, copy_metadata

data = collect_data_files("rehue") + copy_metadata("rehue")
data += collect_data_files("imgui_bundle", includes=["assets/fonts/Roboto/*", "assets/fonts/Font_Awesome_6*"])
libraries = collect_dynamic_libs("imgui_bundle") + collect_dynamic_libs("glfw") + [(each, ".") for each in {runtime!r}]
hidden = {modules!r} + collect_submodules("glcontext") + ["pystray._win32", "_cffi_backend"]
found = Analysis([{main!r}], binaries=libraries, datas=data, hiddenimports=hidden, excludes=["tkinter"])
code = PYZ(found.pure)
programs = [
    EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon={icon!r})
    for name, console in (("Rehue", False), ("rehue-cli", True))
]
COLLECT(*programs, found.binaries, found.datas, name="Rehue")
"""
READ_ME = """Double-click Rehue.exe. For the command line, use rehue-cli.exe.

LICENSES

Rehue's own code is under the MIT license. The licenses folder has the license of each Python package that comes with
it. These parts ask for more:

  x264, x265         GNU GPL 2 or later    https://code.videolan.org/videolan/x264  https://www.x265.org
  FFmpeg, in PyAV    GNU LGPL 3 or later   https://ffmpeg.org
  FFmpeg, in OpenCV  GNU LGPL 2.1          https://github.com/opencv/opencv_3rdparty
  libheif, libde265  GNU LGPL 3            https://github.com/strukturag
  pystray            GNU LGPL 3            https://github.com/moses-palmer/pystray
  python-bidi        GNU LGPL 3            https://github.com/MeirKriheli/python-bidi
  Font Awesome Free  SIL OFL 1.1           https://fontawesome.com/license/free
  msvcp*.dll, msvcr*.dll and vcruntime*.dll are Microsoft's. Its terms are in the folder msvc_runtime.

So this download as a whole is under the GNU GPL, version 3, and comes with no warranty. The texts of the GPL and the
LGPL are COPYING and COPYING.LGPL, in the folder pystray.

PyAV's FFmpeg also brings dav1d, LAME, libiconv, libvpl, libvpx, libwebp, Opus, SVT-AV1, VMAF and zlib, but not their
notices. https://github.com/PyAV-Org/pyav-ffmpeg has its build scripts and patches, and names each library's source.

Using this download asks nothing of you. To pass it on, you must add those notices, offer the source code of Rehue and
of the GPL and LGPL parts, and meet Microsoft's terms, which ask for a Visual Studio license.
"""
LICENSE_NAMES = re.compile("licen[cs]e|copying|notice", re.IGNORECASE)


def freeze(workshop: Path) -> Path:
    package = Path(rehue.__file__).parent
    # Commands and methods are imported by name, which PyInstaller cannot follow.
    modules = [f"rehue.{room}.{file.stem}" for room in ("cli", "methods") for file in (package / room).glob("[!_]*.py")]
    icon(FILE_SIDE).save(picture := workshop / "rehue.ico")
    values = {
        "main": str(shutil.copy(package / "__main__.py", workshop / "start.py")),
        "modules": [*modules, "rehue.assets", "rehue.shaders"],
        "runtime": [str(each) for each in Path(sys.prefix).glob("msvcp140*.dll")],
        "icon": str(picture),
    }
    (workshop / "rehue.spec").write_text(SPEC.format(**values), "utf-8")
    subprocess.run([sys.executable, "-m", "PyInstaller", "--log-level=WARN", "rehue.spec"], cwd=workshop, check=True)
    return workshop / "dist" / "Rehue"


def gather_licenses(folder: Path) -> None:
    for package in metadata.distributions():
        (own := folder / f"{package.name}-{package.version}").mkdir(parents=True, exist_ok=True)
        (own / "METADATA.txt").write_text(package.read_text("METADATA") or "", "utf-8")  # some name theirs only here
        for file in package.files or ():
            if LICENSE_NAMES.search(str(file)) and file.suffix not in (".py", ".pyc"):
                shutil.copy(file.locate(), own / "-".join(file.parts[1:] or file.parts))
    shutil.copy(Path(sys._base_executable).with_name("LICENSE.txt"), folder / "Python.txt")


def main(output: Path) -> None:
    with tempfile.TemporaryDirectory() as workshop:
        gather_licenses(licenses := Path(workshop, "licenses"))
        bundle = freeze(Path(workshop))
        shutil.move(licenses, bundle)
        (bundle / "README.txt").write_text(READ_ME, "utf-8")
        name = output / f"Rehue-{metadata.version('rehue')}-windows"
        print(shutil.make_archive(str(name), "zip", bundle.parent, bundle.name))


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "dist").absolute())
