"""The files that install the project agree with each other, on every platform."""

import re
import tomllib
from itertools import product
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = PROJECT["optional-dependencies"]
MACHINES = [("linux", "x86_64"), ("win32", "AMD64"), ("darwin", "arm64"), ("darwin", "x86_64")]


def requirements(*extras):
    """Return what the package needs with some extras, and with those that they include."""
    found = set(PROJECT["dependencies"])
    for text in (text for extra in extras for text in EXTRAS[extra]):
        wanted = Requirement(text)
        found |= requirements(*wanted.extras) if wanted.name == "epilib" else {text}
    return found


def names(*extras):
    return {Requirement(text).name for text in requirements(*extras)}


def test_environment_yml_is_in_step_with_pyproject():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert "python=3.11" in conda
    assert set(pip["pip"]) == {"--constraint requirements.lock", *requirements("notebooks")}


@pytest.mark.parametrize(("python", "machine"), list(product(["3.11", "3.12", "3.13"], MACHINES)))
def test_every_requirement_is_pinned_within_its_range(python, machine):
    environment = {"python_version": python, "python_full_version": f"{python}.7"}
    environment |= {"sys_platform": machine[0], "platform_machine": machine[1]}

    def applying(texts):
        parsed = map(Requirement, texts)
        return [r for r in parsed if r.marker is None or r.marker.evaluate(environment)]

    lock = applying((ROOT / "requirements.lock").read_text().splitlines())
    pins = {pin.name: next(iter(pin.specifier)).version for pin in lock}
    assert len(pins) == len(lock)
    for wanted in applying(requirements(*EXTRAS)):
        assert pins[canonicalize_name(wanted.name)] in wanted.specifier


def test_no_make_target_installs_more_than_it_needs():
    used = set(re.findall(r"\$\(HAS\)([a-z]+)", (ROOT / "Makefile").read_text()))
    assert {"book", "test", "lint"} <= used <= set(EXTRAS)
    assert not names(*used) & {"vmdrs-py", "pysdkit", "fast-vmdpy"}
    assert not names("book") & {"jupyterlab", "pytest", "playwright", "mne", "mypy", "dask"}
