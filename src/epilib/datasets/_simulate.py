"""Simulated EEG in the shape of the Bonn set."""

import numpy as np

from epilib._types import Floats
from epilib._validation import check_int
from epilib.datasets._bonn import FS, N_SAMPLES, Bonn, names_of

_STEPS_PER_SAMPLE = 3
_SETTLING_SAMPLES = 350
# Ranges from which a recording draws its mean input (pulses/s), the spread of that input, its
# excitatory gain (mV), and the factor from the model's millivolts to the file's units. With much
# input the column rings at about 10 Hz. With little it rests, until noise sets off single spikes.
# With more excitation it spikes without pause.
_REGIMES = {
    "A": ((380, 480), (150, 220), (3.2, 3.3), (25, 45)),
    "B": ((200, 280), (80, 140), (3.2, 3.3), (25, 45)),
    "C": ((60, 80), (90, 110), (3.2, 3.3), (50, 100)),
    "D": ((85, 95), (90, 110), (3.2, 3.3), (25, 55)),
    "E": ((100, 170), (60, 120), (4.2, 5.0), (25, 70)),
}
_SENSOR_NOISE = 2.0


def _jansen_rit(drive: Floats, excitation: Floats, dt: float) -> Floats:
    """Integrate one cortical column for each column of ``drive``; return its potential in mV."""
    gain = np.stack([excitation, excitation, np.full_like(excitation, 22.0)])  # mV, by synapse
    rate = np.array([[100.0], [100.0], [50.0]])  # 1/s
    contacts = 135.0
    to_interneurons = contacts * np.array([[1.0], [0.25]])
    from_interneurons = contacts * np.array([[0.8], [0.25]])

    def firing(potential: Floats) -> Floats:
        return 5.0 / (1.0 + np.exp(0.56 * (6.0 - potential)))

    y, velocity, pulses = np.zeros((3, 3, drive.shape[1]))
    output = np.empty_like(drive)
    for step, external in enumerate(drive):
        output[step] = y[1] - y[2]
        pulses[0] = firing(output[step])
        pulses[1:] = from_interneurons * firing(to_interneurons * y[0])
        pulses[1] += external
        # A leapfrog step, with the damping averaged over the old and the new velocity.
        force = gain * rate * pulses - rate**2 * y
        velocity = (velocity * (1 - rate * dt) + dt * force) / (1 + rate * dt)
        y += dt * velocity
    return output


def simulate_bonn(n_per_set: int = 100, random_state: int = 0) -> Bonn:
    """Simulate normal, interictal and ictal EEG with the neural mass model of Jansen and Rit.

    The signals have the Bonn set's shape and rough look. They let code run without the real
    recordings, and say nothing about how well a method detects seizures.

    Parameters
    ----------
    n_per_set : int
        The number of recordings in each of the five sets.
    random_state : int
        The seed.

    Returns
    -------
    Bonn
        With ``simulated`` set, and names such as ``"simulated Z001"``.
    """
    check_int("n_per_set", n_per_set, 1, 999)
    rng = np.random.default_rng(check_int("random_state", random_state, 0))
    ranges = np.repeat(list(_REGIMES.values()), n_per_set, axis=0)
    mean, spread, excitation, factor = rng.uniform(ranges[..., 0], ranges[..., 1]).T
    n_steps = (_SETTLING_SAMPLES + N_SAMPLES) * _STEPS_PER_SAMPLE
    drive = mean + spread * rng.standard_normal((n_steps, len(mean)))
    potential = _jansen_rit(drive, excitation, dt=1 / (FS * _STEPS_PER_SAMPLE))
    potential = potential[::_STEPS_PER_SAMPLE][-N_SAMPLES:]
    signals = (factor * (potential - potential.mean(0))).T
    signals = signals + _SENSOR_NOISE * rng.standard_normal(signals.shape)
    return Bonn(
        signals=np.ascontiguousarray(signals.round()),
        sets=np.repeat(list(_REGIMES), n_per_set),
        names=np.array([f"simulated {name}" for s in _REGIMES for name in names_of(s, n_per_set)]),
        simulated=True,
    )
