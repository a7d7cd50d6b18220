import pytest

from tests.evaluation.detection.noise import SEIZURE, noise, save


@pytest.fixture
def records(tmp_path, monkeypatch):
    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path / "cache"))
    return [save(tmp_path, f"p{n}", noise(seed=n), events=(SEIZURE,)) for n in (1, 2, 3)]
