import re
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]


def test_the_image_pins_every_dependency_within_its_bounds():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    text = (ROOT / "requirements-docker.txt").read_text()
    pins = dict(re.findall(r"^([\w.-]+)==(\S+) \\\n +--hash=", text, re.MULTILINE))
    for needed in map(Requirement, project["dependencies"] + extras["pyomo"] + extras["dask"]):
        if needed.marker and not needed.marker.evaluate({"sys_platform": "linux"}):
            continue
        assert needed.specifier.contains(pins[needed.name]), needed
    assert "://" not in text
