import type { Outlook, Rule } from "./rule.ts";

function bestValue({ values, available }: Outlook): number {
  let best = values[available[0]];
  for (let i = 1; i < available.length; i++) if (values[available[i]] > best) best = values[available[i]];
  return best;
}

/** Q-learning (section 6.5): U = maxₐ Q̂(s′, a). As in Watkins's Q(λ) (12.10), traces end at an action that is not greedy. */
export const qLearning: Rule = {
  valueAhead: bestValue,
  keepsTraces: (next) => next.values[next.chosen] === bestValue(next),
};
