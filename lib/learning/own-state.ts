/** Saves and restores the inner state of a user's basis or controller. */
import { wrongShape } from "../support/errors.ts";
import { asJsonData } from "../support/json-data.ts";
import { callUser } from "../support/user-code.ts";

interface Saving {
  save?(): unknown;
  restore?(saved: unknown): void;
}

/** A copy of what `part.save` gives, as JSON holds it. Typed arrays become plain ones. */
export function saveOwnState(part: Saving, name: string): unknown {
  const failure = "Cannot save the learner";
  if (!part.save || !part.restore) throw wrongShape(`${failure}: its ${name} needs the methods save and restore`);
  const saved = callUser(failure, `the ${name}'s save`, () => part.save!());
  return asJsonData(saved, `the result of the ${name}'s save`, failure);
}

export function restoreOwnState(part: Saving, name: string, saved: unknown): void {
  const failure = "Cannot read its state";
  if (!part.restore) throw wrongShape(`${failure}: the ${name} has no method restore`);
  callUser(failure, `the ${name}'s restore`, () => part.restore!(structuredClone(saved)));
}
