// The two ways from a state to its values: computing in a worker, and looking up.
import { load } from "./assets.js";

/**
 * @typedef {object} Calculator
 * @property {(state: State, own: Source | null) => Promise<Values | null>} calculate Null if given up.
 * @property {() => void} hurry Called when a newer state waits: give up a long computation.
 * @property {() => void} prepare Called when a move is likely.
 */

const PATIENCE = 200; // milliseconds that an outdated computation may take

/** @type {(spec: Spec, state: State) => Promise<Source>} */
const recordingOf = async ({ shared }, { letter = "A", number = 1 }) => {
  const key = `${letter}${number}`, { name, fs, samples } = await load(`recordings/${key}`);
  return { key, x: Float64Array.from(samples), fs, name, colour: letter, unit: "µV", letter, number, shared };
};

/** @type {(spec: Spec, progress: Progress) => Calculator} */
export const computing = (spec, progress) => {
  /** @type {Worker | null} */
  let worker = null;
  /** @type {{started: number, giveUp: () => void} | null} */
  let job = null;
  let program = "";
  return {
    async calculate(state, own) {
      const [code, source] = await Promise.all([load("worker"), own ?? recordingOf(spec, state)]);
      program ||= URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
      const running = (worker ??= new Worker(program));
      return new Promise((resolve, reject) => {
        const giveUp = () => {
          running.terminate();
          worker = running.onmessage = null;
          resolve(null);
        };
        job = { started: performance.now(), giveUp };
        running.onmessage = ({ data }) => (data.values ? resolve(data.values) : progress(data.share));
        running.onerror = (error) => reject(new Error(`This setting could not be computed: ${error.message}`));
        running.postMessage({ twin: spec.twin, source, state });
      }).finally(() => (job = null));
    },
    hurry() {
      const outdated = job;
      if (!outdated) return;
      setTimeout(() => job === outdated && outdated.giveUp(), outdated.started + PATIENCE - performance.now());
    },
    prepare() {},
  };
};

/** @type {(spec: Spec) => Calculator} */
export const lookingUp = (spec) => ({
  async calculate(state) {
    if (spec.controls.every(({ name, start }) => state[name] === start)) return spec.start;
    // A value that several states share is stored once, in the pool.
    const { pool, states } = await load(`${spec.name}/states`);
    const key = spec.controls.map(({ name, values }) => values.indexOf(state[name])).join("-");
    return Object.fromEntries(Object.entries(states[key]).map(([name, place]) => [name, pool[place]]));
  },
  hurry() {},
  // If this fails, the move itself tries again and reports.
  prepare: () => void load(`${spec.name}/states`).catch(() => {}),
});
