/**
 * MATLAB's level-5 .mat files, as `save -v6` and `-v7` write them: a header, and then elements that each have a type
 * and a length. A variable is an element that holds others: its class, shape, name and entries.
 */
import { expand } from "../expand.ts";
import { fault, MAX_BYTES, requireSize } from "../reading.ts";
import { forEachPointed, sparseFrom } from "./sparse.ts";
import { columnMajor, sizeOf } from "./tensor.ts";
import { Unread } from "./unread.ts";

const HEADER_BYTES = 128;
const ELEMENT = { matrix: 14, compressed: 15, utf8: 16 };
const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15 };
const COMPLEX = 0x800;
const DEEPEST = 8;
const MOST_VALUES = 2 ** 20;

type Entries = ArrayLike<number | bigint>;
/** By type of element. The last three are UTF-8, UTF-16 and UTF-32. */
const TYPES: Record<number, { new (buffer: ArrayBuffer): Entries; BYTES_PER_ELEMENT: number }> = {
  1: Int8Array,
  2: Uint8Array,
  3: Int16Array,
  4: Uint16Array,
  5: Int32Array,
  6: Uint32Array,
  7: Float32Array,
  9: Float64Array,
  12: BigInt64Array,
  13: BigUint64Array,
  16: Uint8Array,
  17: Uint16Array,
  18: Uint32Array,
};

interface Element {
  readonly type: number;
  readonly body: Uint8Array;
}

const damaged = (): Error => fault("the MATLAB file is damaged or cut short");

class MatReader {
  #values = 0;
  #rows = 0;

  constructor(readonly isLittleEndian: boolean) {}

