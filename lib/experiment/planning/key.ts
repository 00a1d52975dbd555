/** What goes into the key of a job. */
import type { Mdp } from "../../mdp/mdp.ts";
import { canonical, digestOf } from "../../support/hash.ts";

/** Names do not affect a result, and a criterion does so only through the learner's γ, so they are left out. */
export function modelDigest(mdp: Mdp): string {
  return digestOf({ ...mdp, stateNames: undefined, actionNames: undefined, criterion: undefined });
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
