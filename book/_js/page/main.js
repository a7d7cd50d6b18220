// Brings each explorer of a page to life as it nears the screen. Until then, and if that fails,
// its plain picture stays.
import { readAddress, writeAddress } from "./address.js";
import { load } from "./assets.js";
import { computing, lookingUp } from "./calculators.js";
import { isShown, makeControls, textOf } from "./controls.js";
import { make } from "./dom.js";
import { Figure } from "./figure.js";
import { offerOwnFile } from "./own_file.js";

/** @type {(box: HTMLElement, status: HTMLElement) => Promise<void>} */
const start = async (box, status) => {
  /** @type {Spec} */
  const spec = await load(`${box.dataset.name}/spec`);
  const { state, view } = readAddress(spec);
  const bar = make("progress", { "aria-label": "Computing", hidden: "" });
  const calculator = spec.twin ? computing(spec, (share) => ((bar.hidden = false), (bar.value = share))) : lookingUp(spec);
  /** @type {Source | null} The reader's own signal. */
  let own = null;
  /** @type {Promise<void> | null} */
  let working = null;
  let outdated = false, timer = 0;

  // Browsers limit how often an address may change.
  const remember = () => {
    clearTimeout(timer);
    timer = setTimeout(() => writeAddress(spec, state, figure.view), 200);
  };

  // Moves that come during a computation are gathered into the next one.
  const catchUp = async () => {
    box.ariaBusy = "true";
    while (outdated) {
      outdated = false;
      const asked = { ...state };
      try {
        const values = await calculator.calculate(asked, own);
        if (!values) continue;
        const named = spec.controls.filter((c) => isShown(c, asked) && !(own && ["letter", "number"].includes(c.name)));
        box.querySelector("img")?.replaceWith(figure.element);
        figure.show(values, named.map((c) => `${c.label}: ${textOf(c, asked[c.name])}`).join(", "));
        status.textContent = "";
      } catch (error) {
        status.textContent = `${/** @type {Error} */ (error).message} Move a control to try again.`;
      }
    }
    working = null;
    bar.hidden = true;
    box.ariaBusy = "false";
  };
  const update = () => {
    controls.show();
    outdated = true;
    calculator.hurry();
    return (working ??= catchUp());
  };
  const change = async (/** @type {State} */ changes) => {
    const differs = Object.entries(changes).some(([name, value]) => state[name] !== value);
    Object.assign(state, changes);
    remember();
    await (differs ? update() : controls.show());
  };

  const figure = new Figure(spec, view, change, remember);
  const controls = makeControls(spec.controls, state, change);
  box.prepend(controls.form, make("div", { class: "explorer-progress" }, bar));
  for (const event of ["pointerenter", "focusin"]) controls.form.addEventListener(event, calculator.prepare);
  if ("ownFile" in box.dataset) {
    offerOwnFile(box, (source) => {
      own = source;
      figure.view = null;
      box.classList.toggle("has-own-file", source !== null);
      update();
    });
  }
  await update();
};

const nearing = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      const status = /** @type {HTMLElement} */ (target.querySelector(".explorer-status"));
      nearing.unobserve(target);
      start(/** @type {HTMLElement} */ (target), status).catch((error) => {
        status.textContent = `${error.message} Reload the page to get its controls.`;
      });
    }
  },
  { rootMargin: "600px" },
);
for (const box of document.querySelectorAll(".explorer")) {
  // The plain picture has no controls, so the Tab key would pass it by before it is near.
  /** @type {HTMLElement} */ (box).tabIndex = 0;
  nearing.observe(box);
}
