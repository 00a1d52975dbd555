/** A set of strings in typed arrays. With millions of names it takes a third of the memory of a Map. */
import { Column, release } from "../column.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Gives each spelling a number, in order of appearance. */
export class Spellings {
  readonly #bytes = new Column(Uint8Array);
  /** Spelling i lies in the bytes from bound i up to bound i + 1. */
  readonly #bounds = new Column(Int32Array);
  /** A hash table with linear probing, of ids plus 1. */
  #slots = new Int32Array(64);
  /** Where the text that was last looked up ends. It is written just past the spellings, ready to join them. */
  #end = 0;

  constructor() {
    this.#bounds.push(0);
  }

  get count(): number {
    return this.#bounds.length - 1;
  }

  /** The number of a spelling, which is added if it is new. */
  idOf(text: string): number {
    const slot = this.#slotOf(text);
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    this.#bytes.length = this.#end;
    this.#bounds.push(this.#end);
    this.#slots[slot] = this.count;
    if (this.count > 0.7 * this.#slots.length) this.#grow();
    return this.count - 1;
  }

  /** The number of a spelling, or −1. */
  find(text: string): number {
    return this.#slots[this.#slotOf(text)] - 1;
  }

  textOf(id: number): string {
    const bytes = this.#bytes.data;
    const start = this.#bounds.data[id];
    const end = this.#bounds.data[id + 1];
    // The decoder is slow to start, and a string of up to 12 characters stays in one piece as it grows.
    let text = "";
    for (let at = start; end - start <= 12 && at < end && bytes[at] < 0x80; at++) {
      text += String.fromCharCode(bytes[at]);
    }
    return text.length === end - start ? text : decoder.decode(bytes.subarray(start, end));
  }

  /** Frees what looking up needs; {@link Spellings.textOf} still works. */
  close(): void {
    release(this.#slots);
  }

  /** Frees everything. */
  release(): void {
    release(this.#slots, this.#bytes.data, this.#bounds.data);
  }

  #slotOf(text: string): number {
    this.#bytes.reserve(3 * text.length);
    const { data, length: start } = this.#bytes;
    let bits = 0;
    for (let i = 0; i < text.length; i++) {
      bits |= text.charCodeAt(i);
      data[start + i] = text.charCodeAt(i);
    }
    this.#end = start + (bits < 0x80 ? text.length : encoder.encodeInto(text, data.subarray(start)).written);
    return this.#probe(start, this.#end);
  }

  /** The slot that holds these bytes, or else the free one where they belong. */
  #probe(start: number, end: number): number {
    const bytes = this.#bytes.data;
    const bounds = this.#bounds.data;
    const mask = this.#slots.length - 1;
    let hash = 0x811c9dc5;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    for (let slot = (hash ^ hash >>> 15) & mask;; slot = (slot + 1) & mask) {
      const id = this.#slots[slot] - 1;
      if (id < 0) return slot;
      if (bounds[id + 1] - bounds[id] !== end - start) continue;
      let same = 0;
      while (start + same < end && bytes[start + same] === bytes[bounds[id] + same]) same++;
      if (start + same === end) return slot;
    }
  }

  #grow(): void {
    const size = 2 * this.#slots.length;
    release(this.#slots);
    this.#slots = new Int32Array(size);
    const bounds = this.#bounds.data;
    for (let id = 0; id < this.count; id++) this.#slots[this.#probe(bounds[id], bounds[id + 1])] = id + 1;
  }
}
