// Native form controls for an explorer's declared ones.
import { clamp } from "../methods/arrays.js";
import { button, make } from "./dom.js";

/** @typedef {{parts: HTMLElement[], show: (value: any) => void}} Field */
/** @typedef {(control: Control, set: (value: any) => void) => Field} MakeField */

const KEY_STEPS = new Map([["ArrowRight", 1], ["ArrowUp", 1], ["ArrowLeft", -1], ["ArrowDown", -1]]);
const FRAME = 400; // milliseconds between the steps of playing

/** @type {(control: Control, text: string) => any} The nearest value that a control takes, if any. */
export const allowed = (control, text) => {
  if (control.kind !== "range") return control.values.find((value) => `${value}` === text);
  if (!text.trim() || !isFinite(Number(text))) return undefined;
  return clamp(control.whole ? Math.round(Number(text)) : Number(text), control.low, control.high);
};

/** @type {(control: Control, value: any) => string} */
export const textOf = (control, value) =>
  control.kind === "range" ? `${value}` : control.texts[control.values.indexOf(value)];

/** @type {(control: Control, state: State) => boolean} */
export const isShown = ({ when }, state) => !when || when[1].includes(state[when[0]]);

/** @type {MakeField} */
const list = ({ label, values, texts }, set) => {
  const select = make("select", { "aria-label": label }, ...texts.map((text) => make("option", {}, text)));
  select.addEventListener("input", () => set(values[select.selectedIndex]));
  return { parts: [select], show: (value) => (select.selectedIndex = values.indexOf(value)) };
};

/** @type {MakeField} */
const stops = (control, set) => {
  const slider = make("input", { type: "range", max: control.values.length - 1, "aria-label": control.label });
  const shown = make("span", { class: "explorer-value", "aria-hidden": "true" });
  slider.addEventListener("input", () => set(control.values[slider.valueAsNumber]));
  const show = (/** @type {any} */ value) => {
    slider.valueAsNumber = control.values.indexOf(value);
    slider.ariaValueText = shown.textContent = textOf(control, value);
  };
  return { parts: [slider, shown], show };
};

/** @type {MakeField} A slider, whose position runs from 0 to 1, and a box to type any value into. */
const range = (control, set) => {
  const { label, low, high, log, whole } = control;
  const shift = log && whole ? 1 - low : 0; // a count may start at zero
  const warp = (/** @type {number} */ value) => (log ? Math.log(value + shift) : value);
  const positionOf = (/** @type {number} */ value) => (warp(value) - warp(low)) / (warp(high) - warp(low));
  const valueAt = (/** @type {number} */ position) => {
    const warped = warp(low) + position * (warp(high) - warp(low));
    const value = log ? Math.exp(warped) - shift : warped;
    return allowed(control, whole ? `${value}` : value.toPrecision(log ? 3 : 4));
  };
  const slider = make("input", { type: "range", max: 1, step: "any", "aria-label": label });
  const box = make("input", { type: "number", min: low, max: high, step: whole ? 1 : "any", "aria-label": `${label}, typed` });
  let current = control.start;
  slider.addEventListener("input", () => set(valueAt(slider.valueAsNumber)));
  slider.addEventListener("keydown", (event) => {
    const step = KEY_STEPS.get(event.key);
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    set(whole ? clamp(current + step, low, high) : valueAt(positionOf(current) + step / 50));
  });
  box.addEventListener("change", () => {
    set(allowed(control, box.value) ?? current);
    box.value = `${current}`;
  });
  const show = (/** @type {number} */ value) => {
    slider.valueAsNumber = positionOf(value);
    slider.ariaValueText = `${value}`;
    if (value !== current || !box.value) box.value = `${value}`; // else leave what is being typed
    current = value;
  };
  return { parts: [slider, box], show };
};

/**
 * A button that steps a count upwards: one at a time at first, then faster.
 * @type {(control: Control, state: State, change: (changes: State) => Promise<void>) => HTMLElement}
 */
const player = ({ name, label, low, high }, state, change) => {
  /** @type {object | null} */
  let run = null;
  const mark = (/** @type {object | null} */ now) => {
    run = now;
    element.textContent = now ? "Pause" : "Play";
    element.ariaLabel = element.title = `${element.textContent}: ${label}`;
  };
  const play = async () => {
    const mine = {};
    mark(mine);
    let value = state[name] < high ? state[name] : low - 1;
    do {
      value = Math.min(high, value + Math.max(1, Math.floor(value / 5)));
      await Promise.all([change({ [name]: value }), new Promise((resolve) => setTimeout(resolve, FRAME))]);
    } while (run === mine && state[name] === value && value < high); // a hand on the slider ends it
    if (run === mine) mark(null);
  };
  const element = button("Play", `Play: ${label}`, () => (run ? mark(null) : play()));
  return element;
};

/**
 * Return a form, and a function that makes it show the state. Controls named `left_…` share a line
 * with the one named `left`, as do the two that choose a recording.
 * @type {(controls: Control[], state: State, change: (changes: State) => Promise<void>) =>
 *   {form: HTMLFormElement, show: () => void}}
 */
export const makeControls = (controls, state, change) => {
  const form = make("form", { class: "explorer-controls", autocomplete: "off", novalidate: "" });
  form.addEventListener("submit", (event) => event.preventDefault());
  const lines = new Map(), recording = make("div", { class: "explorer-line explorer-recording" });
  const updates = controls.map((control) => {
    const { name, label } = control;
    const { parts, show } = { list, stops, range }[control.kind](control, (value) => change({ [name]: value }));
    const caption = make("b", { "aria-hidden": "true" }, label);
    const field = make("div", { class: "explorer-field", "data-control": name }, caption, ...parts);
    if (control.play) field.append(player(control, state, change));
    if (controls.some((other) => other.name.startsWith(`${name}_`))) {
      lines.set(name, form.appendChild(make("div", { class: "explorer-line", role: "group", "aria-label": label })));
    }
    if (name === "letter") lines.set("letter", form.appendChild(recording)).set("number", recording);
    (lines.get(name.split("_")[0]) ?? form).append(field);
    return () => {
      field.hidden = !isShown(control, state);
      show(state[name]);
    };
  });
  return { form, show: () => updates.forEach((update) => update()) };
};
