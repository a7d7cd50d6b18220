// Envelopes, sifting and EMD: the twins of _sift_envelopes.py, _sift.py and _emd.py.
import { minus, over, peak, times, withResidual } from "./arrays.js";
import { spline } from "./spline.js";

// Signals are scaled to a peak of about 1, and a smaller step than this is rounding error.
const FLAT = 2 ** -42;
const MIN_EXTREMA = 3;
const MAX_SIFTS = { pyemd: 999, sd: 1000, fixed: 10, rilling: 1000 };

/** @typedef {{at: number[], peakFirst: boolean}} Extrema Maxima and minima, which alternate. */

/** @type {(x: Vec, roundUp: boolean) => Extrema} A plateau counts once, at its middle. */
const findExtrema = (x, roundUp) => {
  const at = [];
  let rising = false, latest = -1;
  for (let i = 0; i < x.length - 1; i++) {
    const step = x[i + 1] - x[i];
    if (Math.abs(step) <= FLAT) continue;
    if (step > 0 !== rising && latest >= 0) {
      const twice = latest + 1 + i;
      at.push((twice + (roundUp ? 1 : (twice >> 1) & 1)) >> 1);
    }
    rising = step > 0, latest = i;
  }
  return { at, peakFirst: (at.length % 2 === 1) !== rising };
};

/** @type {(x: Vec) => boolean} */
export const hasMode = (x) => findExtrema(x, false).at.length >= MIN_EXTREMA;

/** @type {(x: Vec, extrema: Extrema) => boolean} Whether extrema and zero crossings differ by one at most. */
const countsAgree = (x, { at }) => {
  let crossings = Math.abs(x[0]) <= FLAT ? 1 : 0;
  for (let i = 0; i < x.length - 1; i++) {
    if ((x[i] > FLAT && x[i + 1] <= FLAT) || (x[i] < -FLAT && x[i + 1] >= -FLAT)) crossings++;
  }
  return Math.abs(at.length - crossings) <= 1;
};

/**
 * Return one envelope's knots beyond the sample `end`, nearest first, as [time, source sample].
 * `peakNearest` says whether the extremum next to that end is a maximum.
 * @type {(x: Vec, at: number[], end: number, peakNearest: boolean, upper: boolean) => Span[]}
 */
const mirrored = (x, at, end, peakNearest, upper) => {
  const ranked = (/** @type {number} */ rank) => at[end === 0 ? rank : at.length - 1 - rank];
  const side = upper === peakNearest ? 0 : 1;
  let axis = end, rank = side;
  if ((peakNearest ? 1 : -1) * (x[end] - x[ranked(1)]) > FLAT) {
    // Mirror in the nearest extremum, provided that both envelopes then reach the end.
    const reach = Math.abs(ranked(Math.min(4, at.length - 1) - 1) - ranked(0));
    if (reach >= Math.abs(ranked(0) - end)) axis = ranked(0), rank = 2 - side;
  } else if (side === 1) {
    rank = -1; // the end sample lies outside this envelope, so it becomes a knot itself
  }
  const sources = [rank, rank + 2].filter((r) => r < at.length).map((r) => (r < 0 ? end : ranked(r)));
  return sources.map((source) => [2 * axis - source, source]);
};

/**
 * Fill one envelope, and return whether all its knots are on their own side of zero.
 * @type {(x: Vec, extrema: Extrema, upper: boolean, out: Vec) => boolean}
 */
const fillEnvelope = (x, { at, peakFirst }, upper, out) => {
  const before = mirrored(x, at, 0, peakFirst, upper).reverse();
  const after = mirrored(x, at, x.length - 1, peakFirst === (at.length % 2 === 1), upper);
  const first = upper === peakFirst ? 0 : 1;
  const n = before.length + ((at.length - first + 1) >> 1) + after.length;
  const t = new Int32Array(n), y = new Float64Array(n);
  let k = 0;
  for (const [time, source] of before) t[k] = time, y[k++] = x[source];
  for (let j = first; j < at.length; j += 2) t[k] = at[j], y[k++] = x[at[j]];
  for (const [time, source] of after) t[k] = time, y[k++] = x[source];
  spline(t, y, out);
  return y.every((value) => (upper ? value : -value) >= -FLAT);
};

/** @type {(upper: Vec, lower: Vec) => boolean} Rilling's test of the envelopes' mean. */
const isSymmetric = (upper, lower) => {
  let above = 0;
  for (let i = 0; i < upper.length; i++) {
    const mean = Math.abs(upper[i] + lower[i]), limit = 0.05 * Math.abs(upper[i] - lower[i]);
    if (mean > 10 * limit) return false;
    if (mean > limit) above++;
  }
  return above <= 0.05 * upper.length;
};

/** @type {(x: Vec, rule: Rule) => Vec | null} Return the first mode, or null for a trend. */
export const sift = (x, { stop, max_sifts = MAX_SIFTS[stop], plateau }) => {
  const h = x.slice(), upper = new Float64Array(x.length), lower = new Float64Array(x.length);
  let settled = false; // the rule holds, if extrema and zero crossings agree as well
  for (let done = 0; done < max_sifts; done++) {
    const extrema = findExtrema(h, plateau === "up");
    if (settled && countsAgree(h, extrema)) break;
    if (extrema.at.length < MIN_EXTREMA) return null;
    const above = fillEnvelope(h, extrema, true, upper), below = fillEnvelope(h, extrema, false, lower);
    if (stop === "rilling" && isSymmetric(upper, lower) && countsAgree(h, extrema)) break;
    let removed = 0, before = 0;
    for (let i = 0; i < h.length; i++) {
      const mean = 0.5 * (upper[i] + lower[i]);
      removed += mean * mean, before += h[i] * h[i];
      h[i] -= mean;
    }
    const small = removed < 0.2 * before;
    if (small && stop === "sd") break;
    settled = stop === "pyemd" && small && above && below;
  }
  return h;
};

/** @type {(x: Vec, count: number, rule: Rule) => Vec[]} Up to `count` modes of a scaled signal. */
export const siftModes = (x, count, rule) => {
  const modes = [];
  for (let rest = x; modes.length < count; ) {
    const mode = sift(rest, rule);
    if (!mode) break;
    modes.push(mode);
    rest = minus(rest, mode);
  }
  return modes;
};

/**
 * Find modes in the signal scaled to a peak of 1, and give them its unit again.
 * @type {(x: Vec, count: number, find: (scaled: Vec) => Vec[]) => Decomposition}
 */
export const atUnitPeak = (x, count, find) => {
  const scale = peak(x) || 1;
  return withResidual(x, find(over(x, scale)).map((mode) => times(mode, scale)), count);
};

/** @type {(x: Vec, count: number, rule?: Rule) => Decomposition} */
export const emd = (x, count, rule = { stop: "pyemd" }) =>
  atUnitPeak(x, count, (scaled) => siftModes(scaled, count, rule));

/** @type {(x: Vec) => Vec[]} The upper and the lower envelope. Those of a trend are the trend. */
export const envelopes = (x) => {
  const scale = peak(x) || 1, scaled = over(x, scale), extrema = findExtrema(scaled, false);
  return [true, false].map((upper) => {
    const curve = scaled.slice();
    if (extrema.at.length >= MIN_EXTREMA) fillEnvelope(scaled, extrema, upper, curve);
    return times(curve, scale);
  });
};
