// Loads what the build wrote to _explorers/. Each file is a script that hands over its content,
// because a page that was opened from the disk may run scripts but may not fetch.

const FOLDER = new URL("../_explorers/", /** @type {HTMLScriptElement} */ (document.currentScript).src);
const asked = new Map(), waiting = new Map();

/** @type {(key: string, content: unknown) => void} */
const epilibReceive = (key, content) => waiting.get(key)(content);
Object.assign(globalThis, { epilibReceive });

/** @type {(key: string) => Promise<any>} */
export const load = (key) => {
  if (!asked.has(key)) {
    const script = document.createElement("script");
    script.src = new URL(`${key}.js`, FOLDER).href;
    const arrival = new Promise((resolve, reject) => {
      waiting.set(key, resolve);
      // This also follows a file that arrived, and then changes nothing.
      script.onload = script.onerror = () => reject(new Error("A part of this figure could not be loaded."));
    });
    arrival.catch(() => asked.delete(key));
    asked.set(key, arrival);
    document.head.append(script);
  }
  return asked.get(key);
};
