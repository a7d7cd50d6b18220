import { range } from "../methods/arrays.js";
import { clock } from "./parts.js";

const LISTED = 25;

/** @type {Twin} */
export const misjudged = ({ x: trace, fs, letter, number, shared: points }, { across, up, second = 0 }) => {
  /** @type {number[][]} */
  const [x, y] = [points.features[across], points.features[up]];
  const isWrong = (/** @type {number} */ i) => points.truth[i] !== points.called[i];
  const wrong = range(x.length).filter(isWrong);
  const chosen = range(x.length).findIndex(
    (i) => points.letter[i] === letter && points.number[i] === number && points.second[i] === (second || 1),
  );
  const [truth, called] = [points.truth, points.called].map((labels) => points.classes[labels[chosen]]);
  const counts = new Map();
  for (const name of wrong.map((i) => `${points.letter[i]}${points.number[i]}`)) {
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const worst = [...counts].sort((a, b) => b[1] - a[1]).map(([name, n]) => (second ? `${name} (${n})` : name));
  const byClass = range(points.classes.length).map((k) => [
    `${points.classes[k]}_y`,
    y.map((value, i) => (points.truth[i] === k ? value : NaN)),
  ]);
  return {
    ...Object.fromEntries(byClass),
    across,
    up,
    x,
    wrong_y: y.map((value, i) => (isWrong(i) ? value : NaN)),
    chosen_x: x[chosen],
    chosen_y: y[chosen],
    letters: points.letter,
    numbers: points.number,
    seconds: points.second,
    n_wrong: wrong.length,
    n_points: x.length,
    listed: (worst.length > LISTED ? [...worst.slice(0, LISTED), "…"] : worst).join(", ") || "none",
    verdict: `is ${truth}, ${truth === called ? "and was called so" : `but was called ${called}`}`,
    time: clock(trace.length, fs),
    trace,
    second,
    from: (Math.max(second - 1, 0) * Math.trunc(fs)) / fs,
    to: (second * Math.trunc(fs)) / fs,
  };
};
