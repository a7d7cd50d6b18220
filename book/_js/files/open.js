// Opens a reader's file by what it holds. An error's message follows the file's name.
import { readEdf } from "./edf.js";
import { readText } from "./text.js";

const LARGEST_TEXT = 20e6; // bytes
const ELSEWHERE = "This page reads EDF and text; the epilib package reads more.";

/** @type {(bytes: Uint8Array) => string} */
const decode = (bytes) => {
  const [a, b] = bytes;
  const wide = (a === 0xff && b === 0xfe) || (a && b === 0) ? "utf-16le" : (a === 0xfe && b === 0xff) || (a === 0 && b) ? "utf-16be" : "";
  try {
    return new TextDecoder(wide || "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
};

/** @type {(file: File) => Promise<{channels: Channel[], warning: string}>} */
export const readFile = async (file) => {
  if (!file.size) throw new Error("the file is empty.");
  const start = decode(new Uint8Array(await file.slice(0, 256).arrayBuffer()));
  if (start.slice(1).startsWith("BIOSEMI")) throw new Error(`this is a BDF file. ${ELSEWHERE}`);
  if (/^0 {7}[^\n\r]{200}/.test(start) || /\.edf$/i.test(file.name)) return readEdf(file);
  if ([...start].some((letter) => letter < "\t" || (letter > "\r" && letter < "\x1a")) || start.startsWith("MATLAB")) {
    throw new Error(`this is neither EDF nor text. ${ELSEWHERE}`);
  }
  if (file.size > LARGEST_TEXT) throw new Error(`text may be ${LARGEST_TEXT / 1e6} MB at most. Cut it, or save it as EDF.`);
  return readText(decode(new Uint8Array(await file.arrayBuffer())));
};
