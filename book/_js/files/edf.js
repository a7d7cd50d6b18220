// Reads EDF and continuous EDF+. Only the header and the stretch that is asked for are loaded.
import { range, tabulate } from "../methods/arrays.js";
import { namesNoSignal, tidyUnit } from "./columns.js";

// The header has each of these fields for all signals in turn. These are their widths in bytes.
const FIELDS = { label: 16, sensor: 80, unit: 8, low: 8, high: 8, digitalLow: 8, digitalHigh: 8, filters: 80, samples: 8 };

/** @type {(text: string, what: string) => number} */
const number = (text, what) => {
  const value = text ? Number(text.replace(",", ".")) : NaN;
  if (!isFinite(value)) throw new Error(`this is not a valid EDF file: its ${what} is “${text}”, not a number.`);
  return value;
};

/** @type {(file: File) => Promise<{channels: Channel[], warning: string}>} */
export const readEdf = async (file) => {
  /** @type {(length: number) => Promise<(first: number, width: number) => string>} */
  const headerOf = async (length) => {
    if (file.size < length) throw new Error("the file ends inside its EDF header.");
    const text = new TextDecoder("latin1").decode(await file.slice(0, length).arrayBuffer());
    return (first, width) => text.slice(first, first + width).replaceAll("\0", " ").replace("Â", "").trim();
  };
  const count = number((await headerOf(256))(252, 4), "number of signals");
  if (!Number.isInteger(count) || count < 1) throw new Error(`its header counts ${count} signals.`);
  const headerSize = 256 * (count + 1), field = await headerOf(headerSize);
  if (field(192, 5) === "EDF+D") throw new Error("this is EDF+D, which may have gaps in time. Export a continuous part.");
  const seconds = number(field(244, 8), "length of a data record");

  const signals = range(count).map((k) => {
    let place = 256;
    const texts = Object.entries(FIELDS).map(([name, width]) => {
      place += count * width;
      return [name, field(place - (count - k) * width, width)];
    });
    return /** @type {Record<keyof FIELDS, string>} */ (Object.fromEntries(texts));
  });
  const sizes = signals.map(({ samples }) => number(samples, "number of samples in a record"));
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) throw new Error("its numbers of samples in a record are not counts.");
  const before = (/** @type {number} */ k) => sizes.slice(0, k).reduce((total, size) => total + size, 0);
  const recordSize = 2 * before(count), present = Math.floor((file.size - headerSize) / recordSize);
  const promised = Number(field(236, 8));

  const channels = signals.flatMap((signal, k) => {
    if (signal.label === "EDF Annotations" || !sizes[k]) return [];
    const size = sizes[k], offset = 2 * before(k);
    /** @type {Channel["read"]} */
    const read = async (first, length) => {
      const [low, high, digitalLow, digitalHigh] = [signal.low, signal.high, signal.digitalLow, signal.digitalHigh].map(
        (text) => number(text, `range of ${signal.label}`),
      );
      if (digitalLow === digitalHigh || low === high) throw new Error(`the header gives ${signal.label} no range. Choose another channel.`);
      const record = Math.floor(first / size), stop = Math.ceil((first + length) / size);
      const bytes = new DataView(await file.slice(headerSize + record * recordSize, headerSize + stop * recordSize).arrayBuffer());
      return tabulate(length, (i) => {
        const place = (Math.floor((first + i) / size) - record) * recordSize + offset + 2 * ((first + i) % size);
        return low + ((bytes.getInt16(place, true) - digitalLow) * (high - low)) / (digitalHigh - digitalLow);
      });
    };
    const name = signal.label || `signal ${k + 1}`;
    return [{ name, unit: tidyUnit(signal.unit), fs: seconds > 0 ? size / seconds : null, length: present * size, read }];
  });
  if (!channels.length) throw new Error("it holds annotations, but no signal.");
  if (!present) throw new Error("it ends before its first data record does.");
  const isLast = (/** @type {Channel} */ { name }) => Number(namesNoSignal(name) || /^[-.]$/.test(name));
  return {
    channels: channels.sort((a, b) => isLast(a) - isLast(b)),
    warning: promised > 0 && promised !== present ? `Its header counts ${promised} data records, but it has ${present}.` : "",
  };
};
