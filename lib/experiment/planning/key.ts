/** Names for plain data that depend on its content alone. */
import { createHash } from "node:crypto";
import type { Mdp } from "../../mdp/mdp.ts";

/** JSON with sorted keys. A typed array stands as its digest, so that a large model costs little. */
export function canonical(data: unknown): string {
  return JSON.stringify(data, (_, value) => {
    if (ArrayBuffer.isView(value)) {
      return `${value.constructor.name}:${sha256(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))}`;
    }
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.keys(value).sort().map((name) => [name, value[name]]));
  });
}

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** 128 bits that tell this data from any other. */
export function digestOf(data: unknown): string {
  return sha256(canonical(data)).slice(0, 32);
}

/** Names do not affect a result, so they are left out. */
export function modelDigest(mdp: Mdp): string {
  return digestOf({ ...mdp, stateNames: undefined, actionNames: undefined });
}

/**
 * `options` without those that `resolve` would fill in or ignore anyway. Keys are made from what is left, so spelling
 * out a default changes no key, and neither does a new option whose default keeps the old behaviour.
 */
export function withoutDefaults(
  options: Readonly<Record<string, unknown>>,
  resolve: (options: Record<string, unknown>) => unknown,
): Record<string, unknown> {
  const meaning = canonical(resolve({ ...options }));
  let kept = { ...options };
  for (const name of Object.keys(options).sort()) {
    const { [name]: _, ...rest } = kept;
    try {
      if (canonical(resolve(rest)) === meaning) kept = rest;
    } catch {
      // The option is required.
    }
  }
  return kept;
}
