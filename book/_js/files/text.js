// Reads columns of numbers, with or without headings. What is ambiguous is refused.
import { range, tabulate } from "../methods/arrays.js";
import { namesNoSignal, tidyUnit } from "./columns.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const MISSING = /^(nan|[-+]?inf(inity)?|n\/?a|null|#.*[!?]|#n\/a)$/i;
const TITLE_LINES = 50; // how many lines may stand above the numbers
/** @type {Record<string, number>} */
const PER_SECOND = { s: 1, sec: 1, secs: 1, second: 1, seconds: 1, ms: 1e3, msec: 1e3, milliseconds: 1e3 };

/** @typedef {{number: number, text: string}} Line */

/** @type {(text: string, separator: string) => string[]} */
const cellsOf = (text, separator) => {
  if (!text.includes('"')) return separator === " " ? text.trim().split(/\s+/) : text.split(separator).map((cell) => cell.trim());
  const cells = [""];
  let quoted = false;
  for (const letter of text) {
    if (letter === '"') quoted = !quoted;
    else if (letter === separator && !quoted) cells.push("");
    else cells[cells.length - 1] += letter;
  }
  return cells.map((cell) => cell.trim());
};

/** @type {(cell: string | undefined) => number} A comma in a cell is a decimal mark. */
const numberIn = (cell = "") => {
  const plain = cell.replace("−", "-").replace(",", ".");
  return NUMBER.test(plain) ? Number(plain) : NaN;
};

/** @type {(lines: Line[]) => string} The separator of cells; a line break if there is one column. */
const separatorOf = (lines) => {
  const body = lines.slice(lines.length >> 1).slice(0, 100).map(({ text }) => text.replace(/"[^"]*"/g, "0"));
  const most = (/** @type {(text: string) => boolean} */ test) => body.filter(test).length > body.length / 2;
  const separator = ["\t", ";", "|"].find((mark) => most((text) => text.includes(mark)));
  if (separator) return separator;
  const spaced = most((text) => /[^,\s]\s+[^,\s]/.test(text));
  if (!most((text) => text.includes(","))) return spaced ? " " : "\n";
  if (body.every((text) => text.trim().split(/\s+/).every((cell) => !cell.endsWith(",") && !isNaN(numberIn(cell))))) {
    if (spaced) return " ";
    // Each line is like 12,5, which is one number or two. Only a heading can tell.
    const heading = lines.slice(0, TITLE_LINES).findLast(({ text }) => /^[^\d]*[a-z]/i.test(text));
    if (heading) return heading.text.includes(",") ? "," : "\n";
    throw new Error(`a line such as “${body[0].trim()}” may be one number or two. Add a line of headings, or use decimal points.`);
  }
  return ",";
};

/** @type {(heading: string) => {name: string, unit: string}} */
const nameAndUnit = (heading) => {
  const [, name, bracketed, suffixed] = /^(.+?)\s*(?:[([]([^)\]]*)[)\]]|[_/ ](m?s|m?sec|[uµμm]V))?$/i.exec(heading) ?? ["", heading];
  return { name, unit: tidyUnit(bracketed ?? suffixed ?? "") };
};

/** @type {(x: Vec) => number} The even step of a clock or a counter, or 0. Printed times are rounded. */
const stepOf = (x) => {
  const step = (x[x.length - 1] - x[0]) / (x.length - 1);
  return step > 0 && x.every((value, i) => Math.abs(value - x[0] - i * step) <= 0.75 * step) ? step : 0;
};

/** @type {(rows: string[][], numeric: number[], width: number) => number} The first row of samples, or -1. */
const startOf = (rows, numeric, width) => {
  const isNumber = (/** @type {string} */ cell) => !isNaN(numberIn(cell));
  let first = rows.slice(0, TITLE_LINES).findIndex((row) => row.length === width && numeric.every((k) => isNumber(row[k])));
  // A damaged sample must not pass for a heading. But pandas heads its columns with "", 0, 1, …
  const isSamples = (/** @type {string[]} */ row) =>
    row.length === width &&
    row.some((cell) => isNumber(cell) || MISSING.test(cell)) &&
    !row.every((cell, k) => cell === (k ? `${k - 1}` : ""));
  while (first > 0 && isSamples(rows[first - 1])) first--;
  return first;
};

/** @type {(text: string) => {channels: Channel[], warning: string}} */
export const readText = (text) => {
  const all = text.normalize("NFKC").split(/\r\n?|\n/).map((line, i) => ({ number: i + 1, text: line }));
  const isComment = (/** @type {string} */ line) => /^\s*([#%]|sep=.$)/.test(line) && !MISSING.test(line.split(/[,;\t]/)[0]);
  const lines = all.filter((line) => /[^\s,;"\p{Cc}]/u.test(line.text) && !isComment(line.text));
  if (!lines.length) throw new Error("it holds no numbers.");
  const separator = separatorOf(lines), rows = lines.map((line) => cellsOf(line.text, separator));
  const middle = rows.slice(rows.length >> 1).slice(0, 20);
  const numeric = range(middle[0].length).filter((k) => middle.some((row) => !isNaN(numberIn(row[k]))));
  const first = startOf(rows, numeric, middle[0].length);
  if (!numeric.length || first < 0) throw new Error(`it has no column of numbers. Line ${lines[rows.length >> 1].number}, for one, is “${lines[rows.length >> 1].text.slice(0, 40)}”.`);
  if (numeric.length > rows.length) throw new Error("its numbers run along rows. Put each signal in a column.");
  const headings = rows.slice(0, first).findLast((row) => row.length === middle[0].length) ?? [];
  const body = rows.slice(first), ragged = body.findIndex((row) => row.slice(middle[0].length).some(Boolean));
  if (ragged >= 0) throw new Error(`line ${lines[first + ragged].number} has ${body[ragged].length} cells, and others have ${middle[0].length}.`);

  const columns = numeric.map((k) => {
    const x = tabulate(body.length, (i) => numberIn(body[i][k]));
    const { name, unit } = nameAndUnit(headings[k] || `column ${k + 1}`), step = stepOf(x);
    return { k, x, name, unit, step, isSignal: numeric.length === 1 || !(step || namesNoSignal(name)) };
  });
  // Only a clock that names its unit gives the rate.
  const perSecond = (/** @type {{name: string, unit: string}} */ { name, unit }) => PER_SECOND[(unit || name).toLowerCase()];
  const clock = columns.find((column) => !column.isSignal && perSecond(column) > 0);
  if (clock && !clock.step && !clock.x.some(isNaN)) throw new Error(`the times in “${clock.name}” do not rise evenly. Resample it, or remove that column.`);
  const fs = clock?.step ? Number((perSecond(clock) / clock.step).toPrecision(5)) : null;

  /** @type {Channel[]} */
  const channels = columns.sort((a, b) => Number(b.isSignal) - Number(a.isSignal)).map(({ k, x, name, unit }) => ({
    name,
    unit,
    fs,
    length: x.length,
    async read(start, count) {
      const piece = x.slice(start, start + count), bad = piece.findIndex((value) => !(Math.abs(value) < 1e100));
      if (bad < 0) return piece;
      throw new Error(`line ${lines[first + start + bad].number} has “${(body[start + bad][k] ?? "").slice(0, 40)}” where ${name} needs a number.`);
    },
  }));
  return { channels, warning: first > 1 ? `The samples were taken to start on line ${lines[first].number}.` : "" };
};
