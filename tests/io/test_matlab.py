"""MATLAB files: structures, names of the rate, the 7.3 format and the limits."""

import sys
from uuid import uuid4

import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_array_equal
from scipy.io import savemat

from epilib.io import _matlab_size, read_recording

X = np.random.default_rng(0).normal(0, 50, (2, 500))


def cell(*items):
    array = np.empty(len(items), dtype=object)
    for i, item in enumerate(items):
        array[i] = item
    return array


def save_73(path, variables):
    """Write HDF5 as MATLAB does: transposed, after a header, with cells as references."""
    h5py = pytest.importorskip("h5py")

    def put(group, name, value):
        if isinstance(value, dict):
            kind, item = "struct", group.create_group(name)
            for field, inner in value.items():
                put(item, field, inner)
        elif isinstance(value, str):
            kind, item = (
                "char",
                group.create_dataset(name, data=[[ord(c)] for c in value], dtype="u2"),
            )
        elif np.asarray(value).dtype == object:
            store = group.file.require_group("#refs#")
            links = [[put(store, uuid4().hex, inner).ref] for inner in value]
            kind, item = "cell", group.create_dataset(name, data=links, dtype=h5py.ref_dtype)
        else:
            kind, item = "double", group.create_dataset(name, data=np.atleast_2d(value).T)
        item.attrs["MATLAB_class"] = np.bytes_(kind)
        return item

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\x02IM")


SAVERS = {
    "6": savemat,
    "7": lambda path, variables: savemat(path, variables, do_compression=True),
    "7.3": save_73,
}


@pytest.fixture(params=SAVERS)
def read(tmp_path, request):
    def read(variables, fs=None):
        SAVERS[request.param](tmp_path / "x.mat", variables)
        return read_recording(tmp_path / "x.mat", fs)

    return read


def fieldtrip(*trials):
    return {
        "data": {
            "trial": cell(*trials),
            "time": cell(*[np.arange(500) / 250] * len(trials)),
            "label": cell("C3", "C4"),
            "fsample": 250.0,
            "sampleinfo": np.array([[1.0, 500]] * len(trials)),
            "hdr": {"Fs": 1000.0, "label": cell("A1", "A2")},
        }
    }


def test_fieldtrip(read):
    recording = read(fieldtrip(X))
    assert (recording.fs, recording.channels) == (250, ["C3", "C4"])
    assert_array_equal(recording.signals, X)
    with pytest.raises(ValueError, match="'trial' holds 3 trials"):
        read(fieldtrip(X, X, X))


def test_a_small_array_beside_cells_of_signals_is_not_the_eeg(read):
    with pytest.raises(ValueError, match="found bounds, epochs"):
        read({"epochs": cell(X, X), "bounds": np.array([[1.0, 500], [501, 1000]])}, 250)


@pytest.mark.parametrize(
    "name", ["iEEGsamplingRate", "sampling_frequency", "SampFreq", "Fs", "sample_rate_hz"]
)
def test_the_rate_by_any_usual_name(read, name):
    variables = {"s": {"data": X.T, name: 400.0, "channelIndices": np.array([1.0, 2])}}
    assert read(variables).fs == 400
    with pytest.raises(ValueError, match="400 Hz, but fs is 256"):
        read(variables, 256)


def test_a_rate_that_is_only_implied(read):
    assert read({"eeg": X, "t": np.arange(500) / 200}).fs == 200
    with pytest.warns(UserWarning, match="'freq', 400, is taken as the sampling rate"):
        assert read({"data": X, "freq": 400.0}).fs == 400
    with pytest.raises(ValueError, match="several sampling rates, 100, 200"):
        read({"data": X, "fs": np.array([100.0, 200])})


@pytest.mark.parametrize(
    "variables",
    [{"data": X}, {"s": {"name": "a", "t": {"data": X}}}, {"c": cell("a", {"x": X[0], "y": X[1]})}],
    ids=["outside", "structure", "cell"],
)
def test_the_limit_holds_inside_structures_before_anything_is_loaded(read, monkeypatch, variables):
    monkeypatch.setattr(_matlab_size, "MAX_VALUES", 999)
    monkeypatch.setattr(scipy.io, "loadmat", None)
    with pytest.raises(ValueError, match="values, but the limit is 999"):
        read(variables, 100)


def test_a_file_within_the_limit_is_read(read, monkeypatch):
    monkeypatch.setattr(_matlab_size, "MAX_VALUES", 1010)
    assert_array_equal(read({"s": {"data": X, "fs": 100.0}}).signals, X)


def test_running_out_of_memory_is_not_blamed_on_the_file(tmp_path, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    savemat(tmp_path / "x.mat", {"data": X})
    monkeypatch.setattr(scipy.io, "loadmat", exhausted)
    with pytest.raises(MemoryError, match=r"not enough memory to read .*x.mat"):
        read_recording(tmp_path / "x.mat", 100)


def test_a_cut_off_file(tmp_path):
    path = tmp_path / "x.mat"
    savemat(path, {"s": {"data": X, "fs": 100}}, do_compression=True)
    path.write_bytes(path.read_bytes()[:-2000])
    with pytest.raises(ValueError, match="not a complete MATLAB file"):
        read_recording(path)


def test_version_73_without_its_library_gives_the_install_command(tmp_path, monkeypatch):
    save_73(tmp_path / "x.mat", {"data": X})
    monkeypatch.setitem(sys.modules, "pymatreader", None)
    with pytest.raises(ValueError, match=r'pip install "epilib\[formats\]"'):
        read_recording(tmp_path / "x.mat", 100)
