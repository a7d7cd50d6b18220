// Normalisation and direct quadrature as Wu's routine has them: the twin of features/quadrature.py.
import { peak, range, tabulate } from "./arrays.js";
import { spline } from "./spline.js";

/** @type {(t: number[], y: number[], length: number) => Vec} Through three knots, a parabola. */
const curve = (t, y, length) => {
  if (t.length !== 3) return spline(t, y, new Float64Array(length));
  const before = (y[1] - y[0]) / (t[1] - t[0]), after = (y[2] - y[1]) / (t[2] - t[1]);
  const bend = (after - before) / (t[2] - t[0]);
  return tabulate(length, (i) => y[0] + (i - t[0]) * (before + bend * (i - t[1])));
};

/** @type {(size: Vec) => Vec} The spline through both ends and the maxima. */
const envelope = (size) => {
  const last = size.length - 1;
  const t = range(size.length).filter(
    (i) => i === 0 || i === last || (size[i] >= size[i - 1] && size[i] >= size[i + 1]),
  );
  const y = t.map((i) => size[i]), n = t.length - 1;
  for (const [end, near, far] of n >= 3 ? [[0, 1, 2], [n, n - 1, n - 2]] : []) {
    const slope = (y[near] - y[far]) / (t[near] - t[far]);
    y[end] = Math.max(y[end], y[near] + slope * (t[end] - t[near]));
  }
  return curve(t, y, size.length);
};

/** @type {(x: Vec, passes: number) => {amplitude: Vec, carrier: Vec}} */
export const splitAmplitude = (x, passes) => {
  const size = x.map(Math.abs), amplitude = new Float64Array(x.length).fill(peak(x) ? 1 : 0);
  for (let pass = 0; pass < passes; pass++) {
    envelope(size).forEach((height, i) => {
      size[i] /= height || 1;
      amplitude[i] *= height || 1;
    });
  }
  return { amplitude, carrier: size.map((value, i) => Math.sign(x[i]) * value) };
};

/** @type {(carrier: Vec, fs: number) => Vec} The frequency, with a spline across the crests. */
export const directQuadrature = (c, fs) => {
  const t = range(c.length - 1).filter((i) => i > 0 && Math.abs(c[i]) < 0.9);
  if (!t.length) return new Float64Array(c.length);
  const radians = t.map((i) => Math.abs(c[i + 1] - c[i - 1]) / 2 / Math.sqrt(1 - c[i] * c[i]));
  return curve(t, radians, c.length).map((step) => step * (fs / (2 * Math.PI)));
};
