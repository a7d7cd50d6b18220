// The little of NumPy that the methods need.

/** @type {(length: number, at: (i: number) => number) => Vec} */
export const tabulate = (length, at) => {
  const out = new Float64Array(length);
  for (let i = 0; i < length; i++) out[i] = at(i);
  return out;
};

/** @type {(length: number) => number[]} */
export const range = (length) => Array.from({ length }, (_, i) => i);

/** @type {(x: Numbers) => Span} The lowest and the highest value, ignoring NaN. */
export const extent = (x) => {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < x.length; i++) {
    if (x[i] < low) low = x[i];
    if (x[i] > high) high = x[i];
  }
  return [low, high];
};

/** @type {(x: Numbers) => number} The largest magnitude. */
export const peak = (x) => Math.max(...extent(x).map(Math.abs));

/** @type {(x: Numbers) => number} The distance from the lowest value to the highest. */
export const spread = (x) => {
  const [low, high] = extent(x);
  return high - low;
};

/** @type {(x: Vec) => number} */
export const sum = (x) => x.reduce((total, value) => total + value, 0);

/** @type {(x: Vec) => number} */
export const energy = (x) => x.reduce((total, value) => total + value * value, 0);

/** @type {(x: Vec) => Vec} */
export const centred = (x) => {
  const mean = sum(x) / x.length;
  return x.map((value) => value - mean);
};

/** @type {(x: Vec) => number} */
export const deviation = (x) => Math.sqrt(energy(centred(x)) / x.length);

/** @type {(x: Vec, factor: number) => Vec} */
export const times = (x, factor) => x.map((value) => value * factor);

/** @type {(x: Vec, divisor: number) => Vec} */
export const over = (x, divisor) => x.map((value) => value / divisor);

/** @type {(x: Vec, y: Vec) => Vec} */
export const minus = (x, y) => x.map((value, i) => value - y[i]);

/** @type {(total: Vec, x: Vec) => void} */
export const addTo = (total, x) => {
  for (let i = 0; i < x.length; i++) total[i] += x[i];
};

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * Pad the modes that were found with zeros, and add what they leave of the signal.
 * @type {(x: Vec, found: Vec[], count: number) => Decomposition}
 */
export const withResidual = (x, found, count) => {
  const total = new Float64Array(x.length);
  for (const mode of found) addTo(total, mode);
  const modes = range(count).map((k) => found[k] ?? new Float64Array(x.length));
  return { modes, residual: minus(x, total) };
};
