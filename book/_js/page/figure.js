// An explorer's figure: its panels at the page's width and in its theme, and the time in view.
import { clamp } from "../methods/arrays.js";
import { button, make } from "./dom.js";
import { fillIn } from "./layout.js";
import { marginOf, PanelView } from "./panel.js";
import { followPointer } from "./pointer.js";

/** @type {Record<string, [string, string]>} */
const INKS = { text: ["#222832", "#ced6dd"], "faint text": ["#555e6b", "#a6aebb"], grid: ["#00000012", "#ffffff14"] };
const FEWEST = 12; // samples in view

export class Figure {
  /**
   * @param {Spec} spec
   * @param {Span | null} view The reader's stretch of time, or null for the explorer's own.
   * @param {(changes: State) => void} change Called when a point is picked.
   * @param {() => void} moved Called when the reader pans or zooms.
   */
  constructor(spec, view, change, moved) {
    this.spec = spec;
    this.view = view;
    this.moved = moved;
    /** @type {Values | null} */
    this.values = null;
    const paints = { ...INKS, ...spec.paints };
    const paint = (/** @type {string} */ name) => paints[name][document.documentElement.dataset.theme === "dark" ? 1 : 0];
    const columns = spec.layout.map((column) => column.map((panel) => new PanelView(panel, paint, marginOf(column))));
    this.panels = columns.flat();
    for (const panel of this.panels) followPointer(panel, (span) => this.setView(span), change);
    this.zooms = this.panels.some(({ panel }) => panel.x.zoom);
    const parts = columns.map((column) => make("div", {}, ...column.map(({ element }) => element)));
    this.picture = make("div", { class: "explorer-figure", role: "img", "aria-label": spec.alt }, ...parts);
    this.note = make("p", { class: "explorer-note" });
    const credit = make("p", { class: `explorer-credit${spec.simulated ? " simulated" : ""}` }, spec.credit);
    this.element = make("div", {}, this.picture, ...(this.zooms ? [this.buttons()] : []), this.note, credit);

    let width = 0;
    new ResizeObserver(([{ contentRect }]) => {
      if (width !== contentRect.width) requestAnimationFrame(() => this.draw());
      width = contentRect.width;
    }).observe(this.picture);
    new MutationObserver(() => this.draw()).observe(document.documentElement, { attributeFilter: ["data-theme"] });
  }

  buttons() {
    /** @type {(shift: number, factor: number) => () => void} */
    const step = (shift, factor) => () => {
      const [from, to] = this.stretch(), middle = (from + to) / 2 + shift * (to - from), half = (factor * (to - from)) / 2;
      this.setView([middle - half, middle + half]);
    };
    return make(
      "div",
      { class: "explorer-time", role: "group", "aria-label": "Time in view" },
      make("span", {}, "Drag to move in time"),
      button("←", "Earlier", step(-0.5, 1)),
      button("→", "Later", step(0.5, 1)),
      button("+", "Zoom in", step(0, 0.5)),
      button("−", "Zoom out", step(0, 2)),
      button("Reset", "Reset the time in view", () => this.setView(null)),
    );
  }

  /** @returns {Span} The time in view, kept within the signal. */
  stretch() {
    const { time, view } = /** @type {Values} */ (this.values), first = time[0], last = time[time.length - 1];
    const [from, to] = this.view ?? view ?? [first, last];
    const length = clamp(to - from, FEWEST * (time[1] - first), last - first);
    const start = clamp((from + to - length) / 2, first, last - length);
    return [start, start + length];
  }

  /** @param {Span | null} view */
  setView(view) {
    this.view = view;
    // Rounded as in the address, so that a link gives the very same picture.
    this.view &&= /** @type {Span} */ (this.stretch().map((seconds) => Number(seconds.toFixed(5))));
    this.draw();
    this.moved();
  }

  /** @param {Values} values @param {string} settings The state, in words. */
  show(values, settings) {
    this.values = values;
    this.draw();
    this.note.textContent = fillIn(this.spec.note, values);
    const titles = this.panels.map(({ title }) => title.textContent).filter(Boolean);
    this.picture.ariaLabel = `${this.spec.alt} ${[settings, ...titles].join(". ")}.`;
    for (const { holder } of this.panels) holder.dispatchEvent(new Event("outdated"));
  }

  draw() {
    const { values } = this;
    if (!values || !this.picture.clientWidth) return;
    const view = this.zooms ? this.stretch() : null;
    const room = this.panels[0].holder.clientWidth; // all columns are as wide
    for (const panel of this.panels) panel.show(values, view, room);
  }
}
