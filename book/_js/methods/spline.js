// The cubic spline of epilib/decompose/_spline.py, which explains the equations.
//
// Every operation comes in the same order as there, so that the results agree to the last bit. In
// sifting, one changed bit can move an extremum and with it every later mode.

/** @type {(h: Vec, s: Vec) => Vec} Solve for the quadratic coefficients, from widths and slopes. */
const bends = (h, s) => {
  const n = h.length + 1, c = new Float64Array(n);
  if (n <= 3) {
    if (n === 3) c[1] = (1.5 * (s[1] - s[0])) / (h[0] + h[1]);
    return c;
  }
  // From the last join backwards, reduce each equation to c[i] = offset[i] - factor[i] c[i-1].
  const offset = c, factor = new Float64Array(n);
  let inner = h[n - 3], outer = h[n - 2];
  let left = inner - outer, pivot = outer + 2 * inner;
  let right = (3 * (s[n - 2] - s[n - 3]) * inner) / (inner + outer);
  offset[n - 2] = right / pivot, factor[n - 2] = left / pivot;
  for (let i = n - 3; i > 1; i--) {
    right = 3 * (s[i] - s[i - 1]) * pivot - h[i] * right;
    const next = 2 * (h[i - 1] + h[i]) * pivot - h[i] * left;
    left = h[i - 1] * pivot, pivot = next;
    const inverse = 1 / pivot;
    offset[i] = right * inverse, factor[i] = left * inverse;
    if (pivot > 2 ** 400) left = factor[i], pivot = 1, right = offset[i];
  }
  inner = h[1], outer = h[0];
  right = (3 * (s[1] - s[0]) * inner) / (inner + outer) - (inner - outer) * offset[2];
  c[1] = right / (outer + 2 * inner - (inner - outer) * factor[2]);
  for (let i = 2; i < n - 1; i++) c[i] = offset[i] - factor[i] * c[i - 1];
  c[0] = c[1] + (outer / inner) * (c[1] - c[2]);
  return c;
};

/**
 * Fill `out` with the spline through the knots (t, y), whose times are rising sample numbers.
 * @type {(t: Numbers, y: Numbers, out: Vec) => Vec}
 */
export const spline = (t, y, out) => {
  const n = t.length;
  if (n === 1) return out.fill(y[0]);
  const h = new Float64Array(n - 1), s = new Float64Array(n - 1);
  for (let i = 0; i < n - 1; i++) {
    h[i] = t[i + 1] - t[i];
    s[i] = (y[i + 1] - y[i]) / h[i];
  }
  const c = bends(h, s);
  const pieces = n > 3 ? n - 2 : n - 1; // the last two are one cubic
  for (let j = 0, i = 0; j < pieces; j++) {
    const knot = t[j], a = y[j], bend = c[j];
    const b = s[j] - h[j] * (2 * bend + c[j + 1]) * (1 / 3), d = (c[j + 1] - bend) / (3 * h[j]);
    const stop = j === pieces - 1 ? out.length : Math.min(t[j + 1], out.length);
    for (; i < stop; i++) {
      const u = i - knot;
      out[i] = ((d * u + bend) * u + b) * u + a;
    }
  }
  return out;
};
