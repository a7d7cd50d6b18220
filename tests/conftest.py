"""Data for the tests. Results are cached in a temporary folder, never in the user's."""

import pytest

from epilib._paths import DataNotFoundError, data_folder


@pytest.fixture(scope="session")
def session_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(scope="session", autouse=True)
def _temporary_cache(session_cache):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EPILIB_CACHE", str(session_cache))
        yield


@pytest.fixture(scope="session")
def bonn():
    from epilib.datasets import load_bonn

    try:
        data = load_bonn()
    except DataNotFoundError:
        pytest.skip("needs the Bonn set")
    return data


@pytest.fixture(scope="session")
def simulated():
    from epilib.datasets import simulate_bonn

    return simulate_bonn(20)


@pytest.fixture(scope="session")
def data_dir():
    def find(name):
        if not (data_folder() / name).exists():
            pytest.skip(f"needs {name} in EPILIB_DATA")
        return data_folder() / name

    return find
