// What several explorers compute alike: the twin of epilib/viz/_explorers/_parts.py.
import { centred, energy, peak, range, sum, tabulate } from "../methods/arrays.js";
import { ceemdan, eemd } from "../methods/ensembles.js";
import { ewt } from "../methods/ewt.js";
import { magnitudes } from "../methods/fourier.js";
import { itd } from "../methods/itd.js";
import { emd } from "../methods/sifting.js";
import { tqwt } from "../methods/tqwt.js";
import { vmd } from "../methods/vmd.js";

/** @type {(method: string, x: Vec, count: number, progress: Progress, settings?: State) => Decomposition} */
export const decompose = (method, x, count, progress, settings = {}) => {
  const { alpha, q, redundancy, noise = 0.2, n_trials = 30 } = settings;
  /** @type {Record<string, () => Decomposition>} */
  const methods = {
    EMD: () => emd(x, count),
    EEMD: () => eemd(x, count, { noise, n_trials }, progress),
    CEEMDAN: () => ceemdan(x, count, { noise, n_trials }, progress),
    ITD: () => itd(x, count, alpha),
    VMD: () => vmd(x, count, alpha),
    EWT: () => ewt(x, count),
    TQWT: () => tqwt(x, count, q, redundancy),
  };
  return methods[method]();
};

const remembered = new Map();

/** @type {<T>(key: unknown[], compute: () => T) => T} Spare a step that the last move left alone. */
export const recall = (key, compute) => {
  const text = JSON.stringify(key), result = remembered.get(text) ?? compute();
  remembered.delete(text);
  remembered.set(text, result);
  if (remembered.size > 5) remembered.delete(remembered.keys().next().value);
  return result;
};

/** @type {(frequency: number, time: number, phase?: number) => number} */
export const wave = (frequency, time, phase = 0) => Math.cos(2 * Math.PI * frequency * time + phase);

/** @type {(length: number, fs: number) => Vec} The time of each sample. */
export const clock = (length, fs) => tabulate(length, (i) => i / fs);

/** @type {(x: Vec, fs: number) => Signal} */
export const toy = (x, fs) => ({ x, fs, name: "", colour: "signal", unit: "" });

/** @type {(count: number) => string[]} */
export const modeColours = (count) => range(count).map((k) => `mode ${k + 1}`);

/** @type {(signal: Signal, result: Decomposition, name?: string) => Values} */
export const stack = (signal, { modes, residual }, name = "mode") => ({
  time: clock(signal.x.length, signal.fs),
  lanes: [signal.x, ...modes, residual],
  names: [signal.name || "signal", ...modes.map((_, k) => `${name} ${k + 1}`), "residual"],
  colours: ["signal", ...modes.map(() => signal.colour), "muted"],
});

/** @type {(length: number, period: number) => Vec} */
const hann = (length, period) => tabulate(length, (i) => 0.5 - 0.5 * Math.cos((2 * Math.PI * i) / period));

/** @type {(rows: Vec[], fs: number) => [Vec, Vec[]]} Frequencies, and each row's amplitudes. */
export const amplitudes = (rows, fs) => {
  const window = hann(rows[0].length, rows[0].length - 1), gain = 2 / sum(window);
  const sizes = rows.map((x) => magnitudes(tabulate(1024, (i) => (i < x.length ? gain * x[i] * window[i] : 0))));
  return [tabulate(513, (k) => (k * fs) / 1024), sizes];
};

/** @type {(rows: Vec[], fs: number) => [Vec, Vec[]]} Welch's spectra, down to 70 dB below the peak. */
export const decibels = (rows, fs) => {
  const half = Math.min(256, rows[0].length >> 1), window = hann(2 * half, 2 * half);
  const segments = Math.floor(rows[0].length / half) - 1, scale = fs * energy(window) * segments;
  const powers = rows.map((x) => {
    const power = new Float64Array(half + 1);
    for (const j of range(segments)) {
      const segment = centred(x.subarray(j * half, (j + 2) * half)).map((value, i) => value * window[i]);
      magnitudes(segment).forEach((size, k) => (power[k] += ((k % half ? 2 : 1) * size * size) / scale));
    }
    return power;
  });
  const floor = 1e-7 * Math.max(...powers.map(peak)) + 1e-30;
  const levels = powers.map((power) => power.map((value) => 10 * Math.log10(Math.max(value, floor))));
  return [tabulate(half + 1, (k) => (k * fs) / (2 * half)), levels];
};
