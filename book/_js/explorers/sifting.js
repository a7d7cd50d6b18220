import { energy, minus, peak, range, tabulate } from "../methods/arrays.js";
import { analytic } from "../methods/hilbert.js";
import { emd, envelopes } from "../methods/sifting.js";
import { clock, decompose, stack, toy, wave } from "./parts.js";

const FS = 200;

/** @type {Twin} */
export const analytic_signal = (_, { size, frequency }) => {
  const time = clock(1000, 1000), x = time.map((t) => wave(8, t) + size * wave(frequency, t));
  const { quadrature, amplitude, frequency: hertz } = analytic(x, 1000);
  return { time, x, hertz, quadrature, amplitude };
};

/** @type {Twin} */
export const sifting_steps = ({ x, fs }, { sifts, mode }) => {
  const piece = x.slice(0, Math.round(6 * fs)), start = mode > 1 ? emd(piece, mode - 1).residual : piece;
  const h = sifts ? emd(start, 1, { stop: "fixed", max_sifts: sifts }).modes[0] : start;
  const [upper, lower] = envelopes(h), mean = upper.map((value, i) => (value + lower[i]) / 2);
  const tiny = 1e-9 * peak(h), rises = (/** @type {number} */ i) => h[i + 1] > h[i];
  const moving = range(h.length - 1).filter((i) => Math.abs(h[i + 1] - h[i]) > tiny);
  const turns = new Set(moving.filter((i, k) => k > 0 && rises(i) !== rises(moving[k - 1])));
  return {
    time: clock(h.length, fs),
    view: [2, Math.min(2 + 1.2 * mode, 5.9)],
    start,
    candidate: h,
    removed: minus(start, h),
    upper,
    lower,
    mean,
    extrema: h.map((value, i) => (turns.has(i) ? value : NaN)),
    n_extrema: turns.size,
    n_crossings: range(h.length - 1).filter((i) => h[i] > tiny !== h[i + 1] > tiny).length,
    sd: energy(mean) / (energy(h) || 1),
  };
};

/** @type {Twin} */
export const mode_mixing = (_, { share, method }, progress) => {
  const present = (/** @type {number} */ t) => Math.abs((t % 1) - 0.5) <= share / 200;
  const x = clock(3 * FS, FS).map((t) => wave(2, t) + (present(t) ? 0.4 * wave(40, t) : 0));
  return { ...stack(toy(x, FS), decompose(method, x, 2, progress), "IMF"), unit: "" };
};

/** @type {Twin} */
export const end_effects = (_, { end }) => {
  const time = tabulate(Math.round(6.2 * FS), (i) => (i - 4 * FS) / FS);
  const fast = time.map((t) => 0.5 * wave(9, t)), slow = time.map((t) => wave(2, t, 1));
  const whole = fast.map((value, i) => value + slow[i]), known = time.filter((t) => t < end + 0.5 / FS);
  const cut = whole.slice(0, known.length);
  const [truth, found] = [[whole, fast, slow], [cut, ...emd(cut, 2).modes]].map((rows) =>
    rows.map((row, lane) => row.map((value) => 0.3 * value - lane)),
  );
  return { time, known, end, view: [0, 2.19], truth, cut: truth.map((row) => row.slice(0, known.length)), found };
};

/** @type {Twin} */
export const all_methods = (source, { method, n_modes }, progress) => ({
  ...stack(source, decompose(method, source.x, n_modes, progress)),
  view: [2, 6],
});
