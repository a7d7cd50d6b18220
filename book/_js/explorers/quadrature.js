import { over, peak, times } from "../methods/arrays.js";
import { analytic } from "../methods/hilbert.js";
import { directQuadrature, splitAmplitude } from "../methods/quadrature.js";
import { emd } from "../methods/sifting.js";
import { clock, recall } from "./parts.js";

/** @type {Twin} */
export const normalisation_passes = (source, { n_passes, imf }) => {
  const { fs } = source;
  const x = recall(["IMF", source.key, imf], () => emd(source.x, imf, source.shared).modes[imf - 1]);
  const height = peak(x) || 1;
  const { amplitude, carrier } = n_passes
    ? splitAmplitude(x, n_passes)
    : { amplitude: x.map(() => height), carrier: over(x, height) };

  // Suggest the stretch where the first pass leaves the most to do.
  const half = Math.min(Math.trunc(0.3 * 1.6 ** imf * fs), Math.floor(x.length / 3));
  const once = splitAmplitude(x, 1).carrier.slice(half, -half).map((c) => Math.round(1e6 * Math.abs(c)));
  const worst = once.indexOf(peak(once));
  return {
    time: clock(x.length, fs),
    view: [worst / fs, (worst + 2 * half) / fs],
    x,
    amplitude: [amplitude, times(amplitude, -1)],
    carrier,
    peak: peak(carrier),
    plain: analytic(x, fs).frequency,
    normalised: analytic(carrier, fs).frequency,
    direct: n_passes ? directQuadrature(carrier, fs) : x.map(() => NaN),
  };
};
