"""In Chromium, each live explorer computes what Python does, within 1e-6 of the range."""

import base64
from dataclasses import asdict, replace

import numpy as np
import pytest
from bundle import SOURCES, bundle
from explorer_files import to_script

from epilib.viz._controls import Range, extremes
from epilib.viz._explorer import Source, all_explorers

pytestmark = pytest.mark.site

LIVE = {name: explorer for name, explorer in all_explorers().items() if explorer.live}
DECOMPOSING = [
    name for name, e in LIVE.items() if "letter" in e.controls and "misjudged" not in name
]
TOLERANCE = 1e-6
# These are in the signal's unit and are held to its range. Any other is held to its peak.
IN_MICROVOLTS = ("lanes", "others", "candidate", "removed", "upper", "lower", "mean", "start", "x")

ASK = """async (literal) => {
  const job = (0, eval)(`(${literal})`);
  job.source.x = Float64Array.from(job.source.x);
  const values = await new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => data.values && resolve(data.values);
    worker.onerror = (error) => reject(new Error(error.message));
    worker.postMessage(job);
  });
  const packed = async (value) => {
    if (typeof value === "string" || typeof value[0] === "string") return { text: value };
    const list = typeof value === "number" ? [value] : value;
    const rows = typeof list[0] === "object" ? list : [list];
    const reader = new FileReader();
    reader.readAsDataURL(new Blob(rows.map((row) => Float64Array.from(row))));
    await new Promise((resolve) => (reader.onload = resolve));
    return { numbers: reader.result.split(",")[1] };
  };
  for (const name in values) values[name] = await packed(values[name]);
  return values;
}"""


def awkward_signals():
    rng, i = np.random.default_rng(0), np.arange(1500)
    noise = rng.standard_normal(len(i))
    slow = np.convolve(noise, np.hanning(25), "same")
    return {
        "zeros": np.zeros(len(i)),
        "a constant": np.full(len(i), 7.0),
        "a ramp": i / 3,
        "clipped": np.clip(np.round(20 * slow), -40, 40),
        "three levels": rng.integers(-1, 2, len(i)).astype(float),
        "a flat stretch": np.where(abs(i - 700) < 200, 0, slow),
        "in volts": 1e-6 * slow,
        "a large offset": 1e4 + slow,
        "a spike": slow + 500 * (i == 90),
        "odd and short": noise[:431],
        "a power of two": slow[:1024],
    }


@pytest.fixture(scope="module")
def ask(browser):
    page = browser.new_page()
    start = "(code) => { window.worker = new Worker(URL.createObjectURL(new Blob([code]))); }"
    page.evaluate(start, bundle(SOURCES / "worker.js"))

    def ask(explorer, source, state):
        about = asdict(source) | {"key": f"{source.name} {len(source.x)}"}
        job = {"twin": explorer.compute.__name__, "source": about, "state": state}
        found = page.evaluate(ASK, to_script(job))
        return {
            name: value["text"]
            if "text" in value
            else np.frombuffer(base64.b64decode(value["numbers"]))
            for name, value in found.items()
        }

    yield ask
    page.close()


def differences(explorer, source, state, theirs):
    """Return the values in which the browser departs from Python, each with its error."""
    ours = explorer.values(source, state)
    assert theirs.keys() == ours.keys()
    wrong = {}
    for name, value in ours.items():
        if not isinstance(theirs[name], np.ndarray):
            if theirs[name] != value:
                wrong[name] = theirs[name], value
            continue
        value = np.asarray(value, dtype=float).ravel()
        assert np.isnan(theirs[name]).tolist() == np.isnan(value).tolist(), name
        known = np.nan_to_num(value)
        in_unit = name.endswith(IN_MICROVOLTS) and explorer.uses_eeg and "signal" not in state
        scale = (np.ptp(source.x) if in_unit else 0) or np.abs(known).max() or 1
        error = np.abs(np.nan_to_num(theirs[name]) - known).max() / scale
        if not error <= TOLERANCE:
            wrong[name] = float(error)
    return wrong


def failures(ask, explorer, cases):
    found = (
        (source.name, state, differences(explorer, source, state, ask(explorer, source, state)))
        for source, state in cases
    )
    return [
        (name, {k: v for k, v in state.items() if v != explorer.start[k]}, wrong)
        for name, state, wrong in found
        if wrong
    ]


def methods_of(explorer):
    """Return the start, and the start with each other method or signal."""
    names = {"method", "left", "signal", "init"} & explorer.controls.keys()
    others = [{name: value} for name in names for value in explorer.controls[name].values]
    busy = {"sifts": 10} if "sifts" in explorer.controls else {}
    return [explorer.start | busy | other for other in others or [{}]]


@pytest.mark.parametrize("name", LIVE)
def test_the_corners_of_every_range(ask, bonn, name):
    explorer, shared = LIVE[name], LIVE[name].shared(bonn)
    varied = {k: c for k, c in explorer.controls.items() if k not in ("letter", "number")}
    if name == "playground":  # its two sides run the same code
        varied = {k: c for k, c in varied.items() if k.startswith("left")}
    cases = []
    for state in [explorer.start, *(explorer.start | corner for corner in extremes(varied))]:
        source = explorer.given(bonn, shared, state)
        cases.append((replace(source, x=source.x[:700]) if name == "playground" else source, state))
    assert failures(ask, explorer, cases) == []


@pytest.mark.parametrize("name", [name for name in LIVE if "letter" in LIVE[name].controls])
def test_recordings_of_every_set_at_random_settings(ask, bonn, name):
    explorer, shared, rng = LIVE[name], LIVE[name].shared(bonn), np.random.default_rng(0)
    sets = list(explorer.controls["letter"].values)
    # F009 and S059 reach the converter's limit.
    chosen = [("D", 9), ("E", 59), *((letter, int(rng.integers(1, 101))) for letter in sets * 2)]
    states = methods_of(explorer)
    cases = []
    for k, (letter, number) in enumerate(chosen):
        state = states[k % len(states)] | {"letter": letter, "number": number}
        for key, control in explorer.controls.items():
            if isinstance(control, Range) and key != "number" and "trials" not in key:
                value = rng.uniform(control.low, control.high)
                state[key] = round(value) if control.whole else value
        cases.append((explorer.given(bonn, shared, state), state))
    assert failures(ask, explorer, cases) == []


@pytest.mark.parametrize("name", [name for name in DECOMPOSING if name != "playground"])
def test_awkward_signals(ask, simulated, name):
    explorer, shared = LIVE[name], LIVE[name].shared(simulated)
    sources = [Source(x, 173.61, kind, shared=shared) for kind, x in awkward_signals().items()]
    cases = [(source, state) for source in sources for state in methods_of(explorer)]
    assert failures(ask, explorer, cases) == []


def test_a_slightly_wrong_setting_is_noticed(ask, simulated):
    explorer = LIVE["itd_components"]
    source = explorer.given(simulated, None, explorer.start)
    theirs = ask(explorer, source, explorer.start | {"alpha": 0.5001})
    assert list(differences(explorer, source, explorer.start, theirs)) == ["lanes"]
