// What a pointer does on a panel: it reads off values, picks a point, and pans and zooms time.
import { make } from "./dom.js";
import { fillIn, significant } from "./layout.js";

/** @typedef {import("./panel.js").PanelView} PanelView */
/** @typedef {import("./marks.js").Trace} Trace */

const REACH = 30; // pixels within which a point is picked
const CLICK = 5; // pixels that a click may stray

/** @type {(view: PanelView, left: number, top: number) => {trace: Trace, i: number, x: number, y: number} | null} */
const nearest = ({ easel }, left, top) => {
  if (!easel) return null;
  let found = null, least = easel.view ? Infinity : REACH ** 2;
  const weight = easel.view ? 400 : 1; // along time, stay under the pointer
  for (const trace of easel.traces) {
    for (let i = trace.slice[0]; i < trace.slice[1]; i++) {
      const x = easel.across(trace.row.x[i]), y = trace.up(trace.row.y[i]);
      const distance = weight * (x - left) ** 2 + (y - top) ** 2;
      if (distance < least && x >= 0 && x <= easel.width) least = distance, found = { trace, i, x, y };
    }
  }
  return found;
};

/** @type {(axis: Axis, value: number, values: Values) => string} */
const reading = (axis, value, values) => {
  const [, name, unit = ""] = /^(.*?)(?: \((.*)\))?$/.exec(fillIn(axis.label, values)) ?? [];
  return `${unit ? "" : name} ${significant(value, axis.zoom ? 5 : 4)} ${unit}`.trim();
};

/** @type {(trace: Trace, i: number, values: Values) => State} What a click on a point would set. */
const picked = ({ mark }, i, values) =>
  Object.fromEntries(Object.entries(mark.picks ?? {}).map(([control, name]) => [control, values[name][i]]));

/** @type {(view: PanelView, setView: (view: Span) => void, change: (changes: State) => void) => void} */
export const followPointer = (view, setView, change) => {
  const { panel, plot } = view, surface = plot.over;
  const spot = make("div", { class: "explorer-spot" }), readout = make("div", { class: "explorer-readout" });
  const hide = () => (spot.hidden = readout.hidden = true);
  hide();
  surface.append(spot, readout);
  surface.classList.toggle("pans", panel.x.zoom);
  /** @type {{from: number, span: Span, moved: boolean} | null} */
  let drag = null;

  const read = (/** @type {PointerEvent} */ { offsetX: left, offsetY: top }) => {
    if (panel.marks[0].kind === "counts") return;
    const found = nearest(view, left, top), { values } = view;
    const [x, y] = found ? [found.trace.row.x[found.i], found.trace.row.y[found.i]] : [plot.posToVal(left, "x"), plot.posToVal(top, "y")];
    const up = found?.trace.mark.kind === "lanes" ? `${significant(y, 4)} ${values.unit}`.trim() : reading(panel.y, y, values);
    const point = found ? Object.values(picked(found.trace, found.i, values)).slice(0, 2).join("") : ""; // such as D9
    const label = [point, found?.trace.label].filter(Boolean).join(", ");
    readout.textContent = `${label && `${label}: `}${up} at ${reading(panel.x, x, values)}`;
    readout.classList.toggle("low", top < 40);
    readout.classList.toggle("left", left > surface.clientWidth / 2);
    readout.hidden = false;
    spot.hidden = !found;
    if (found) spot.style.translate = `${found.x}px ${found.y}px`;
    surface.classList.toggle("picks", point !== "");
  };

  surface.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    drag = { from: event.clientX, span: view.limits.x, moved: false };
    surface.setPointerCapture(event.pointerId);
    read(event);
  });
  surface.addEventListener("pointermove", (event) => {
    if (drag) drag.moved ||= Math.abs(event.clientX - drag.from) > CLICK;
    if (!drag?.moved || !panel.x.zoom) return read(event);
    const [from, to] = drag.span, shift = ((drag.from - event.clientX) * (to - from)) / surface.clientWidth;
    hide();
    setView([from + shift, to + shift]);
  });
  surface.addEventListener("pointerup", ({ offsetX, offsetY }) => {
    const found = drag && !drag.moved && nearest(view, offsetX, offsetY);
    drag = null;
    if (found && found.trace.mark.picks) change(picked(found.trace, found.i, view.values));
  });
  surface.addEventListener("pointercancel", () => ((drag = null), hide()));
  // After a tap the reading stays, since the finger was covering it.
  surface.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || hide());
  view.holder.addEventListener("outdated", hide);
  // The plain wheel keeps scrolling the page. A pinch on a touchpad arrives with the control key.
  surface.addEventListener("wheel", (event) => {
    if (!panel.x.zoom || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    const [from, to] = view.limits.x, centre = plot.posToVal(event.offsetX, "x");
    const factor = Math.exp(Math.sign(event.deltaY) * Math.min(0.25, Math.abs(event.deltaY) / 100));
    setView([centre + factor * (from - centre), centre + factor * (to - centre)]);
  });
};
