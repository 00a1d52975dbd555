/** How many steps an adapter takes to reach a stable partition under a fixed policy. */
import { cellSizes } from "../../lib/aggregation/cells/partition.ts";
import { type Agent, createLearner, evaluate, garnet, type Partition, randomPolicy } from "../../mod.ts";

/** The problems, the length of a run, and the shares of ψ at which a partition counts as settled. */
export const SETTLING = {
  problems: [{ states: 1000, cells: 140 }, { states: 8000, cells: 380 }],
  epsilon: 0.01,
  trials: 10,
  steps: 5e8,
  seed: "settling",
  levels: [0.9, 0.99, 1],
};

/** The share of ψ on states that have other cell-mates in one partition than in the other. */
export function disagreement(one: Partition, other: Partition, psi: ArrayLike<number>): number {
  const key = (state: number): number => one.cellOf[state] * other.cells + other.cellOf[state];
  const common = new Map<number, number>();
  const sizes = cellSizes(one);
  const otherSizes = cellSizes(other);
  for (let s = 0; s < one.states; s++) common.set(key(s), (common.get(key(s)) ?? 0) + 1);
  let share = 0;
  for (let s = 0; s < one.states; s++) {
    if (common.get(key(s))! < Math.max(sizes[one.cellOf[s]], otherSizes[other.cellOf[s]])) share += psi[s];
  }
  return share;
}

/** For each level: the first look from which that share of ψ is in its final cell. Looks come ten to a decade. */
function settlingSteps(agent: Agent, states: number, cells: number, seed: string): number[] {
  const mdp = garnet({ states, zeta: 30, seed });
  const policy = randomPolicy(mdp, { epsilon: SETTLING.epsilon, seed });
  const { stationary } = evaluate(mdp, policy, { gamma: 0.98 });
  const learner = createLearner(mdp, { agent, cells, policy, seed });
  const looks = Array.from({ length: 51 }, (_, i) => {
    learner.run(Math.round(SETTLING.steps * 10 ** (i / 10 - 5)) - learner.steps);
    return { steps: learner.steps, partition: learner.partition };
  });
  const apart = looks.map(({ partition }) => disagreement(partition, learner.partition, stationary));
  return SETTLING.levels.map((level) => looks[apart.findLastIndex((share) => share > 1 - level) + 1].steps);
}

/** What `results/settling.json` holds. */
export interface SettlingResults {
  format: "pasa-settling";
  version: 1;
  spec: typeof SETTLING;
  /** Steps for each of the spec's levels. */
  trials: { states: number; trial: number; pasa: number[]; plus: number[] }[];
}

export function measureSettling(): SettlingResults {
  const trials = SETTLING.problems.flatMap(({ states, cells }) =>
    Array.from({ length: SETTLING.trials }, (_, trial) => {
      const stepsOf = (agent: Agent): number[] => settlingSteps(agent, states, cells, `${SETTLING.seed}/${trial}`);
      return { states, trial, pasa: stepsOf("pasa"), plus: stepsOf("pasa-plus") };
    })
  );
  return { format: "pasa-settling", version: 1, spec: SETTLING, trials };
}
