"""The project's files agree with each other, and the package works away from the checkout."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import yaml

import epilib

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_there_is_one_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert epilib.__version__ == PROJECT["version"] == citation["version"]


@pytest.mark.slow
def test_the_library_alone_replicates_from_a_wheel_and_from_git(tmp_path, bonn):
    """Both installs share one environment and one cache, so the second run is quick."""
    python, command = (tmp_path / "env" / "bin" / name for name in ("python", "epilib"))
    pip = [sys.executable, "-m", "pip", "--quiet"]

    def run(*words):
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
        subprocess.run(words, cwd=tmp_path, env=environment, check=True)

    run(sys.executable, "-m", "venv", "--without-pip", "env")
    run(*pip, "wheel", "--no-deps", ROOT)
    install = [*pip, "--python", python, "install", "--no-compile"]
    wheel = next(tmp_path.glob("epilib-*.whl"))
    for source in (
        ["--constraint", ROOT / "requirements.lock", wheel],
        ["--no-deps", "--force-reinstall", f"git+{ROOT.as_uri()}"],
    ):
        run(*install, *source)
        run(command, "replicate", "yang2019", "--repeats", "1", "--jobs", "1", "--out", "out.csv")
        table = pd.read_csv(tmp_path / "out.csv")
        assert set(table.query("metric == 'F'").verdict) == {"reproduced"}
        (tmp_path / "out.csv").unlink()
    heavy = ("jupyter*", "sphinx*", "pytest*", "ipy*", "dask*")
    assert not [found for name in heavy for found in tmp_path.glob(f"env/lib/*/*/{name}")]
