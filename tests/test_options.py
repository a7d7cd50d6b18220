from typing import Literal

import pytest

from epilib._options import read_options


def method(x, alpha: float = 2000, modes: int | None = None, folder: str | None = None, dc=False):
    """A default's type says less than its annotation."""


def other(alpha=1, stop: Literal["sd", "int"] = "sd", n_jobs=1):
    """Another function, which shares one option."""


def test_each_function_gets_its_own_options_in_its_own_types():
    pairs = ["alpha=5", "modes=3", "folder=2024", "dc=True", "stop=a=b"]
    first, second = read_options(pairs, [method, other])
    assert repr(first) == "{'alpha': 5, 'modes': 3, 'folder': '2024', 'dc': True}"
    assert repr(second) == "{'alpha': 5, 'stop': 'a=b'}"


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        ("alpha", r"NAME=VALUE \(names: alpha, dc, folder, modes, stop\)"),
        ("n_jobs=2", "NAME=VALUE"),
        ("x=1", "NAME=VALUE"),
        ("alpha=much", "alpha must be a number"),
        ("modes=2.5", "modes must be a whole number"),
        ("dc=1", "dc must be true or false"),
    ],
)
def test_a_bad_option_is_named(pair, message):
    with pytest.raises(ValueError, match=message):
        read_options([pair], [method, other], reserved=["n_jobs"])


def test_a_whole_default_does_not_forbid_a_fraction():
    assert read_options(["alpha=0.5"], [method]) == [{"alpha": 0.5}]
