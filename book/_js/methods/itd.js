// Intrinsic time-scale decomposition: the twin of _itd.py.
import { minus, peak, withResidual } from "./arrays.js";

/** @type {(x: Vec, tie: number) => number[]} The two ends, and the extrema between them. */
const turningPoints = (x, tie) => {
  const points = [0];
  for (let i = 0, direction = 0; i < x.length - 1; i++) {
    const step = x[i + 1] - x[i];
    if (Math.abs(step) <= tie) continue;
    if (Math.sign(step) === -direction) points.push(i);
    direction = Math.sign(step);
  }
  return [...points, x.length - 1];
};

/** @type {(x: Vec, points: number[], alpha: number) => Vec} */
const baselineOf = (x, points, alpha) => {
  const baseline = new Float64Array(x.length);
  let knot = 0.5 * (x[0] + x[points[1]]);
  for (let k = 0, i = 0; k < points.length - 1; k++) {
    const start = x[points[k]], end = x[points[k + 1]];
    let next = 0.5 * (start + end);
    if (k + 2 < points.length) {
      const share = (points[k + 1] - points[k]) / (points[k + 2] - points[k]);
      next = alpha * (start + share * (x[points[k + 2]] - start)) + (1 - alpha) * end;
    }
    const slope = end === start ? 0 : (next - knot) / (end - start);
    for (; i <= points[k + 1]; i++) baseline[i] = knot + slope * (x[i] - start);
    knot = next;
  }
  return baseline;
};

/** @type {(x: Vec, count: number, alpha?: number) => Decomposition} */
export const itd = (x, count, alpha = 0.5) => {
  const tie = 1e-13 * peak(x), modes = [];
  for (let rest = x; modes.length < count; ) {
    const points = turningPoints(rest, tie);
    if (points.length <= 4) break;
    const baseline = baselineOf(rest, points, alpha);
    modes.push(minus(rest, baseline));
    rest = baseline;
  }
  return withResidual(x, modes, count);
};
