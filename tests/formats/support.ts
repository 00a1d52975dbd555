import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { parseMdp } from "../../lib/formats/parse.ts";
import { naming } from "../../lib/formats/reading.ts";
import { mdpFromArrays } from "../../lib/mdp/mod.ts";
import { isInputError } from "../../lib/support/errors.ts";

/** The model that fixtures/make.py writes too: P[a][s][s'] and R[s][a]. */
export const P = [[[0.25, 0.75, 0], [0, 0.5, 0.5], [0, 0, 1]], [[1, 0, 0], [0.5, 0.5, 0], [1, 0, 0]]];
export const R = [[3, -1], [1, 0.5], [0, -2]];
export const MACHINE = mdpFromArrays({ P, R });
export const NAMES = { stateNames: ["new", "worn", "dead"], actionNames: ["run", "fix"] };

export const fixture = (name) => Deno.readFileSync(new URL(`fixtures/${name}`, import.meta.url));

/** Reads text or bytes as the file "f"; `notices` lists what was reported. */
export async function read(content, options = {}) {
  const notices = [];
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const mdp = await naming(
    "Cannot read f",
    () => parseMdp(bytes, { ...options, notice: (text) => notices.push(text) }),
  );
  return { mdp, notices };
}

export async function assertSameModel(content, expected, label = undefined) {
  assertEquals((await read(content)).mdp, expected, label);
}

/** Asserts that some notice holds this text. */
export function assertNoted({ notices }, part) {
  assertStringIncludes(notices.join("\n"), part);
}

export async function assertRefused(content, part, options = {}) {
  const error = await assertRejects(() => read(content, options));
  if (!isInputError(error)) throw error;
  assertStringIncludes(error.message, part);
}

/** An .npy file, written without the module's help. */
export function npy(type, shape, values, { fortran = false } = {}) {
  const header = `{'descr': '${type}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape},), }\n`;
  const width = Number(type.slice(2));
  const start = 10 + header.length;
  const bytes = new Uint8Array(start + width * values.length);
  bytes.set([0x93, ...new TextEncoder().encode("NUMPY"), 1, 0, header.length, 0, ...new TextEncoder().encode(header)]);
  const kind = { f: "Float", i: "Int", u: "Uint", b: "Uint" }[type[1]];
  const isBig = width === 8 && kind !== "Float";
  const view = new DataView(bytes.buffer);
  const setter = `set${isBig ? "Big" : ""}${kind}${8 * width}`;
  values.forEach((value, i) => view[setter](start + i * width, isBig ? BigInt(value) : value, type[0] !== ">"));
  return bytes;
}
