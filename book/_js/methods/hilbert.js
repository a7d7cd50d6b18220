// Instantaneous amplitude and frequency, and the Hilbert spectrum: the twin of _hilbert.py.
import { peak, range, tabulate } from "./arrays.js";
import { quadrature } from "./fourier.js";

/** @type {(x: Vec, fs: number) => {quadrature: Vec, amplitude: Vec, frequency: Vec}} */
export const analytic = (x, fs) => {
  const y = quadrature(x), n = x.length;
  const amplitude = tabulate(n, (i) => Math.sqrt(x[i] ** 2 + y[i] ** 2));
  const phase = tabulate(n, (i) => Math.atan2(y[i], x[i]));
  const silence = 1e-12 * peak(amplitude);
  const steps = tabulate(n - 1, (i) => {
    const turn = (phase[i + 1] - phase[i]) / (2 * Math.PI);
    return Math.min(amplitude[i], amplitude[i + 1]) <= silence ? 0 : turn - Math.ceil(turn - 0.5 - 1e-9);
  });
  const frequency = tabulate(n, (i) => (fs * (steps[Math.max(i - 1, 0)] + steps[Math.min(i, n - 2)])) / 2);
  return { quadrature: y, amplitude, frequency };
};

/** @type {(modes: Vec[], fs: number, bins: number, top: number) => Float32Array[]} The energy in each bin. */
export const hilbertSpectrum = (modes, fs, bins, top) => {
  const energy = range(bins).map(() => new Float32Array(modes[0].length));
  for (const mode of modes) {
    const { amplitude, frequency } = analytic(mode, fs);
    for (let i = 0; i < mode.length; i++) {
      if (frequency[i] < 0 || frequency[i] > top) continue;
      energy[Math.min(Math.trunc((frequency[i] / top) * bins), bins - 1)][i] += amplitude[i] ** 2;
    }
  }
  return energy;
};
