// The empirical wavelet transform: the twin of _ewt.py.
import { clamp, over, peak, spread, sum, tabulate, withResidual } from "./arrays.js";
import { dct, inverseDct, magnitudes } from "./fourier.js";

const SMOOTHING = 10; // Fourier bins

/** @type {(x: Vec, count: number) => number[]} The midpoints between zero and the highest maxima. */
const boundaries = (x, count) => {
  const whole = magnitudes(x), sizes = over(whole.subarray(0, (x.length + 1) >> 1), peak(whole));
  const smooth = tabulate(sizes.length, (k) =>
    Math.round(1e9 * sum(sizes.subarray(Math.max(0, k - SMOOTHING / 2), k + SMOOTHING / 2))),
  );
  const peaks = [];
  for (let left = 1; left < smooth.length - 1; left++) {
    if (smooth[left] <= smooth[left - 1]) continue;
    let right = left;
    while (smooth[right + 1] === smooth[left]) right++;
    // An average over an even number of bins is centred half a bin below its index.
    if (smooth[right + 1] < smooth[left]) peaks.push({ height: smooth[left], at: (left + right - 1) / 2 });
  }
  const highest = peaks.sort((a, b) => b.height - a.height).slice(0, count);
  const centres = highest.map(({ at }) => at / x.length).sort((a, b) => a - b);
  return centres.map((centre, k) => ((centres[k - 1] ?? 0) + centre) / 2);
};

/** @type {(x: Vec, count: number) => Decomposition} */
export const ewt = (x, count) => {
  if (spread(x) === 0) return withResidual(x, [], count);
  const n = x.length, edges = boundaries(x, count - 1), spectrum = dct(x);
  // Each transition spans edge × (1 ± gamma), as wide as it can be without meeting the next.
  const room = edges.map((edge, k) => ((edges[k + 1] ?? 0.5) - edge) / ((edges[k + 1] ?? 0.5) + edge));
  const gamma = Math.min(1, ...room) * (1 - 0.5 / n);
  const rising = edges.map((edge) =>
    tabulate(n, (i) => {
      const s = clamp((i / (2 * n) / edge - 1 + gamma) / (2 * gamma), 0, 1);
      return Math.sin((Math.PI / 2) * s ** 4 * (35 + s * (-84 + s * (70 - 20 * s)))) ** 2;
    }),
  );
  const modes = [new Float64Array(n).fill(1), ...rising].map((above, k) =>
    inverseDct(spectrum.map((value, i) => value * (above[i] - (rising[k]?.[i] ?? 0)))),
  );
  return withResidual(x, modes, count);
};
