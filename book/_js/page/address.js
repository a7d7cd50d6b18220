// Keeps an explorer's state in the address, as in ?vmd_modes.alpha=300&vmd_modes.view=0_0.5
import { allowed } from "./controls.js";

/** @type {(spec: Spec) => {state: State, view: Span | null}} What is not allowed is left at its start. */
export const readAddress = ({ name, controls }) => {
  const query = new URLSearchParams(location.search);
  const entries = controls.map((c) => [c.name, allowed(c, query.get(`${name}.${c.name}`) ?? "") ?? c.start]);
  const [from, to] = (query.get(`${name}.view`) ?? "").split("_").map(Number);
  return { state: Object.fromEntries(entries), view: from < to && isFinite(to - from) ? [from, to] : null };
};

/** @type {(spec: Spec, state: State, view: Span | null) => void} */
export const writeAddress = ({ name, controls }, state, view) => {
  const address = new URL(location.href);
  /** @type {(key: string, value: unknown) => void} */
  const put = (key, value) =>
    value === null ? address.searchParams.delete(`${name}.${key}`) : address.searchParams.set(`${name}.${key}`, `${value}`);
  for (const control of controls) put(control.name, state[control.name] === control.start ? null : state[control.name]);
  put("view", view && view.join("_"));
  address.hash = `explore-${name}`;
  history.replaceState(history.state, "", address);
};
