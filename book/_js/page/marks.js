// Draws each kind of mark on a panel's canvas. Lengths are in CSS pixels.
import { clamp, range } from "../methods/arrays.js";
import { extentIn, fillIn, inView, rowsOf, significant, union, valueOf } from "./layout.js";

/** @typedef {(value: number) => number} Scale From a value to its place on the canvas. */
/** @typedef {import("./layout.js").Row} Row */
/**
 * @typedef {object} Trace What a pointer can read off.
 * @property {Mark} mark
 * @property {string} label
 * @property {Row} row
 * @property {Span} slice
 * @property {Scale} up
 *
 * @typedef {object} Easel
 * @property {CanvasRenderingContext2D} pen
 * @property {number} width
 * @property {number} height
 * @property {Scale} across
 * @property {Scale} up
 * @property {Span | null} view The stretch of time that is shown, if x is time.
 * @property {Values} values
 * @property {(name: string) => string} paint
 * @property {Trace[]} traces
 *
 * @typedef {(easel: Easel, mark: Mark, row: Row, slice: Span) => void} DrawRow
 */

export const FONT = "12px system-ui, sans-serif";

/** @type {(easel: {view: Span | null}, mark: Mark, row: Row) => Span} */
export const sliceOf = ({ view }, mark, row) =>
  view && mark.x !== null && mark.kind !== "boxes" ? inView(row.x, view) : [0, row.length];

/** @type {DrawRow} */
const line = ({ pen, width, height, across, up, view }, mark, { x, y }, [first, stop]) => {
  if (mark.x === null || mark.y === null) {
    for (const value of mark.x === null ? y : x) {
      if (mark.x === null) pen.moveTo(0, up(value)), pen.lineTo(width, up(value));
      else pen.moveTo(across(value), 0), pen.lineTo(across(value), height);
    }
  } else if (view && stop - first > 3 * width) {
    // With several samples to a pixel, their extremes look the same and are quicker to draw.
    const each = Math.floor((stop - first) / width);
    for (let i = first; i < stop; i += each) {
      const ends = extentIn(y, [i, Math.min(i + each, stop)]);
      if (ends[0] > ends[1]) continue;
      for (const value of y[i] > y[i + each - 1] ? ends.reverse() : ends) pen.lineTo(across(x[i]), up(value));
    }
  } else {
    for (let i = first, joined = false; i < stop; i++) {
      const real = !isNaN(x[i] + y[i]);
      if (real) pen[joined ? "lineTo" : "moveTo"](across(x[i]), up(y[i]));
      joined = real;
    }
  }
  if (mark.kind === "area") pen.fill("evenodd");
  else pen.stroke();
};

/** @type {DrawRow} */
const dots = ({ pen, across, up }, { size, shape }, row, [first, stop]) => {
  pen.lineWidth = 1.3;
  for (let i = first; i < stop; i++) {
    if (isNaN(row.x[i] + row.y[i])) continue;
    const x = across(row.x[i]), y = up(row.y[i]);
    if (shape === "square" || size < 1.3) pen.fillRect(x - 0.9 * size, y - 0.9 * size, 1.8 * size, 1.8 * size);
    else if (shape === "tick") pen.fillRect(x - 0.6, y - size, 1.2, 2 * size);
    else {
      pen.beginPath();
      if (shape !== "triangle") pen.arc(x, y, size, 0, 2 * Math.PI);
      else for (const [a, b] of [[0, -1.3], [1.2, 0.9], [-1.2, 0.9]]) pen.lineTo(x + a * size, y + b * size);
      if (shape === "ring") pen.stroke();
      else pen.fill();
    }
  }
};

/** @type {DrawRow} */
const band = ({ pen, across, up }, _, { x, y, y2 }, [first, stop]) => {
  for (let i = first; i < stop; i++) pen.lineTo(across(x[i]), up(y[i]));
  for (let i = stop - 1; i >= first; i--) pen.lineTo(across(x[i]), up(y2[i]));
  pen.fill();
};

/** @type {DrawRow} */
const boxes = ({ pen, width, height, across, up }, mark, { x, y, x2, y2, length }) => {
  for (const i of range(length)) {
    const [left, right] = mark.x === null ? [0, width] : [across(x[i]), across(x2[i])];
    const [bottom, top] = mark.y === null ? [height, 0] : [up(y[i]), up(y2[i])];
    pen.rect(left, top, right - left, bottom - top);
  }
  pen.fill();
};

/** @type {(easel: Easel, mark: Mark, colour: string) => void} */
const dip = ({ pen, paint }, mark, colour) => {
  pen.beginPath();
  pen.strokeStyle = pen.fillStyle = paint(colour);
  pen.globalAlpha = mark.opacity;
  pen.lineWidth = mark.size;
  pen.lineJoin = "bevel";
  pen.setLineDash(mark.dashed ? [2, 3] : []);
};