  *elementsIn(bytes: Uint8Array): Generator<Element> {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length;) {
      if (at + 8 > bytes.length) throw damaged();
      const word = view.getUint32(at, this.isLittleEndian);
      // Up to four bytes may lie within the tag, whose first word then holds their number too.
      const isSmall = word >>> 16 > 0;
      const type = word & 0xffff;
      const start = at + (isSmall ? 4 : 8);
      const length = isSmall ? word >>> 16 : view.getUint32(at + 4, this.isLittleEndian);
      if (start + length > bytes.length) throw damaged();
      yield { type, body: bytes.subarray(start, start + length) };
      at = isSmall ? at + 8 : start + (type === ELEMENT.compressed ? length : Math.ceil(length / 8) * 8);
    }
  }

  /** A variable's name and value. */
  variable({ type, body }: Element, depth = 0): [name: string, value: unknown] {
    if (type !== ELEMENT.matrix) throw damaged();
    this.#count(1);
    if (body.length === 0) return ["", null];
    const parts = this.elementsIn(body);
    const next = (): Element => {
      const { done, value } = parts.next();
      if (done) throw damaged();
      return value;
    };
    const flags = this.#numbers(next())[0];
    const kind = flags & 0xff;
    // An object of a class, such as a string or a table, has its name where others have their shape.
    const shape = kind > CLASS.uint64 + 1 ? [] : Array.from(this.#numbers(next()).slice(0, 32));
    const name = new TextDecoder().decode(next().body.subarray(0, 200));
    const unread = (what: string): [string, Unread] => [name, new Unread(`${name || "a cell"} holds ${what}`)];
    if (shape.some((length) => !Number.isInteger(length) || length < 0)) throw damaged();
    if (flags & COMPLEX) return unread("complex numbers, expected real ones");
    if (depth > DEEPEST) return unread("cells or structs that are nested too deeply");
    if (kind === CLASS.cell) {
      if (shape.filter((length) => length > 1).length > 1) return unread("a grid of cells, expected one row of them");
      return [name, Array.from(parts, (part) => this.variable(part, depth + 1)[1])];
    }
    if (kind === CLASS.struct && sizeOf(shape) === 1) return [name, this.#struct(next, depth)];
    if (kind === CLASS.char) return [name, this.#text(next(), shape[0])];
    if (kind === CLASS.sparse) {
      const [rows, pointers, entries] = [next(), next(), next()].map((part) => this.#numbers(part));
      const list: Parameters<typeof sparseFrom>[1] = (visit) =>
        forEachPointed(pointers, entries.length, (column, at) => visit(rows[at], column, entries[at]));
      this.#spendRows(shape[0]);
      return [name, sparseFrom(shape.slice(0, 2), list)];
    }
    if (kind < CLASS.double || kind > CLASS.uint64) {
      return unread("a MATLAB object, expected an array; convert strings with cellstr, and tables with writetable");
    }
    const data = this.#numbers(next());
    if (data.length !== sizeOf(shape)) throw damaged();
    return [name, data.length === 0 ? null : { shape, strides: columnMajor(shape), data }];
  }

  /** A sparse matrix takes memory for each row, however few bytes it has in the file. */
  #spendRows(count: number): void {
    this.#rows += count;
    requireSize("the file, once expanded,", 4 * this.#rows, MAX_BYTES.expanded);
  }

  #count(values: number): void {
    this.#values += values;
    if (this.#values > MOST_VALUES) throw fault(`it has more than the limit of ${MOST_VALUES} variables and cells`);
  }

  #numbers({ type, body }: Element): Float64Array {
    const Type = TYPES[type];
    if (!Type || body.length % Type.BYTES_PER_ELEMENT !== 0) throw damaged();
    const bytes = new Uint8Array(body);
    const width = Type.BYTES_PER_ELEMENT;
    if (!this.isLittleEndian) {
      for (let at = 0; at < bytes.length; at += width) bytes.subarray(at, at + width).reverse();
    }
    const entries = new Type(bytes.buffer);
    return (typeof entries[0] === "bigint" ? Float64Array.from(entries, Number) : entries) as Float64Array;
  }

  #struct(next: () => Element, depth: number): Record<string, unknown> {
    const [width] = this.#numbers(next());
    const { body } = next();
    if (!(width >= 1) && body.length > 0) throw damaged();
    const fields = new Map<string, unknown>();
    for (let at = 0; at < body.length; at += width) {
      const [name] = new TextDecoder().decode(body.subarray(at, at + width)).split("\0");
      fields.set(name, this.variable(next(), depth + 1)[1]);
    }
    return Object.fromEntries(fields);
  }

  /** One text, or a list of them if the characters form several rows. */
  #text(element: Element, rows: number): unknown {
    if (element.body.length > MAX_BYTES.list) return new Unread("a text is too long");
    const characters = element.type === ELEMENT.utf8
      ? [...new TextDecoder().decode(element.body)]
      : Array.from(this.#numbers(element), (unit) =>
        unit >= 0 && unit <= 0x10ffff ? String.fromCodePoint(unit | 0) : "");
    const texts = Array<string>(Math.min(rows, characters.length)).fill("");
    this.#count(texts.length);
    for (let at = 0; at < characters.length && rows > 0; at++) texts[at % texts.length] += characters[at];
    return rows > 1 ? texts.map((text) => text.trimEnd()) : texts[0] ?? "";
  }
}

/** The variables of a file by name. */
export async function parseMat(bytes: Uint8Array): Promise<Record<string, unknown>> {
  const order = new TextDecoder().decode(bytes.subarray(HEADER_BYTES - 2, HEADER_BYTES));
  if (order !== "IM" && order !== "MI") throw damaged();
  const reader = new MatReader(order === "IM");
  const variables = new Map<string, unknown>();
  let expanded = 0;
  for (const stored of reader.elementsIn(bytes.subarray(HEADER_BYTES))) {
    const requireFit = (size: number): void =>
      requireSize("the file, once expanded,", expanded + size, MAX_BYTES.expanded);
    const inner = stored.type === ELEMENT.compressed ? await expand(stored.body, requireFit) : undefined;
    expanded += inner?.length ?? 0;
    for (const element of inner ? reader.elementsIn(inner) : [stored]) {
      const [name, value] = reader.variable(element);
      // The variable without a name holds the insides of objects.
      if (name) variables.set(name, value);
    }
  }
  return Object.fromEntries(variables);
}
