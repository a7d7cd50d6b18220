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

/** @type {(re: Vec, im: Vec) => void} Transform in place. The length is a power of two. */
const butterflies = (re, im) => {
  const n = re.length;
  const [cos, sin] = roots(n);
  for (let i = 1, j = 0; i < n; i++) {
    let bit = n >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) {
      const a = re[i], b = im[i];
      re[i] = re[j], im[i] = im[j], re[j] = a, im[j] = b;
    }
  }
  for (let half = 1; half < n; half *= 2) {
    const stride = (n / (2 * half)) | 0;
    for (let start = 0; start < n; start += 2 * half) {
      for (let k = 0, i = start, j = start + half; i < start + half; k += stride, i++, j++) {
        const a = re[j] * cos[k] - im[j] * sin[k], b = re[j] * sin[k] + im[j] * cos[k];
        re[j] = re[i] - a, im[j] = im[i] - b;
        re[i] += a, im[i] += b;
      }
    }
  }
};

/** @type {(a: Complex, b: Complex, length: number) => Complex} The product, padded with zeros. */
const product = ([a, b], [c, d], length) => {
  const re = new Float64Array(length), im = new Float64Array(length);
  for (let i = Math.min(a.length, c.length, length) - 1; i >= 0; i--) {
    re[i] = a[i] * c[i] - b[i] * d[i];
    im[i] = a[i] * d[i] + b[i] * c[i];
  }
  return [re, im];
};

// Bluestein's method writes a transform of any length as a convolution with a chirp.
const chirps = perLength((n) => {
  const size = 2 ** Math.ceil(Math.log2(2 * n - 2));
  const chirp = turns(n, (k) => (-Math.PI * ((k * k) % (2 * n))) / n);
  const [re, im] = [1, -1].map((sign, part) =>
    tabulate(size, (k) => (sign * (chirp[part][Math.min(k, size - k)] ?? 0)) / size),
  );
  butterflies(re, im);
  return { size, chirp, kernel: /** @type {Complex} */ ([re, im]) };
});

/** @type {(re: Vec, im?: Vec) => Complex} */
export const fft = (re, im = new Float64Array(re.length)) => {
  const n = re.length;
  if ((n & (n - 1)) === 0) {
    const out = /** @type {Complex} */ ([re.slice(), im.slice()]);
    butterflies(...out);
    return out;
  }
  const { size, chirp, kernel } = chirps(n);
  const padded = product([re, im], chirp, size);
  butterflies(...padded);
  const [a, b] = product(padded, kernel, size);
  butterflies(b, a); // swapping the parts turns a transform into its inverse
  return product([a, b], chirp, n);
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
  return product(fft(folded), quarterTurns(n), n)[0];
};

/** @type {(spectrum: Vec) => Vec} */
export const inverseDct = (spectrum) => {
  const n = spectrum.length;
  const [re, im] = product([spectrum, tabulate(n, (k) => (k ? spectrum[n - k] : 0))], quarterTurns(n), n);
  const [folded] = fft(re, im);
  return tabulate(n, (i) => folded[placeOf(i, n)] / (2 * n));
};
