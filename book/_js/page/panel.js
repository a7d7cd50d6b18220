// One panel: its title and legend as text, and its marks on the scales and axes of uPlot.
import { range } from "../methods/arrays.js";
import { make } from "./dom.js";
import { extentIn, fillIn, rowsOf, significant, union, valueOf } from "./layout.js";
import { drawMark, FONT, sliceOf } from "./marks.js";

const LABEL = 18; // pixels for an axis's label
const STEPS = range(32).flatMap((k) => [1, 2, 5].map((digit) => Number(`${digit}e${k - 16}`)));
const DISTRIBUTIONS = /** @type {const} */ ({ linear: 1, log: 3, asinh: 4 });
/** @type {[number[], number[]]} The marks are drawn in a hook, so uPlot's own data is a stand-in. */
const NO_DATA = [[1, 2], [1, 2]];

/** @type {(panel: Panel, side: "x" | "y", values: Values, view: Span | null) => Span} Lowest first. */
const limitsOf = (panel, side, values, view) => {
  const axis = panel[side];
  if (axis.zoom && view) return view;
  let [low, high] = [valueOf(axis.low, values), valueOf(axis.high, values)];
  if (low !== null && high !== null) return [Math.min(low, high), Math.max(low, high)];
  if (panel.marks[0].kind === "lanes") return [0, 1];
  const [least, most] = union(
    panel.marks.flatMap((mark) =>
      rowsOf(mark, values).flatMap((row) => [row[side], row[`${side}2`]].map((list) => extentIn(list, sliceOf({ view }, mark, row)))),
    ),
  );
  if (least > most) return [0, 1];
  const margin = 0.05 * (most - least || Math.abs(most) || 1);
  low ??= axis.scale === "log" ? least / 1.1 : least - margin;
  high ??= axis.scale === "log" ? most * 1.1 : most + margin;
  return [low, high];
};

/** @type {(axis: Axis, paint: (name: string) => string) => import("uplot").Axis} */
const axisOptions = ({ label, ticks }, paint) => {
  const places = Object.keys(ticks ?? {}).map(Number).sort((a, b) => a - b);
  const names = new Map(Object.entries(ticks ?? {}).map(([place, name]) => [Number(place), name]));
  return {
    label: label ? " " : undefined,
    labelSize: LABEL,
    font: FONT,
    labelFont: FONT,
    gap: 3,
    incrs: STEPS,
    stroke: () => paint("faint text"),
    grid: { show: !ticks, stroke: () => paint("grid"), width: 1 },
    ticks: { stroke: () => paint("muted"), width: 1, size: 4 },
    filter: (_, splits) => splits,
    values: (_, splits) => splits.map((place) => names.get(place) ?? significant(place, 6)),
    ...(ticks && { splits: (_, __, low, high) => places.filter((place) => place >= low && place <= high) }),
  };
};

/** @type {(column: Panel[]) => number} The room for the y axes, which keeps the panels in line. */
export const marginOf = (column) => {
  const pen = /** @type {CanvasRenderingContext2D} */ (make("canvas").getContext("2d"));
  pen.font = FONT;
  const widths = column.flatMap(({ y }) =>
    Object.values(y.ticks ?? ["−1000"]).map((text) => pen.measureText(text).width + (y.label ? LABEL : 4)),
  );
  return Math.ceil(Math.max(...widths)) + 7;
};

export class PanelView {
  /** @param {Panel} panel @param {(name: string) => string} paint @param {number} margin */
  constructor(panel, paint, margin) {
    this.panel = panel;
    this.paint = paint;
    this.title = make("p", { class: "explorer-title" });
    this.legend = make("p", { class: "explorer-legend" });
    this.holder = make("div", { class: "explorer-plot", style: `height: ${panel.height}px` });
    this.element = make("div", {}, this.title, this.legend, this.holder);
    /** @type {Values} */
    this.values = {};
    /** @type {{x: Span, y: Span}} */
    this.limits = { x: [1, 2], y: [1, 2] };
    /** @type {import("./marks.js").Easel | null} What was drawn last. */
    this.easel = null;
    this.plot = new uPlot(this.options(margin), NO_DATA, this.holder);
  }

  /** @param {number} margin @returns {import("uplot").Options} */
  options(margin) {
    const { x, y, height, marks } = this.panel, bare = marks[0].kind === "lanes";
    /** @type {(side: "x" | "y") => import("uplot").Scale} */
    const scale = (side) => {
      const { low, high, scale } = this.panel[side];
      const reversed = typeof low === "number" && typeof high === "number" && low > high;
      return { time: false, distr: DISTRIBUTIONS[scale], dir: reversed ? -1 : 1, range: () => this.limits[side] };
    };
    const across = { ...axisOptions(x, this.paint), size: 22, space: 55 };
    const up = { ...axisOptions(y, this.paint), show: !bare, size: margin - (y.label ? LABEL : 0), space: 28 };
    return {
      width: 300,
      height,
      padding: [6, 12, 0, bare ? 10 : 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: scale("x"), y: scale("y") },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [across, up],
      hooks: { draw: [() => this.drawMarks()] },
    };
  }

  /** @param {Values} values @param {Span | null} view @param {number} room The width. */
  show(values, view, room) {
    const { panel, plot } = this;
    this.values = values;
    this.title.textContent = fillIn(panel.title, values);
    this.legend.replaceChildren(...this.keys());
    const stretch = panel.x.zoom ? view : null;
    this.limits = { x: limitsOf(panel, "x", values, stretch), y: limitsOf(panel, "y", values, stretch) };
    [panel.x, panel.y].forEach(({ label }, k) => label && (plot.axes[k].label = fillIn(label, values)));
    const width = Math.min(room, panel.square ? panel.height + 25 : Infinity);
    const height = panel.square ? width - 25 : panel.height; // the axes take 25 pixels more of the width
    if (width !== plot.width || height !== plot.height) plot.setSize({ width, height });
    plot.setData(NO_DATA);
  }

  keys() {
    const keys = new Map();
    for (const mark of this.panel.marks.filter(({ label, kind }) => label && kind !== "lanes")) {
      rowsOf(mark, this.values).forEach((_, k) => {
        const label = fillIn(mark.label, this.values, k), colour = this.paint(fillIn(mark.colour, this.values, k));
        const look = mark.kind === "dots" ? mark.shape : mark.kind !== "line" ? "fill" : mark.dashed ? "dashed" : "line";
        const swatch = make("i", { class: `key-${look}`, style: `color: ${colour}; opacity: ${Math.max(0.4, mark.opacity)}` });
        if (label) keys.set(label, make("span", {}, swatch, label));
      });
    }
    return keys.values();
  }

  drawMarks() {
    if (!Object.keys(this.values).length) return;
    const { plot, panel, paint, values } = this, { ctx: pen, bbox } = plot;
    const ratio = pen.canvas.width / plot.width, width = bbox.width / ratio, height = bbox.height / ratio;
    /** @type {(side: "x" | "y") => (value: number) => number} */
    const scale = (side) => (value) => plot.valToPos(value, side);
    const view = panel.x.zoom ? this.limits.x : null;
    this.easel = { pen, width, height, across: scale("x"), up: scale("y"), view, values, paint, traces: [] };
    pen.save();
    pen.setTransform(ratio, 0, 0, ratio, bbox.left, bbox.top);
    pen.beginPath();
    pen.rect(0, 0, width, height);
    pen.clip();
    for (const mark of panel.marks) drawMark(this.easel, mark);
    pen.restore();
  }
}
