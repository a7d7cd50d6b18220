import { clamp, extent, spread } from "../methods/arrays.js";
import { hilbertSpectrum } from "../methods/hilbert.js";
import { clock, decibels, decompose, modeColours, recall, stack } from "./parts.js";

const BINS = 64;

/** @type {(row: Float32Array, full: number) => void} Turn the 40 dB below `full` into 0 to 1. */
const shade = (row, full) => {
  for (let i = 0; i < row.length; i++) if (row[i] > 0) row[i] = 1 + Math.log10(clamp(row[i] / full, 1e-4, 1)) / 4;
};

/** @type {(source: Source, method: string, top: number, own: State, progress: Progress) => Values} */
const oneSide = (source, method, top, own, progress) => {
  const settings = { ...own, n_trials: own.trials, alpha: method === "ITD" ? own.itd_alpha : own.vmd_alpha };
  const result = decompose(method, source.x, own.modes, progress, settings);
  const { lanes, names } = stack(source, result), tints = modeColours(own.modes);
  const full = spread(source.x) ** 2 / 4 || 1, energy = hilbertSpectrum(result.modes, source.fs, BINS, top);
  for (const row of energy) shade(row, full);
  const spectra = decibels([source.x, ...result.modes], source.fs)[1].slice(1);
  return { lanes, names, colours: ["muted", ...tints, "muted"], tints, spectra, energy };
};

/** @type {Twin} */
export const playground = (source, state, progress) => {
  const { x, fs } = source, [hertz, [whole]] = recall([source.key], () => decibels([x], fs));
  const top = 0.4 * fs, highest = extent(whole)[1];
  /** @type {Values} */
  const values = { time: clock(x.length, fs), view: [0, Math.min(5, (0.99 * x.length) / fs)], hertz, whole, top };
  ["left", "right"].forEach((side, k) => {
    const entries = Object.entries(state).filter(([name]) => name.startsWith(`${side}_`));
    const own = Object.fromEntries(entries.map(([name, value]) => [name.slice(side.length + 1), value]));
    const found = recall([source.key, state[side], own], () =>
      oneSide(source, state[side], top, own, (share) => progress((k + share) / 2)),
    );
    values[side] = state[side];
    for (const [name, value] of Object.entries(found)) values[`${side}_${name}`] = value;
  });
  return { ...values, floor: highest - 60, ceiling: highest + 5 };
};
