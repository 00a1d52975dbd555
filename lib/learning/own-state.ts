/** What is kept of a user's basis or controller: its inner state, and a random stream of its own. */
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { asJsonData } from "../support/json-data.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { type Random, randomStream, resumeStream, type Seed } from "../support/random.ts";
import { callUser } from "../support/user-code.ts";

const READ_FAILURE = "Cannot read its state";

interface Saving {
  save?(): unknown;
  restore?(saved: unknown): void;
}

const word = check.wholeNumber(-(2 ** 31), 2 ** 31);
const savedSchema = v.object({
  inner: v.optional(v.unknown()),
  random: v.strictTuple([word, word, word, word]),
  values: v.array(check.finiteNumber),
});

export class OwnState {
  /** Apart from the learner's stream, so that drawing from it changes no trajectory. */
  random: Random;

  constructor(private readonly part: Saving, private readonly name: "basis" | "controller", seed: Seed) {
    this.random = randomStream(seed, name);
  }

  /** `values` are some of the estimate's, by which a restored one is recognised. */
  save(hasInnerState: boolean, values: number[]): unknown {
    const { part, name } = this;
    const failure = "Cannot save the learner";
    const outer = { random: this.random.state(), values };
    if (!hasInnerState) return outer;
    if (!part.save || !part.restore) throw wrongShape(`${failure}: its ${name} needs the methods save and restore`);
    const inner = callUser(failure, `the ${name}'s save`, () => part.save!());
    return { ...outer, inner: asJsonData(inner, `the result of the ${name}'s save`, failure) };
  }

  restore(saved: unknown, valuesNow: () => number[]): void {
    const { part, name } = this;
    const { inner, random, values } = check.parseValue(savedSchema, name, saved, READ_FAILURE);
    this.random = resumeStream(random);
    if (inner !== undefined) {
      if (!part.restore) throw wrongShape(`${READ_FAILURE}: the ${name} has no method restore`);
      callUser(READ_FAILURE, `the ${name}'s restore`, () => part.restore!(structuredClone(inner)));
    }
    const found = valuesNow();
    if (found.every((value, i) => Math.abs(value - values[i]) <= 1e-9 * Math.abs(value))) return;
    throw wrongValue(
      `${READ_FAILURE}: the ${name} now gives the values ${describe(found)} where it gave ${describe(values)}, so it ` +
        "is another one, or its save leaves something out",
    );
  }
}
