// Lets the reader choose or drop a file, and a channel and a stretch of it. Nothing is sent anywhere.
import { readFile } from "../files/open.js";
import { clamp } from "../methods/arrays.js";
import { button, make } from "./dom.js";

const STRETCH = 4096, SHORTEST = 128; // samples

/** @type {(box: HTMLElement, use: (source: Source | null) => void) => void} */
export const offerOwnFile = (box, use) => {
  const chooser = make("input", { type: "file" }), list = make("select", { "aria-label": "Channel" });
  const rate = make("input", { type: "number", min: 1, step: "any" });
  const from = make("input", { type: "number", min: 0, step: "any" });
  const message = make("p", { class: "explorer-message", role: "status" });
  /** @type {(label: string, input: HTMLElement) => HTMLElement} */
  const field = (label, input) => make("label", { class: "explorer-field" }, make("b", {}, label), input);
  /** @type {{name: string, channels: Channel[], warning: string} | null} */
  let opened = null;
  let turn = 0; // a slow read never replaces a later one

  /** @type {(text: string, bad?: boolean) => void} */
  const say = (text, bad = false) => {
    message.textContent = text;
    message.classList.toggle("bad", bad);
  };

  const cut = async () => {
    if (!opened) return;
    const { name, channels, warning } = opened, channel = channels[list.selectedIndex], fs = rate.valueAsNumber, mine = ++turn;
    if (!(fs >= 1 && fs <= 1e6)) {
      return say(`${channel.fs ? "The rate must be from 1 to 1,000,000 Hz." : `${name} gives no sampling rate.`} Type it in to see the signal.`, true);
    }
    if (channel.length < SHORTEST) return say(`${name}: ${channel.name} has ${channel.length} samples, and ${SHORTEST} are needed.`, true);
    const count = Math.min(STRETCH, channel.length);
    const first = clamp(Math.round((from.valueAsNumber || 0) * fs), 0, channel.length - count);
    try {
      const x = await channel.read(first, count);
      if (mine !== turn) return;
      const [a, b, whole] = [first, first + count, channel.length].map((n) => (n / fs).toFixed(1));
      say(`Showing ${a} to ${b} s of the ${whole} s in ${name}. Time in the figure counts from ${a} s. ${warning}`);
      use({ key: `own ${mine}`, x, fs, name: channel.name, unit: channel.unit, colour: "signal", letter: "", number: 0, shared: null });
    } catch (error) {
      say(`${name}: ${/** @type {Error} */ (error).message}`, true);
    }
  };

  const chooseChannel = () => {
    const fs = opened?.channels[list.selectedIndex].fs;
    if (fs) rate.valueAsNumber = fs;
    return cut();
  };

  const open = async (/** @type {File | undefined} */ file) => {
    if (!file) return;
    const mine = ++turn;
    try {
      const content = await readFile(file);
      if (mine !== turn) return;
      opened = { name: file.name, ...content };
    } catch (error) {
      return say(`${file.name}: ${/** @type {Error} */ (error).message}`, true);
    }
    list.replaceChildren(...opened.channels.map(({ name }) => make("option", {}, name)));
    rate.value = "", from.value = "0", settings.hidden = false;
    await chooseChannel();
  };

  const close = () => {
    opened = null, turn++, chooser.value = "", settings.hidden = true;
    say("");
    use(null);
    chooser.focus();
  };

  const settings = make(
    "div",
    { class: "explorer-line", hidden: "" },
    field("Channel", list),
    field("Rate (Hz)", rate),
    field("From (s)", from),
    button("Close the file", "Close the file", close),
  );
  box.prepend(make("div", { class: "explorer-controls explorer-file" }, field("Your own file", chooser), settings, message));
  chooser.addEventListener("change", () => open(chooser.files?.[0]));
  list.addEventListener("change", chooseChannel);
  for (const input of [rate, from]) input.addEventListener("change", cut);
  // A file that is dropped beside the figure would otherwise replace the page.
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    chooser.files = event.dataTransfer.files;
    open(event.dataTransfer.files[0]);
  });
};
