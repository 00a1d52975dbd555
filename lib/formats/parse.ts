/** Picks a reader by a file's content, since extensions are often wrong. Each loads when it is first needed. */
import type { Mdp } from "../mdp/mdp.ts";
import { readArrays } from "./arrays/arrays.ts";
import { isNpy } from "./arrays/npy.ts";
import { fault, type Reading } from "./reading.ts";
import { decodeText } from "./text.ts";

/** An opening brace or bracket, maybe after comments. A title such as "[draft] Robot" is not JSON. */
const JSON_START = /^(?:\s*\/\/.*\n|\s*\/\*[^]*?\*\/(?=\s*[{[]))*\s*(?:\{|\[\s*[-[\]{"\d])/;

/** Reads a model from the bytes of a file. */
export async function parseMdp(bytes: Uint8Array, reading: Reading): Promise<Mdp> {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (startsWith(0x50, 0x4b, 3, 4) || startsWith(0x50, 0x4b, 5, 6)) {
    return readArrays(await (await import("./arrays/npz.ts")).parseNpz(bytes), reading);
  }
  if (isNpy(bytes)) throw fault("it is a single NumPy array, expected an archive: np.savez(file, P=P, R=R)");
  if (startsWith(0x1f, 0x8b)) throw fault("it is compressed with gzip; unpack it first");
  const text = decodeText(bytes, reading);
  return JSON_START.test(text.slice(0, 4096))
    ? (await import("./json/from-json.ts")).readJson(text, reading)
    : (await import("./lists/transition-list.ts")).readTransitionList(text, reading);
}