/** @type {(easel: Easel, text: string, x: number, y: number, align: CanvasTextAlign, colour: string) => void} */
const write = ({ pen, paint, width }, text, x, y, align, colour) => {
  Object.assign(pen, { fillStyle: paint(colour), textAlign: align, textBaseline: "middle", globalAlpha: 1 });
  pen.fillText(text, x, y, 0.7 * width);
};

/** @type {(easel: Easel, mark: Mark) => void} */
const lanes = (easel, mark) => {
  const { values, width } = easel, rows = rowsOf(mark, values), slice = sliceOf(easel, mark, rows[0]);
  const spans = rows.map(({ y, y2 }) => union([extentIn(y, slice), extentIn(y2, slice)]));
  const largest = Math.max(...spans.map(([low, high]) => (high - low) / 2));
  const tall = easel.height / rows.length, caption = Math.min(15, tall / 3);
  easel.pen.font = FONT;
  rows.forEach((row, k) => {
    const [low, high] = spans[k], half = high - low < 2e-9 * largest ? 0 : (high - low) / 2; // not rounding error
    const gain = (tall - caption - 3) / 2 / ((mark.same_scale ? largest : half) || Infinity);
    const up = (/** @type {number} */ value) => k * tall + (tall + caption) / 2 - gain * (value - (low + high) / 2);
    if (mark.y2) {
      dip(easel, { ...mark, size: 1.6 }, "highlight");
      line({ ...easel, up }, mark, { ...row, y: row.y2 }, slice);
    }
    dip(easel, mark, fillIn(mark.colour, values, k));
    line({ ...easel, up }, mark, row, slice);
    const label = fillIn(mark.label, values, k), size = half >= 10 ? half.toFixed(0) : significant(half, 2);
    write(easel, label, 0, k * tall + 8, "left", "text");
    write(easel, `±${size} ${values.unit}`.trim(), width, k * tall + 8, "right", "faint text");
    easel.traces.push({ mark, label, row, slice, up });
  });
};

/** @type {(easel: Easel, mark: Mark) => void} Each column of pixels shows the strongest of its samples. */
const image = ({ pen, width, height, across, view, values, paint }, mark) => {
  /** @type {[Numbers, Numbers[]]} */
  const [time, rows] = [valueOf(mark.x, values), valueOf(mark.y, values)];
  const [first, stop] = view ? inView(time, view) : [0, time.length];
  const columns = Math.min(stop - first, Math.ceil(width / 2)), pixels = new ImageData(columns, rows.length);
  rows.forEach((row, k) => {
    for (let i = first; i < stop; i++) {
      if (!row[i]) continue;
      const alpha = 4 * ((rows.length - 1 - k) * columns + Math.floor(((i - first) * columns) / (stop - first))) + 3;
      pixels.data[alpha] = Math.max(pixels.data[alpha], 255 * clamp(row[i], 0, 1));
    }
  });
  const sheet = new OffscreenCanvas(columns, rows.length);
  const brush = /** @type {OffscreenCanvasRenderingContext2D} */ (sheet.getContext("2d"));
  brush.putImageData(pixels, 0, 0);
  Object.assign(brush, { globalCompositeOperation: "source-in", fillStyle: paint(fillIn(mark.colour, values)) });
  brush.fillRect(0, 0, columns, rows.length);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(sheet, across(time[first]), 0, across(time[stop - 1]) - across(time[first]), height);
};

/** @type {(easel: Easel, mark: Mark) => void} */
const counts = (easel, mark) => {
  /** @type {number[][]} */
  const table = valueOf(mark.y, easel.values);
  const { pen, across, up } = easel;
  const worst = Math.max(1, ...table.flatMap((row, i) => row.filter((_, j) => i !== j)));
  table.forEach((row, i) =>
    row.forEach((count, j) => {
      dip(easel, { ...mark, opacity: i === j ? 0 : (0.35 * count) / worst }, mark.colour);
      pen.fillRect(across(j - 0.5), up(i - 0.5), across(1) - across(0), up(1) - up(0));
      pen.font = `${i === j ? "bold " : ""}15px system-ui, sans-serif`;
      write(easel, `${count}`, across(j), up(i), "center", "text");
    }),
  );
};

/** @type {(easel: Easel, mark: Mark) => void} */
export const drawMark = (easel, mark) => {
  const { kind } = mark;
  if (kind === "lanes" || kind === "image" || kind === "counts") return { lanes, image, counts }[kind](easel, mark);
  rowsOf(mark, easel.values).forEach((row, k) => {
    const slice = sliceOf(easel, mark, row), label = fillIn(mark.label, easel.values, k);
    dip(easel, mark, fillIn(mark.colour, easel.values, k));
    ({ line, area: line, dots, band, boxes })[kind](easel, mark, row, slice);
    if (kind === "line" || kind === "dots") easel.traces.push({ mark, label, row, slice, up: easel.up });
  });
};
