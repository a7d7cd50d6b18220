// A change of sampling rate by a sinc under a Kaiser window: the twin of io/_resample.py.
import { clamp, tabulate } from "./arrays.js";

const REACH = 10; // samples of the slower rate on each side
const BETA = 5;

/** @type {(x: number) => number} The modified Bessel function I₀, by its series. */
const bessel = (x) => {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-13; k++) total += term *= (x * x) / (4 * k * k);
  return total;
};

/** @type {(x: Vec, fs: number, newFs: number) => Vec} The rates have two decimals at most. */
export const resample = (x, fs, newFs) => {
  // On a common fine grid, old samples lie `up` apart and new ones `down` apart.
  const up = Math.round(100 * newFs), down = Math.round(100 * fs), longer = Math.max(up, down);
  return tabulate(Math.ceil((x.length * up) / down), (m) => {
    let total = 0, weights = 0;
    const last = Math.floor((m * down + REACH * longer) / up);
    for (let i = Math.ceil((m * down - REACH * longer) / up); i <= last; i++) {
      const u = (m * down - i * up) / longer;
      const weight = (u ? Math.sin(Math.PI * u) / (Math.PI * u) : 1) * bessel(BETA * Math.sqrt(1 - (u / REACH) ** 2));
      total += weight * x[clamp(i, 0, x.length - 1)], weights += weight;
    }
    return total / weights;
  });
};
