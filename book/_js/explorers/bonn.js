import { itd } from "../methods/itd.js";
import { clock, decibels, stack } from "./parts.js";

/** @type {Twin} */
export const bonn_recordings = ({ x, fs }) => {
  const [hertz, [power]] = decibels([x], fs);
  return { time: clock(x.length, fs), x, view: [0, 10], hertz, power };
};

/** @type {Twin} */
export const first_look = (source, { layers }) => {
  const values = stack(source, itd(source.x, layers), "layer");
  const names = ["the recording", "layer 1: the fastest wiggles", ...values.names.slice(2, -1), "what is left"];
  return { ...values, names, view: [0, 4] };
};
