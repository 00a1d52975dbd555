/** NumPy's .npz archives: a zip file of .npy arrays. */
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "npm:@zip.js/zip.js@2.25.1/lib/zip-core-native.js";
import { isInputError } from "../../support/errors.ts";
import { renamed, roleOfColumn, roleOfKey } from "../names.ts";
import { fault, MAX_BYTES, type Reading, requireSize, some } from "../reading.ts";
import type { Entry } from "../zip.ts";
import { formatNpy, parseNpy } from "./npy.ts";
import { PARTS, sparseFromParts } from "./scipy.ts";
import type { Tensor } from "./tensor.ts";
import { Unread } from "./unread.ts";

/** An array's files by part. A dense array has one, with the empty name. */
type Parts = Map<string, Entry>;

/** The arrays by name. A sparse one is saved as data, indices and so on, or as P_data, P_indices and so on. */
function listArrays(entries: Map<string, Entry>): Map<string, Parts> {
  const files = new Map<string, Entry>();
  for (const [path, entry] of entries) {
    const name = path.match(/([^/]+)\.npy$/i)?.[1];
    if (name && !name.startsWith("._")) files.set(name, entry);
  }
  const isSparse = (prefix: string): boolean =>
    files.has(`${prefix}data`) && ["indptr", "row", "coords", "offsets"].some((part) => files.has(prefix + part));
  const arrays = new Map<string, Parts>();
  for (const [file, entry] of files) {
    const part = PARTS.find((each) => file.endsWith(each) && isSparse(file.slice(0, -each.length))) ?? "";
    const name = part ? file.slice(0, -part.length).replace(/[_.]$/, "") || "sparse matrix" : file;
    arrays.set(name, (arrays.get(name) ?? new Map()).set(part, entry));
  }
  return arrays;
}

async function readArray(parts: Parts, name: string, role?: string): Promise<unknown> {
  const holdsNames = /^(?:state|action)(?:s|Names)$|^(?:layout|objective)$/.test(role ?? "");
  const read = async (entry: Entry): Promise<Tensor | string[]> => {
    // These become JavaScript values, which take many times the room.
    const isList = holdsNames || role === "initial" || role === "terminal";
    if (isList) requireSize(`the array ${name}`, entry.size, MAX_BYTES.list);
    return parseNpy(await entry.expand(), `the array ${name}`, holdsNames);
  };
  if (parts.has("")) return await read(parts.get("")!);
  const arrays: Record<string, Tensor | string[]> = {};
  for (const [part, entry] of parts) arrays[part] = await read(entry);
  return sparseFromParts(arrays, name);
}

/** The arrays of an archive by name. Those that mean nothing are expanded only if the model may be among them. */
export async function parseNpz(entries: Map<string, Entry>, reading: Reading): Promise<Record<string, unknown>> {
  const arrays = listArrays(entries);
  if (arrays.size === 0) {
    throw fault(`the archive holds ${some([...entries.keys()]) || "nothing"}, expected NumPy arrays; unpack it first`);
  }
  const roleOf = (name: string): string | undefined => roleOfKey(renamed(name, reading));
  const names = [...arrays.keys()];
  const has = (...roles: string[]): boolean => names.some((name) => roles.includes(roleOf(name)!));
  const isNamed = has("p", "q") && has("r", "cost") && !names.some((name) => roleOfColumn(name) === "next");
  const sizeOf = (name: string): number => arrays.get(name)!.values().reduce((sum, { size }) => sum + size, 0);
  const total = (list: string[]): number => list.reduce((sum, name) => sum + sizeOf(name), 0);
  const isAllWanted = !isNamed && (total(names) <= MAX_BYTES.expanded || !has("p", "q"));
  const wanted = names.filter((name) => isAllWanted || roleOf(name));
  requireSize("the archive, once expanded,", total(wanted), MAX_BYTES.expanded);
  const values = new Map<string, unknown>(names.map((name) => [name, new Unread(`the array ${name} was not read`)]));
  for (const name of wanted) {
    try {
      values.set(name, await readArray(arrays.get(name)!, name, roleOf(name)));
    } catch (error) {
      if (!isInputError(error)) throw error;
      values.set(name, new Unread(error.message));
    }
  }
  return Object.fromEntries(values);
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
