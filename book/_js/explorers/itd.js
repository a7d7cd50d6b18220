import { itd } from "../methods/itd.js";
import { clock, stack } from "./parts.js";

/** @type {Twin} */
export const itd_baseline = (_, { alpha }) => {
  const time = clock(600, 400), fast = time.map((t) => 0.6 * Math.sin(2 * Math.PI * 10 * t));
  const x = time.map((t, i) => Math.sin(2 * Math.PI * 1.2 * t) + fast[i]);
  const { modes, residual } = itd(x, 1, alpha);
  return { time, x, fast, baseline: residual, rotation: modes[0] };
};

/** @type {Twin} */
export const itd_components = (source, { alpha, n_modes }) => ({
  ...stack(source, itd(source.x, n_modes, alpha), "PRC"),
  view: [0, 5],
});
