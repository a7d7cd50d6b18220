// Fourier and cosine transforms of any length, with SciPy's conventions.
import { tabulate } from "./arrays.js";

/** @typedef {[Vec, Vec]} Complex The real and the imaginary parts. */

/**
 * Keep what a function returns for each of the few lengths that it meets.
 * @type {<T>(make: (n: number) => T) => (n: number) => T}
 */
const perLength = (make) => {
  const made = new Map();
  return (n) => {
    if (made.size > 16) made.clear();
    if (!made.has(n)) made.set(n, make(n));
    return made.get(n);
  };
};

/** @type {(length: number, angle: (k: number) => number) => Complex} */
const turns = (length, angle) => [
  tabulate(length, (k) => Math.cos(angle(k))),
  tabulate(length, (k) => Math.sin(angle(k))),
];
const roots = perLength((n) => turns(n / 2, (k) => (-2 * Math.PI * k) / n));
const quarterTurns = perLength((n) => turns(n, (k) => (-Math.PI * k) / (2 * n)));

/**
 * Transform in place, for a power of two. The bins come out with their numbers' bits reversed.
 * @type {(re: Vec, im: Vec) => void}
 */
const scatter = (re, im) => {
  const n = re.length, [cos, sin] = roots(n);
  for (let half = n >> 1, stride = 1; half >= 1; half >>= 1, stride <<= 1) {
    for (let start = 0; start < n; start += 2 * half) {
      for (let k = 0, i = start, j = start + half, stop = j; i < stop; k += stride, i++, j++) {
        const a = re[i], b = im[i], c = re[j], d = im[j], x = cos[k], y = sin[k];
        re[i] = a + c, im[i] = b + d;
        re[j] = (a - c) * x - (b - d) * y, im[j] = (a - c) * y + (b - d) * x;
      }
    }
  }
};

/** @type {(re: Vec, im: Vec) => void} Undo `scatter`, but for a factor of the length. */
const gather = (re, im) => {
  const n = re.length, [cos, sin] = roots(n);
  for (let half = 1, stride = n >> 1; half < n; half <<= 1, stride >>= 1) {
    for (let start = 0; start < n; start += 2 * half) {
      for (let k = 0, i = start, j = start + half, stop = j; i < stop; k += stride, i++, j++) {
        const a = re[i], b = im[i], x = cos[k], y = sin[k];
        const c = re[j] * x + im[j] * y, d = im[j] * x - re[j] * y;
        re[i] = a + c, im[i] = b + d, re[j] = a - c, im[j] = b - d;
      }
    }
  }
};

/** @type {(length: number) => Complex} */
const zeros = (length) => [new Float64Array(length), new Float64Array(length)];

/** @type {(a: Complex, b: Complex, out?: Complex) => Complex} Multiply, as far as `b` reaches. */
const product = ([a, b], [c, d], [re, im] = zeros(c.length)) => {
  for (let i = 0; i < c.length; i++) {
    const x = a[i], y = b[i];
    re[i] = x * c[i] - y * d[i], im[i] = x * d[i] + y * c[i];
  }
  return [re, im];
};

const reversals = perLength((n) => {
  const places = new Int32Array(n);
  for (let i = 1; i < n; i++) places[i] = (places[i >> 1] >> 1) | (i & 1 ? n >> 1 : 0);
  return places;
});

// Bluestein's method writes a transform of any length as a convolution with a chirp.
const chirps = perLength((n) => {
  const size = 2 ** Math.ceil(Math.log2(2 * n - 2));
  const chirp = turns(n, (k) => (-Math.PI * ((k * k) % (2 * n))) / n);
  const [re, im] = [1, -1].map((sign, part) =>
    tabulate(size, (k) => (sign * (chirp[part][Math.min(k, size - k)] ?? 0)) / size),
  );
  scatter(re, im);
  return { chirp, kernel: /** @type {Complex} */ ([re, im]), work: zeros(size) };
});

/** @type {(re: Vec, im?: Vec) => Complex} */
export const fft = (re, im = new Float64Array(re.length)) => {
  const n = re.length;
  if ((n & (n - 1)) === 0) {
    const [a, b] = zeros(n), places = reversals(n);
    for (let i = 0; i < n; i++) a[i] = re[places[i]], b[i] = im[places[i]];
    gather(b, a); // swapping the parts turns an inverse transform into a forward one
    return [a, b];
  }
  const { chirp, kernel, work } = chirps(n);
  for (const part of work) part.fill(0, n);
  scatter(...product([re, im], chirp, work));
  gather(...product(work, kernel, work));
  return product(work, chirp);
};

/** @type {(re: Vec, im: Vec) => Complex} */
const inverseFft = (re, im) => {
  const [b, a] = fft(im, re);
  for (let i = 0; i < a.length; i++) a[i] /= a.length, b[i] /= a.length;
  return [a, b];
};

/**
 * Return the real signal whose spectrum is the given one times a gain for each bin up to Nyquist's.
 * @type {(spectrum: Complex, gain: Vec) => Vec}
 */
export const filtered = ([re, im], gain) => {
  const n = re.length, a = new Float64Array(n), b = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    const factor = gain[Math.min(k, n - k)];
    a[k] = re[k] * factor, b[k] = im[k] * factor;
  }
  return inverseFft(a, b)[0];
};

/** @type {(x: Vec) => Vec} The Hilbert transform. */
export const quadrature = (x) => {
  const n = x.length;
  const [re, im] = fft(x.map((value) => value - x[0]));
  for (let k = 0; k < n; k++) {
    const sign = k === 0 ? 0 : Math.sign(n - 2 * k), real = re[k];
    re[k] = sign * im[k], im[k] = -sign * real;
  }
  return inverseFft(re, im)[0];
};

/** @type {(x: Vec) => Vec} The magnitude of each bin up to Nyquist's. */
export const magnitudes = (x) => {
  const [re, im] = fft(x);
  return tabulate((x.length >> 1) + 1, (k) => Math.sqrt(re[k] ** 2 + im[k] ** 2));
};

/** Even samples forwards and then odd ones backwards make a cosine transform a Fourier one. */
const placeOf = (/** @type {number} */ i, /** @type {number} */ n) => (i % 2 ? n - (i + 1) / 2 : i / 2);

/** @type {(x: Vec) => Vec} */
export const dct = (x) => {
  const n = x.length, folded = new Float64Array(n);
  for (let i = 0; i < n; i++) folded[placeOf(i, n)] = 2 * x[i];
  return product(fft(folded), quarterTurns(n))[0];
};

/** @type {(spectrum: Vec) => Vec} */
export const inverseDct = (spectrum) => {
  const n = spectrum.length;
  const [re, im] = product([spectrum, tabulate(n, (k) => (k ? spectrum[n - k] : 0))], quarterTurns(n));
  const [folded] = fft(re, im);
  return tabulate(n, (i) => folded[placeOf(i, n)] / (2 * n));
};
