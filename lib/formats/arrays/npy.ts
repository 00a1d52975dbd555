/** NumPy's .npy format: a Python dictionary with the type, order and shape, and then the entries. */
import { Buffer } from "node:buffer";
import { describe } from "../../support/errors.ts";
import { fault, MAX_BYTES, requireSize } from "../reading.ts";
import { columnMajor, rowMajor, shapeText, sizeOf, type Tensor } from "./tensor.ts";

const MAGIC = Buffer.from("\x93NUMPY", "latin1");
const NEWEST_VERSION = 3;

const TYPES: Record<string, new (buffer: ArrayBuffer) => ArrayLike<number | bigint>> = {
  f2: Float16Array,
  f4: Float32Array,
  f8: Float64Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
  b1: Uint8Array,
};

/** Whether these bytes begin as an .npy file does. */
export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.equals(bytes.subarray(0, MAGIC.length));
}

function readHeader(bytes: Buffer, name: string): { type: string; fortran: boolean; shape: number[]; start: number } {
  if (!isNpy(bytes) || bytes.length < 12) throw fault(`${name} is not a NumPy array`);
  if (bytes[6] > NEWEST_VERSION) {
    throw fault(`${name} is in version ${bytes[6]} of NumPy's format, expected at most ${NEWEST_VERSION}`);
  }
  const start = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  const header = bytes.toString("latin1", 10, Math.min(start, 4096));
  const shape = header.match(/'shape':\s*\(([\d\s,L]*)\)/)?.[1];
  const order = header.match(/'fortran_order':\s*(True|False)/);
  if (shape === undefined || !order) throw fault(`the header of ${name} is damaged`);
  const type = header.match(/'descr':\s*'([^']*)'/)?.[1] ?? "a record";
  return { type, fortran: order[1] === "True", shape: shape.match(/\d+/g)?.map(Number) ?? [], start };
}

function textsOf(body: ArrayBuffer, count: number, wide: boolean): string[] {
  const units = wide ? new Uint32Array(body) : new Uint8Array(body);
  const width = units.length / count;
  return Array.from({ length: count }, (_, i) => {
    const used = units.subarray(i * width, (i + 1) * width).filter((unit) => unit > 0 && unit <= 0x10ffff);
    return wide ? Array.from(used, (unit) => String.fromCodePoint(unit)).join("") : new TextDecoder().decode(used);
  });
}

/** The numbers or texts of the array called `name`. */
export function parseNpy(file: Uint8Array, name: string, holdsNames = false): Tensor | string[] {
  const { type, fortran, shape, start } = readHeader(Buffer.from(file.buffer, file.byteOffset, file.length), name);
  const [, order, kind, digits] = type.match(/^([<>|=])([a-zA-Z])([1-9]\d*)$/) ?? [];
  const isText = kind === "U" || kind === "S";
  if (!isText && !TYPES[kind + digits]) {
    const what = type.endsWith("O") ? "pickled Python objects" : `entries of type ${describe(type)}`;
    const [wanted, dtype] = holdsNames ? ["text", "str"] : ["real numbers", "float"];
    throw fault(`${name} holds ${what}, expected ${wanted}; save it as np.asarray(…, dtype=${dtype})`);
  }
  const unit = kind === "U" ? 4 : kind === "S" ? 1 : Number(digits);
  const needed = sizeOf(shape) * (isText ? unit * Number(digits) : unit);
  const present = Math.max(0, file.length - start);
  if (needed !== present) {
    throw fault(`${name} has ${present} bytes of data, expected ${needed} for its shape ${shapeText(shape)}`);
  }
  if (isText) requireSize(name, needed, MAX_BYTES.list);
  const body = new Uint8Array(file.subarray(start));
  if (order === ">") { for (let at = 0; at < needed; at += unit) body.subarray(at, at + unit).reverse(); }
  if (isText) return textsOf(body.buffer, sizeOf(shape), kind === "U");
  const entries = new TYPES[kind + digits](body.buffer);
  return {
    shape,
    strides: fortran ? columnMajor(shape) : rowMajor(shape),
    data: typeof entries[0] === "bigint" ? numbersOf(entries) : entries as ArrayLike<number>,
    ...(kind + digits === "f2" && { precision: 2 ** -10 }),
  };
}

function numbersOf(entries: ArrayLike<number | bigint>): Float64Array {
  return new Float64Array(entries.length).map((_, i) => Number(entries[i]));
}

function npyFile(type: string, shape: readonly number[], body: ArrayBufferView): Uint8Array {
  const dictionary = `{'descr': '${type}', 'fortran_order': False, 'shape': ${shapeText(shape)}, }`;
  const header = `${dictionary.padEnd(Math.ceil((dictionary.length + 11) / 64) * 64 - 11)}\n`;
  const sizes = Uint8Array.of(1, 0, header.length % 256, header.length >> 8);
  return Buffer.concat([
    MAGIC,
    sizes,
    Buffer.from(header),
    new Uint8Array(body.buffer, body.byteOffset, body.byteLength),
  ]);
}

/** The .npy file of a row-major tensor or of a list of texts. */
export function formatNpy(array: Tensor | string[]): Uint8Array {
  if (!Array.isArray(array)) return npyFile("<f8", array.shape, new Float64Array(array.data));
  const points = array.map((text) => Array.from(text, (character) => character.codePointAt(0)!));
  const width = points.reduce((most, { length }) => Math.max(most, length), 1);
  const body = new Uint32Array(width * array.length);
  points.forEach((text, i) => body.set(text, i * width));
  return npyFile(`<U${width}`, [array.length], body);
}
