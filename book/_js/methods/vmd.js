// Variational mode decomposition with τ = 0: the twin of _vmd.py and _vmd_kernel.py.
import { energy, over, peak, range, spread, tabulate, times, withResidual } from "./arrays.js";
import { dct, inverseDct } from "./fourier.js";

const EMPTY = 1e-12, TOLERANCE = 1e-13;

/**
 * Filter what the other modes leave, in place. Return the mode's squared change and its new centre.
 * @type {(mode: Vec, remainder: Vec, frequencies: Vec, centre: number, alpha: number) => Span}
 */
const update = (mode, remainder, frequencies, centre, alpha) => {
  let change = 0, power = 0, moment = 0;
  for (let i = 0, n = mode.length; i < n; i++) {
    const old = mode[i], frequency = frequencies[i], free = remainder[i] + old, distance = frequency - centre;
    const value = free / (1 + alpha * distance * distance), step = value - old, square = value * value;
    change += step * step, power += square, moment += frequency * square;
    remainder[i] = free - value, mode[i] = value;
  }
  return [change, power > 0 ? moment / power : centre];
};

/**
 * `history` has the centre frequencies after each iteration, in cycles a sample.
 * @type {(x: Vec, count: number, alpha?: number, init?: string, limit?: number) =>
 *   Decomposition & {history: number[][]}}
 */
export const vmd = (x, count, alpha = 2000, init = "uniform", limit = 500) => {
  const scale = peak(x) || 1, scaled = over(x, scale);
  const remainder = dct(spread(scaled) > EMPTY ? scaled : scaled.fill(0));
  const enough = TOLERANCE * energy(remainder.subarray(1));
  const spectra = range(count).map(() => new Float64Array(x.length));
  const centres = range(count).map((k) => (init === "uniform" ? k * (0.5 / count) : 0));
  const frequencies = tabulate(x.length, (i) => i / (2 * x.length)), history = [];
  for (let change = Infinity; history.length < limit && change > enough; history.push([...centres])) {
    change = 0;
    for (let k = 0; k < count; k++) {
      const [moved, centre] = update(spectra[k], remainder, frequencies, centres[k], alpha);
      change += moved, centres[k] = centre;
    }
  }
  const modes = spectra.map(inverseDct);
  const real = range(count).filter((k) => energy(modes[k]) > EMPTY ** 2 * x.length);
  return {
    ...withResidual(x, real.map((k) => times(modes[k], scale)), count),
    history: history.map((row) => range(count).map((k) => row[real[k]] ?? 0)),
  };
};
