import type { Rule } from "./rule.ts";

/** Expected SARSA (section 6.6): U = Σₐ π(a | s′)·Q̂(s′, a). */
export const expectedSarsa: Rule = {
  valueAhead(next): number {
    const { values, available } = next;
    let sum = 0;
    for (let i = 0; i < available.length; i++) sum += next.chanceOf(available[i]) * values[available[i]];
    return sum;
  },
};
