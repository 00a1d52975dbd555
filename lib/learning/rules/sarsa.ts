import type { Rule } from "./rule.ts";

/** SARSA (section 6.4): U = Q̂(s′, a′). */
export const sarsa: Rule = {
  valueAhead: ({ values, chosen }) => values[chosen],
};
