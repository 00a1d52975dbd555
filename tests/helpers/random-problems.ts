import { buildMdp, policyFromArray, type Random } from "../../mod.ts";

export const oneOf = <T>(random: Random, ...choices: T[]) => choices[random.below(choices.length)];

/** A small MDP that, by chance, has each feature of the model: branching, ends, scatter, noise and missing actions. */
export function randomMdp(random: Random, states = 4 + random.below(60)) {
  const actions = 1 + random.below(5);
  const [branching, special, missing, noisy] = [0, 1, 2, 3].map(() => oneOf(random, 0, 0, 0.2));
  const paying = oneOf(random, 0.05, 0.3, 1);
  const reward = () => random.next() < paying ? oneOf(random, 1, random.next() - 0.3) : 0;
  const target = () => random.next() < special ? oneOf(random, "end" as const, "scatter") : random.below(states);
  return buildMdp({
    states,
    actions,
    initial: Array.from({ length: states }, (_, s) => s < 4 ? 0.25 : 0),
    rewardVariance: Array.from({ length: states * actions }, () => random.next() < noisy ? 0.5 : 0),
    outcomes(state, action, add) {
      if (action !== state % actions && random.next() < missing) return;
      const shares = random.next() < branching ? [0.2, 0.3, 0.5] : [1];
      for (const share of shares) add(target(), share, reward());
    },
  });
}

/** A policy whose states differ in how deterministic they are. */
export function unevenPolicy(mdp: ReturnType<typeof randomMdp>, random: Random) {
  return policyFromArray(Array.from({ length: mdp.states }, (_, s) => {
    const favourite = oneOf(random, 4, 4, 9);
    const pair = s * mdp.actions;
    const row = Array.from(
      { length: mdp.actions },
      (_, a) => mdp.offsets[pair + a + 1] === mdp.offsets[pair + a] ? 0 : a === s % mdp.actions ? favourite : 1,
    );
    const sum = row.reduce((a, b) => a + b);
    return row.map((weight) => weight / sum);
  }));
}
