/** Finds the state or action that a user means by a label. */
import { describe } from "../support/errors.ts";
import { keyOf, tidied, wholeValue } from "./lists/labels.ts";
import { Spellings } from "./lists/spellings.ts";
import type { Names } from "./reading.ts";

/** A label from JSON as text. A list, such as a grid's coordinates, is written as Python writes a tuple. */
export function labelText(label: unknown): string {
  return Array.isArray(label) ? `(${label.join(", ")})` : String(label);
}

/** The labels in a text such as `a,b` or `('a', (0, 1))`, which is what Python makes of a tuple. */
export function labelsIn(text: string): string[] {
  const inner = /^\([^()]*(?:\([^()]*\)[^()]*)*\)$/.test(text) ? text.slice(1, -1) : text;
  return inner.split(/,(?![^(]*\))/).map((label) => label.trim().replace(/^'(.*)'$/, "$1"));
}

/** Looks up labels among `count` states or actions. Without names, they count from `first`. */
export class Finder {
  #exact?: (label: string) => number;
  #loose?: (label: string) => number;

  constructor(readonly count: number, readonly names?: Names, readonly first = 0) {}

  /** The index of a label, or −1. Letter case and zeros count only if some name matches in them too. */
  find(given: unknown): number {
    const label = labelText(given);
    if (!this.names) return this.atPlace(wholeValue(label.trim()));
    this.#exact ??= this.#indexBy((name) => name);
    const index = this.#exact(label);
    if (index >= 0) return index;
    this.#loose ??= this.#indexBy((name) => keyOf(tidied(name.trim())));
    return this.#loose(label);
  }

  /** The index that a number stands for if it is a place in the order and not a name, or −1. */
  atPlace(place: unknown): number {
    const index = typeof place === "number" ? place - this.first : -1;
    return Number.isInteger(index) && index >= 0 && index < this.count ? index : -1;
  }

  nameOf(index: number): string {
    return this.names?.at(index) ?? String(index + this.first);
  }

  /** What would have been found, for a message. `kind` is "a state" or "an action". */
  expected(kind: string): string {
    const last = this.count - 1;
    return `${kind} ${
      this.names ? `such as ${describe(this.nameOf(0))}` : `from ${this.first} to ${this.nameOf(last)}`
    }`;
  }

  #indexBy(key: (name: string) => string): (label: string) => number {
    const keys = new Spellings();
    const indices = new Int32Array(this.count);
    for (let index = this.count - 1; index >= 0; index--) indices[keys.idOf(key(this.names!.at(index)!))] = index;
    return (label) => indices[keys.find(key(label))] ?? -1;
  }
}
