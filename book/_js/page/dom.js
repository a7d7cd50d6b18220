/**
 * Make an element. Children that are strings stay text, whatever they hold.
 * @type {<K extends keyof HTMLElementTagNameMap>(tag: K, attributes?: Record<string, string | number>,
 *   ...children: (Node | string)[]) => HTMLElementTagNameMap[K]}
 */
export const make = (tag, attributes = {}, ...children) => {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
};

/** @type {(text: string, label: string, action: () => void) => HTMLButtonElement} */
export const button = (text, label, action) => {
  const element = make("button", { type: "button", "aria-label": label, title: label }, text);
  element.addEventListener("click", action);
  return element;
};
