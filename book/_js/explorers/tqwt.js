import { range, tabulate } from "../methods/arrays.js";
import { resample } from "../methods/resample.js";
import { tqwt, tqwtResponses } from "../methods/tqwt.js";
import { recall, stack } from "./parts.js";

const RATE = 256;

/** @type {Twin} */
export const tqwt_filters = (source, { q, redundancy, depth }) => {
  const x = recall(["resampled", source.key], () => resample(source.x, source.fs, RATE));
  const gains = tqwtResponses(x.length, depth, q, redundancy);
  return {
    ...stack({ ...source, x, fs: RATE }, tqwt(x, depth, q, redundancy), "band"),
    view: [2, 5],
    hertz: tabulate(gains[0].length, (k) => (k * RATE) / x.length),
    gains: gains.slice(0, -1),
    low_pass: gains[gains.length - 1],
    tints: range(depth).map((level) => (level < 3 ? "signal" : "muted")),
    kinds: range(depth).map((level) => (level < 3 ? "bands 1 to 3" : "deeper")),
  };
};
