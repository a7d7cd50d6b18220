// Reads a layout's references to values: the twin of epilib/viz/_layout.py.
import { range } from "../methods/arrays.js";

/** @typedef {{x: Numbers, y: Numbers, x2: Numbers, y2: Numbers, length: number}} Row */

/** @type {(value: number, digits: number) => string} */
export const significant = (value, digits) => `${Number(value.toPrecision(digits))}`.replace("-", "−");

/** @type {(template: string, values: Values, row?: number) => string} A text or a colour. */
export const fillIn = (template, values, row = 0) =>
  template
    .replace(/\{([^{}:]+)(?::\.(\d)([fg]))?\}/g, (_, name, digits, kind) => {
      const value = values[name];
      if (Array.isArray(value)) return value[row];
      return kind === "f" ? value.toFixed(digits) : kind === "g" ? significant(value, digits) : value;
    })
    .replace(/ \(\)$/, "");

/** @type {(coordinate: Coordinate, values: Values) => any} */
export const valueOf = (coordinate, values) => (typeof coordinate === "string" ? values[coordinate] : coordinate);

/** @type {(mark: Mark, values: Values) => Row[]} Broadcast as NumPy does. What a mark lacks is NaN. */
export const rowsOf = (mark, values) => {
  /** @type {Numbers[][]} */
  const tables = [mark.x, mark.y, mark.x2, mark.y2].map((coordinate) => {
    const value = valueOf(coordinate, values) ?? NaN;
    return typeof value === "number" ? [[value]] : typeof value[0] === "object" ? value : [value];
  });
  return range(Math.max(...tables.map((table) => table.length))).map((k) => {
    const lists = tables.map((table) => table[k] ?? table[0]);
    const length = lists.find((list) => list.length !== 1)?.length ?? 1;
    const [x, y, x2, y2] = lists.map((list) => (list.length === length ? list : new Float64Array(length).fill(list[0])));
    return { x, y, x2, y2, length };
  });
};

/** @type {(time: Numbers, view: Span) => Span} The samples in view and one beyond each side, as a slice. */
export const inView = (time, [from, to]) => {
  let first = 0, stop = time.length;
  while (first < stop - 1 && time[first + 1] <= from) first++;
  while (stop > first + 1 && time[stop - 2] >= to) stop--;
  return [first, stop];
};

/** @type {(list: Numbers, slice: Span) => Span} The lowest and highest value of a slice. */
export const extentIn = (list, [first, stop]) => {
  let low = Infinity, high = -Infinity;
  for (let i = first; i < stop; i++) {
    if (list[i] < low) low = list[i];
    if (list[i] > high) high = list[i];
  }
  return [low, high];
};

/** @type {(spans: Span[]) => Span} */
export const union = (spans) => [Math.min(...spans.map(([low]) => low)), Math.max(...spans.map(([, high]) => high))];
