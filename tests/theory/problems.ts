import { buildMdp, evaluate, policyFromArray, randomPolicy, randomStream } from "../../mod.ts";

export const verdicts = (check) => check.claims.map((claim) => claim.verdict);

export function chain(states, outcomes, gamma = 0.9) {
  const mdp = buildMdp({ states, actions: 1, outcomes: (s, _, add) => outcomes(s, add) });
  return evaluate(mdp, randomPolicy(mdp), { gamma });
}

/** The agent goes round `tour`, and with chance `stray` anywhere. */
export function touring(states, tour, stray = 0, gamma = 0.9) {
  return chain(states, (s, add) => {
    add(tour[(tour.indexOf(s) + 1) % tour.length], 1 - stray, Math.sin(s));
    add("scatter", stray, Math.sin(s));
  }, gamma);
}

/** Two actions, noisy rewards, episodes that end and random restarts, in round decimals. State 0 is sticky. */
export function mixedProblem(states, seed) {
  const random = randomStream(seed);
  const stray = () => [0.001, 0.01, 0.1][random.below(3)];
  const mdp = buildMdp({
    states,
    actions: 2,
    rewardVariance: Array.from({ length: 2 * states }, () => random.below(3) / 10),
    outcomes(s, action, add) {
      const reward = random.below(21) / 10 - 1;
      const [aside, ends] = [stray(), stray()];
      add(s === 0 && action === 0 ? 0 : random.below(states), 1 - aside - ends, reward);
      add("scatter", aside, reward);
      add("end", ends, reward);
    },
  });
  const policy = policyFromArray(Array.from({ length: states }, stray).map((second) => [1 - second, second]));
  return evaluate(mdp, policy, { gamma: [0.5, 0.9, 0.99][random.below(3)] });
}

/** Every map of `states` states to themselves. */
export function* allMaps(states) {
  for (let code = 0; code < states ** states; code++) {
    yield Array.from({ length: states }, (_, s) => Math.floor(code / states ** s) % states);
  }
}

/** The distinct states on the way from `start`, in order. */
export function pathOf(map, start) {
  const path = [];
  for (let s = start; !path.includes(s); s = map[s]) path.push(s);
  return path;
}
