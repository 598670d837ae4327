"""Write constraints.txt, from the versions that are installed beside this Python.

python scripts/pin_versions.py

Where such a version has no wheel, or is not for this system, the newest that has one is taken. One resolution for all
systems (uv's --universal) would pin versions that some of them must compile.
"""

import sys
import tempfile
from collections import defaultdict
from importlib import metadata
from itertools import groupby
from pathlib import Path

from packaging.version import Version

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from support.systems import CHECKOUT, resolve

SYSTEMS = {"linux": "x86_64-manylinux_2_34", "win32": "x86_64-pc-windows-msvc", "darwin": "aarch64-apple-darwin"}
PYTHONS = "3.11", "3.12", "3.13", "3.14"
HEADER = "# What ./run and ./run-tests install. scripts/pin_versions.py writes this file.\n"

Pins = dict[str, str]


def pins_for(system: str, python: str, preferred: Pins) -> Pins:
    target = "--python-platform", SYSTEMS[system], "--python-version", python
    with tempfile.TemporaryDirectory() as folder:
        (earlier := Path(folder, "pins.txt")).write_text("".join(f"{a}=={b}\n" for a, b in preferred.items()))
        # uv keeps what it can of an earlier output. xcffib has no wheel, and needs no compiler.
        lines = resolve(target, "--all-extras", "--no-binary", "xcffib", "--output-file", earlier)
    return dict(line.split("==") for line in lines.split())


def matched_pins_for(system: str, python: str, preferred: Pins) -> Pins:
    """PyObjC's parts are built for one another, though each allows a newer core."""
    pins = pins_for(system, python, preferred)
    if parts := [name for name in pins if name.startswith("pyobjc")]:
        return pins_for(system, python, pins | dict.fromkeys(parts, min(map(pins.get, parts), key=Version)))
    return pins


def markers_for(targets: set[tuple[str, str]]) -> list[str]:
    """One for each run of Pythons that have the pin on the same systems."""
    markers = []
    for systems, run in groupby(PYTHONS, lambda python: [each for each in SYSTEMS if (each, python) in targets]):
        pythons = list(run)
        terms = [f"python_version >= '{pythons[0]}'"] * (pythons[0] != PYTHONS[0])
        terms.append(f"python_version <= '{pythons[-1]}'")
        if len(systems) == 1:
            terms.append(f"sys_platform == '{systems[0]}'")
        else:
            terms += [f"sys_platform != '{each}'" for each in SYSTEMS if each not in systems]
        markers += [" and ".join(terms)] * bool(systems)
    return markers


def main() -> None:
    installed = {each.name: each.version for each in metadata.distributions()}
    targets = defaultdict(set)
    for system in SYSTEMS:
        for python in PYTHONS:
            for pin in matched_pins_for(system, python, installed).items():
                targets[pin].add((system, python))
    lines = [f"{'=='.join(pin)} ; {marker}\n" for pin in sorted(targets) for marker in markers_for(targets[pin])]
    (CHECKOUT / "constraints.txt").write_text(HEADER + "".join(lines))


if __name__ == "__main__":
    main()
