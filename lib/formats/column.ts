/** Long runs of numbers, kept outside the JavaScript heap. */

type Numbers = Uint8Array | Int32Array | Float64Array;

/** Smaller arrays are left to the garbage collector. */
const LARGE = 2 ** 20;

/** Frees large arrays now, as the garbage collector would come too late for the peak. They are empty afterwards. */
export function release(...arrays: Numbers[]): void {
  for (const { buffer } of arrays) if (buffer.byteLength >= LARGE) (buffer as ArrayBuffer).transfer(0);
}

/** A typed array that grows. Room that is never written takes no memory. */
export class Column<Data extends Numbers> {
  length = 0;
  data: Data;
  readonly #Type: new (length: number) => Data;

  constructor(Type: new (length: number) => Data, capacity = 64) {
    this.#Type = Type;
    this.data = new Type(capacity);
  }

  /** The unused part, made to hold at least `count` entries. */
  room(count: number): Data {
    this.reserve(count);
    return this.data.subarray(this.length) as Data;
  }

  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const larger = new this.#Type(2 * (this.length + count));
    larger.set(this.values());
    release(this.data);
    this.data = larger;
  }

  push(value: number): void {
    this.reserve(1);
    this.data[this.length++] = value;
  }

  /** The entries, uncopied. */
  values(): Data {
    return this.data.subarray(0, this.length) as Data;
  }
}
