// The Gaussian noise that NumPy draws for a seed and a trial, so that an ensemble gives the same
// modes here as in Python. A seed sequence starts a PCG64 generator, which feeds a ziggurat.
import { range, tabulate } from "./arrays.js";

/** @type {(start: number, factor: number) => (word: number) => number} A hash that changes with use. */
const hasher = (start, factor) => (word) => {
  word ^= start;
  start = Math.imul(start, factor);
  word = Math.imul(word, start);
  return (word ^ (word >>> 16)) >>> 0;
};

/** @type {(seed: number, trial: number) => bigint[]} The generator's start and its stream. */
const seedSequence = (seed, trial) => {
  const hash = hasher(0x43b0d7e5, 0x931e8875);
  const pool = [seed, 0, 0, 0].map((word) => hash(word));
  /** @type {(place: number, word: number) => void} */
  const stir = (place, word) => {
    const mixed = Math.imul(0xca01f9dd, pool[place]) - Math.imul(0x4973f715, hash(word));
    pool[place] = mixed ^ (mixed >>> 16);
  };
  for (const from of range(4)) for (const to of range(4)) if (from !== to) stir(to, pool[from]);
  for (const to of range(4)) stir(to, trial);
  const spread = hasher(0x8b51f9dd, 0x58f38ded);
  const words = range(8).map((i) => BigInt(spread(pool[i % 4])));
  return [0, 4].map((i) => (words[i + 1] << 96n) | (words[i] << 64n) | (words[i + 3] << 32n) | words[i + 2]);
};

/** @type {(seed: number, trial: number) => () => bigint} A source of 64 random bits. */
const generator = (seed, trial) => {
  const [start, stream] = seedSequence(seed, trial), increment = 2n * stream + 1n;
  const advance = (/** @type {bigint} */ from) =>
    BigInt.asUintN(128, from * 0x2360ed051fc65da44385df649fccf645n + increment);
  let state = advance(increment + start);
  return () => {
    state = advance(state);
    const folded = BigInt.asUintN(64, (state >> 64n) ^ state), turn = state >> 122n;
    return BigInt.asUintN(64, (folded >> turn) | (folded << (64n - turn)));
  };
};

// 256 layers of equal area cover the bell curve. Layer 0 is the base, with the tail beyond TAIL.
const TAIL = 3.654152885361009, AREA = 0.004928673233974655;
const bell = (/** @type {number} */ x) => Math.exp(-0.5 * x * x);
const edges = new Float64Array(256);
edges[255] = TAIL;
for (let i = 255; i > 1; i--) edges[i - 1] = Math.sqrt(-2 * Math.log(AREA / edges[i] + bell(edges[i])));

/** @type {(seed: number, trial: number, length: number) => Vec} */
export const whiteNoise = (seed, trial, length) => {
  const bits = generator(seed, trial), uniform = () => Number(bits() >> 11n) / 2 ** 53;
  return tabulate(length, () => {
    for (;;) {
      const word = bits(), low = Number(word & 0x3ffffn), layer = low & 255;
      const width = layer ? edges[layer] : AREA / bell(TAIL);
      const x = (Number(BigInt.asUintN(52, word >> 9n)) / 2 ** 52) * width;
      if (x < (layer ? edges[layer - 1] : TAIL)) return low & 256 ? -x : x;
      while (layer === 0) {
        const beyond = -Math.log1p(-uniform()) / TAIL;
        if (-2 * Math.log1p(-uniform()) > beyond ** 2) return (low >> 17 ? -1 : 1) * (TAIL + beyond);
      }
      const floor = bell(edges[layer]);
      if (floor + (bell(edges[layer - 1]) - floor) * uniform() < bell(x)) return low & 256 ? -x : x;
    }
  });
};
