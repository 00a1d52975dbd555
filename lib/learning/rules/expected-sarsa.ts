import type { Rule } from "./rule.ts";

/** Expected SARSA (section 6.6): U = Σₐ π(a | s′)·Q̂(s′, a). */
export const expectedSarsa: Rule = {
  valueAhead(next): number {
    let sum = 0;
    for (const action of next.available) sum += next.chanceOf(action) * next.values[action];
    return sum;
  },
};
