"""What EEMD and CEEMDAN share: the noise, its modes, and the mean over the trials.

A trial's noise depends only on the seed and the trial's number, and every signal of a batch gets
the same. Trials are always added in order. So neither the batch nor ``n_jobs`` changes a bit.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from epilib._parallel import n_workers, run_blocks
from epilib._types import Floats, Ints
from epilib._validation import check_int
from epilib.decompose._sift_backends import Sifter

# Gives the noise of a range of trials, one row each.
Noise = Callable[[range], Floats]

# Noise this many times the signal has long since drowned it.
MAX_NOISE = 100.0

# Trials are handled in groups of about this many numbers, so memory does not grow with them.
_GROUP_SIZE = 2**19

# The modes of the latest noise are kept for the next call, within these limits.
_BANK_BYTES = 2**27
_BANK_SAMPLES = 2**14
_bank: dict["NoiseModes", Floats] = {}
_bank_lock = threading.Lock()


def check_seed(random_state: int | None) -> int:
    """Return the seed, or a fresh one for None."""
    if random_state is None:
        return int(np.random.default_rng().integers(2**63))
    return check_int("random_state", random_state, 0)


def white_noise(seed: int, samples: int, trials: range) -> Floats:
    """Return Gaussian noise of unit variance, one row a trial."""
    noise = np.empty((len(trials), samples))
    for row, trial in zip(noise, trials, strict=True):
        stream = np.random.SeedSequence(seed, spawn_key=(trial,))
        np.random.default_rng(stream).standard_normal(out=row)
    return noise


@dataclass(frozen=True)
class NoiseModes:
    """The noise that CEEMDAN adds: order 0 is white noise, and order k its k-th mode.

    Orders below ``unit_below`` are scaled to a standard deviation of 1.
    """

    sifter: Sifter
    seed: int
    n_trials: int
    samples: int
    orders: range
    unit_below: int

    def stages(self, n_jobs: int | None) -> list[Noise]:
        """Return the source of noise for each order."""
        shape = (len(self.orders), self.n_trials, self.samples)
        if self.samples > _BANK_SAMPLES or 8 * shape[0] * shape[1] * shape[2] > _BANK_BYTES:
            return [partial(self._sift_again, order, n_jobs) for order in self.orders]
        with _bank_lock:
            if self not in _bank:
                _bank.clear()
                _bank[self] = self._compute(self.orders, range(self.n_trials), n_jobs)
            return [partial(_take, noise) for noise in _bank[self]]

    def _sift_again(self, order: int, n_jobs: int | None, trials: range) -> Floats:
        return self._compute(range(order, order + 1), trials, n_jobs)[0]

    def _compute(self, orders: range, trials: range, n_jobs: int | None) -> Floats:
        out = np.empty((len(orders), len(trials), self.samples))

        def work(start: int, stop: int) -> None:
            rest = white_noise(self.seed, self.samples, trials[start:stop])
            for order in range(orders.stop):
                noise = rest
                if order > 0:
                    noise = np.zeros_like(rest)
                    found = np.zeros(len(rest), np.int64)
                    self.sifter.add_plain_modes(rest, noise[:, None], found)
                    rest -= noise
                if order in orders:
                    spread = noise.std(axis=1, keepdims=True) if order < self.unit_below else 1.0
                    out[order - orders.start, start:stop] = noise / np.where(spread, spread, 1.0)

        run_blocks(work, len(trials), n_jobs, max_rows=max(1, _GROUP_SIZE // (8 * self.samples)))
        return out


def _take(noise: Floats, trials: range) -> Floats:
    return noise[trials.start : trials.stop]


def ensemble_mean(
    sifter: Sifter,
    signals: Floats,
    gains: Floats,
    noise: Noise,
    n_trials: int,
    n_modes: int,
    n_jobs: int | None,
) -> tuple[Floats, Ints, Floats]:
    """Average the first modes of ``signal + gain * noise`` over the trials.

    Return the mean modes, the most modes that a trial of each signal had, and the mean noise.
    """
    rows, samples = signals.shape
    totals, found = np.zeros((rows, n_modes, samples)), np.zeros(rows, np.int64)
    noise_total = np.zeros(samples)
    workers = n_workers(n_jobs)

    def by_signal(noises: Floats, start: int, stop: int) -> None:
        block = slice(start, stop)
        sifter.add_modes(signals[block], gains[block], noises, totals[block], found[block])

    def by_trial(noises: Floats, row: int) -> None:
        modes, counts = np.zeros((len(noises), n_modes, samples)), np.zeros(len(noises), np.int64)

        def work(start: int, stop: int) -> None:
            noisy = signals[row] + gains[row] * noises[start:stop]
            sifter.add_plain_modes(noisy, modes[start:stop], counts[start:stop])

        run_blocks(work, len(noises), n_jobs)
        for trial_modes in modes:
            totals[row] += trial_modes
        found[row] = max(found[row], counts.max())

    size = max(workers, _GROUP_SIZE // (n_modes * samples))
    for first in range(0, n_trials, size):
        noises = noise(range(first, min(first + size, n_trials)))
        for trial_noise in noises:
            noise_total += trial_noise
        if rows >= workers:
            # Short calls let an interrupt through.
            run_blocks(partial(by_signal, noises), rows, n_jobs, max_rows=8)
        else:
            for row in range(rows):
                by_trial(noises, row)
    totals /= n_trials
    return totals, found, noise_total / n_trials
