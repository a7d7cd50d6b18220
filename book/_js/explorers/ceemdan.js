import { energy, minus } from "../methods/arrays.js";
import { ceemdan } from "../methods/ensembles.js";
import { clock } from "./parts.js";

/** @type {Twin} */
export const ceemdan_noise = (source, { noise, n_trials, n_modes }, progress) => {
  const x = source.x.slice(0, Math.round(3 * source.fs));
  const [first, second] = [0, 1].map(
    (seed) => ceemdan(x, n_modes, { noise, n_trials, seed }, (share) => progress((seed + share) / 2)).modes,
  );
  const gaps = first.map((mode, k) => Math.sqrt(energy(minus(mode, second[k])) / (energy(mode) || 1)));
  return {
    time: clock(x.length, source.fs),
    lanes: [x, ...first],
    others: [x.map(() => NaN), ...second],
    names: [source.name, ...gaps.map((gap, k) => `IMF ${k + 1}: they differ by ${(100 * gap).toFixed(0)} %`)],
    colours: [source.colour, ...first.map(() => "signal")],
  };
};
