// The tunable-Q wavelet transform: the twin of _tqwt.py.
import { clamp, withResidual } from "./arrays.js";
import { fft, filtered } from "./fourier.js";

/**
 * Return the gain of each high-pass band and then of the low-pass band, at each Fourier bin.
 * There are fewer levels than asked for if the length allows no more.
 * @type {(n: number, levels: number, q: number, redundancy: number) => Vec[]}
 */
export const tqwtResponses = (n, levels, q, redundancy) => {
  const high = 2 / (q + 1), low = 1 - high / redundancy;
  const deepest = Math.max(1, Math.trunc(Math.log((high * n) / 8) / -Math.log(low) + 1e-9));
  const responses = [], passed = new Float64Array((n >> 1) + 1).fill(1);
  for (let level = 0, length = n; level < Math.min(levels, deepest); level++) {
    const odd = length % 2;
    const nHigh = Math.min(length, 2 * Math.trunc((high * low ** level * n - odd) / 2 + 0.5) + odd);
    const nLow = clamp(2 * Math.trunc((low ** (level + 1) * n) / 2 + 0.5), length - nHigh + 2, length - odd);
    // Between these bins one filter falls and the other rises, along Daubechies' response.
    const first = (length - nHigh) >> 1, last = nLow >> 1;
    const band = new Float64Array(passed.length);
    for (let k = 0; k < passed.length; k++) {
      const cos = k <= first ? 1 : k >= last ? -1 : Math.cos((Math.PI * (k - first)) / (last - first));
      band[k] = passed[k] * 0.5 * (1 - cos) * Math.sqrt(2 + cos);
      passed[k] *= 0.5 * (1 + cos) * Math.sqrt(2 - cos);
    }
    responses.push(band);
    length = nLow;
  }
  return [...responses, passed];
};

/** @type {(x: Vec, count: number, q?: number, redundancy?: number) => Decomposition} */
export const tqwt = (x, count, q = 1, redundancy = 3) => {
  const spectrum = fft(x.map((value) => value - x[0]));
  const bands = tqwtResponses(x.length, count, q, redundancy).slice(0, -1);
  return withResidual(x, bands.map((gain) => filtered(spectrum, gain.map((g) => g * g))), count);
};
