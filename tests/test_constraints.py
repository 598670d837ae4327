import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

CHECKOUT = Path(__file__).parents[1]


@pytest.mark.parametrize("python", ["3.11", "3.14"])
@pytest.mark.parametrize("system", ["linux", "win32", "darwin"])
def test_each_dependency_has_one_pin_within_its_range(system, python):
    def in_force(lines):
        environment = {"sys_platform": system, "python_version": python}
        return [each for each in map(Requirement, lines) if not each.marker or each.marker.evaluate(environment)]

    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = in_force((CHECKOUT / "constraints.txt").read_text().splitlines()[1:])
    for wanted in in_force(project["dependencies"] + project["optional-dependencies"]["dev"]):
        versions = [each.version for pin in pins if pin.name == wanted.name.lower() for each in pin.specifier]
        assert len(versions) == 1 and versions[0] in wanted.specifier, f"{wanted}: run scripts/pin_versions.py"
