import { centred, energy, over, peak, range, tabulate } from "../methods/arrays.js";
import { whiteNoise } from "../methods/noise.js";
import { vmd } from "../methods/vmd.js";
import { amplitudes, modeColours, stack, toy, wave } from "./parts.js";

const FS = 200, ITERATIONS = 200;

/** @type {Twin} */
export const vmd_modes = (source, { n_modes, alpha, signal }) => {
  const tones = (/** @type {number} */ t) => wave(6, t) + 0.7 * wave(30, t) + 0.5 * wave(62, t);
  const shown =
    signal === "tones"
      ? toy(whiteNoise(0, 0, FS).map((noise, i) => 0.2 * noise + tones(i / FS)), FS)
      : { ...source, x: source.x.slice(0, Math.trunc(source.fs)) };
  const result = vmd(shown.x, n_modes, alpha), tints = modeColours(n_modes);
  const [hertz, [whole, ...spectra]] = amplitudes([shown.x, ...result.modes], shown.fs);
  const centres = result.history[result.history.length - 1].map((f) => `${(f * shown.fs).toFixed(1)} Hz`);
  return {
    ...stack(shown, result),
    names: [shown.name || "signal", ...centres, "residual"],
    colours: ["muted", ...tints, "muted"],
    tints,
    unit: shown.unit,
    hertz,
    top: signal === "tones" ? 100 : 60,
    whole,
    spectra,
    share: (100 * energy(result.residual)) / (energy(shown.x) || 1),
  };
};

/** @type {Twin} */
export const vmd_convergence = ({ x, fs }, { n_iter, init, n_modes, alpha }) => {
  const second = x.slice(0, Math.trunc(fs)), steps = tabulate(ITERATIONS, (i) => i + 1);
  const { history } = vmd(second, n_modes, alpha, init, ITERATIONS);
  const paths = range(n_modes).map((k) => steps.map((n) => fs * history[Math.min(n, history.length) - 1][k]));
  const now = paths.map((path) => path[n_iter - 1]);
  const [hertz, [sizes]] = amplitudes([centred(second)], fs);
  return {
    hertz,
    whole: over(sizes, peak(sizes) || 1),
    gains: now.map((centre) => hertz.map((f) => 1 / (1 + alpha * ((f - centre) / fs) ** 2))),
    tints: modeColours(n_modes),
    centres: now.map((centre) => `${centre.toFixed(1)} Hz`),
    steps,
    paths,
    done: steps.slice(0, n_iter),
    so_far: paths.map((path) => path.slice(0, n_iter)),
    now: now.map((centre) => [centre]),
    n_iter,
  };
};
