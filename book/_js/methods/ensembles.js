// EEMD and the CEEMDAN of Torres et al., with the SD rule: the twins of _eemd.py and _ceemdan.py.
import { addTo, deviation, minus, over, range } from "./arrays.js";
import { whiteNoise } from "./noise.js";
import { atUnitPeak, hasMode, sift, siftModes } from "./sifting.js";

/** @typedef {{n_trials: number, noise: number, seed?: number}} Ensemble */
/** @typedef {(x: Vec, count: number, ensemble: Ensemble, progress: Progress) => Decomposition} Method */

/** @type {Rule} */
const RULE = { stop: "sd" };

/** @type {(x: Vec, gain: number, noise: Vec) => Vec} */
const noisy = (x, gain, noise) => x.map((value, i) => value + gain * noise[i]);

/** @type {Method} */
export const eemd = (x, count, { n_trials, noise, seed = 0 }, progress) =>
  atUnitPeak(x, count, (scaled) => {
    const gain = noise * deviation(scaled), totals = range(count).map(() => new Float64Array(x.length));
    for (const trial of range(n_trials)) {
      const copy = noisy(scaled, gain, whiteNoise(seed, trial, x.length));
      siftModes(copy, count, RULE).forEach((mode, k) => addTo(totals[k], mode));
      progress((trial + 1) / n_trials);
    }
    return totals.map((total) => over(total, n_trials));
  });

/** @type {Method} */
export const ceemdan = (x, count, { n_trials, noise, seed = 0 }, progress) =>
  atUnitPeak(x, count, (rest) => {
    /** @type {Vec[]} What is left of each trial's noise. */
    const left = [];
    const modes = [];
    for (let k = 0; k < count && hasMode(rest); k++) {
      const gain = noise * deviation(rest), total = new Float64Array(x.length);
      let real = false;
      for (const trial of range(n_trials)) {
        // The first mode gets white noise, and each later one the next mode of that noise.
        let added = (left[trial] ??= whiteNoise(seed, trial, x.length));
        if (k > 0) {
          added = sift(added, RULE) ?? new Float64Array(x.length);
          left[trial] = minus(left[trial], added);
        }
        const first = sift(noisy(rest, gain, over(added, deviation(added) || 1)), RULE);
        if (first) addTo(total, first), real = true;
        progress((k + (trial + 1) / n_trials) / count);
      }
      if (!real) break;
      modes.push(over(total, n_trials));
      rest = minus(rest, modes[k]);
    }
    return modes;
  });
