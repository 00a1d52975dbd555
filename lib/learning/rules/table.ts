/** Every update rule, by the name that the option `rule` takes. */
import { expectedSarsa } from "./expected-sarsa.ts";
import { qLearning } from "./q-learning.ts";
import { sarsa } from "./sarsa.ts";

// The keys are quoted, or the package's type declarations would lose them.
export const RULES = {
  "sarsa": sarsa,
  "q-learning": qLearning,
  "expected-sarsa": expectedSarsa,
};

/** @internal */
type RuleTable = typeof RULES;

/** The name of an update rule, such as `"sarsa"` or `"q-learning"`. */
export type RuleName = keyof RuleTable;
