/** What the built-in bases share. Each remembers the plain data that makes it, so it can go into a spec or a file. */
import { wrongValue } from "../support/errors.ts";
import type { Basis } from "./basis.ts";
import type { BasisSpace } from "./unit-cube.ts";

/** The most features that a basis may have. */
export const MAX_FEATURES = 2 ** 24;

interface Origin {
  readonly spec: { readonly kind: string; readonly [option: string]: unknown };
  readonly covers: BasisSpace;
}

const origins = new WeakMap<object, Origin>();

/** It is frozen, as a changed basis would no longer be the one that its data makes. */
export function builtIn(basis: Basis, origin: Origin): Basis {
  origins.set(basis, origin);
  return Object.freeze(basis);
}

export function originOf(basis: unknown): Origin | undefined {
  return origins.get(basis as object);
}

export function requireFewFeatures(size: number, failure: string): void {
  if (size > MAX_FEATURES) throw wrongValue(`${failure}: it has ${size} features, expected at most ${MAX_FEATURES}`);
}
