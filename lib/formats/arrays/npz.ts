/** NumPy's .npz archives: a zip file of .npy arrays. */
import {
  type FileEntry,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
  ZipWriter,
} from "npm:@zip.js/zip.js@2.25.1/lib/zip-core-native.js";
import { isInputError } from "../../support/errors.ts";
import { roleOfKey } from "../names.ts";
import { fault, MAX_BYTES, requireSize, some } from "../reading.ts";
import type { Arrays } from "./arrays.ts";
import { formatNpy, parseNpy } from "./npy.ts";
import type { Tensor } from "./tensor.ts";

const MAX_ENTRIES = 1000;

/** Expands an entry. zip.js stops as soon as it outgrows the size that it declared. */
async function expand(entry: FileEntry): Promise<Uint8Array> {
  const bytes = new Uint8Array(entry.uncompressedSize);
  let filled = 0;
  const write = (chunk: Uint8Array): void => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  };
  await entry.getData(new WritableStream({ write }), { checkSignature: true, useWebWorkers: false });
  return bytes;
}

async function listArrays(bytes: Uint8Array): Promise<Map<string, FileEntry>> {
  const arrays = new Map<string, FileEntry>();
  let count = 0;
  for await (const entry of new ZipReader(new Uint8ArrayReader(bytes)).getEntriesGenerator()) {
    if (++count > MAX_ENTRIES) throw fault(`the archive has more than the limit of ${MAX_ENTRIES} entries`);
    if (/^(?:xl\/|content\.xml$)/.test(entry.filename)) throw fault("it is a spreadsheet; save the sheet as CSV");
    const name = entry.filename.match(/([^/]+)\.npy$/i)?.[1];
    if (name && !name.startsWith("._") && !entry.directory) arrays.set(name, entry);
  }
  return arrays;
}

async function readArchive(bytes: Uint8Array): Promise<Arrays> {
  const entries = await listArrays(bytes);
  const names = [...entries.keys()];
  const isUnnamed = names.includes("arr_0") && names.includes("arr_1") && !names.some(roleOfKey);
  const roleOf = (name: string): keyof Arrays | undefined =>
    roleOfKey(isUnnamed ? name.replace(/^arr_0$/, "P").replace(/^arr_1$/, "R") : name);
  const wanted = [...entries].filter(([name]) => roleOf(name));
  if (!wanted.some(([name]) => ["p", "q"].includes(roleOf(name)!))) {
    throw fault(`the archive holds ${some(names) || "no NumPy arrays"}, expected arrays named P and R (or Q and R)`);
  }
  const expanded = wanted.reduce((sum, [, entry]) => sum + entry.uncompressedSize, 0);
  requireSize("the archive, once expanded,", expanded, MAX_BYTES.expanded);
  const arrays: Arrays = {};
  for (const [name, entry] of wanted) {
    const role = roleOf(name)!;
    if (arrays[role]) throw fault(`the array ${name} has the same meaning as another; remove one`);
    // Only transitions and rewards have S² entries.
    if (!["p", "q", "r"].includes(role)) requireSize(`the array ${name}`, entry.uncompressedSize, MAX_BYTES.list);
    arrays[role] = parseNpy(await expand(entry), `the array ${name}`);
  }
  // np.savez(file, R, Q) follows QuantEcon's order of arguments.
  const axes = (array?: Tensor | string[]): number => (array as Tensor).shape?.length;
  return isUnnamed && axes(arrays.p) < axes(arrays.r) ? { q: arrays.r, r: arrays.p } : arrays;
}

/** The arrays of an archive that belong to a model. Others are not expanded. */
export async function parseNpz(bytes: Uint8Array): Promise<Arrays> {
  try {
    return await readArchive(bytes);
  } catch (error) {
    throw isInputError(error) ? error : fault(`the archive is damaged (${(error as Error).message})`);
  }
}

/** A compressed archive of the named arrays. The same arrays give the same bytes. */
export async function formatNpz(arrays: Record<string, Tensor | string[]>): Promise<Uint8Array> {
  const options = { useWebWorkers: false, extendedTimestamp: false, lastModDate: new Date(1980, 0, 1, 12) };
  const archive = new ZipWriter(new Uint8ArrayWriter(), options);
  for (const [name, array] of Object.entries(arrays)) {
    await archive.add(`${name}.npy`, new Uint8ArrayReader(formatNpy(array)));
  }
  return await archive.close();
}
