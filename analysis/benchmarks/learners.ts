/** The learners against C. */
import { startRun } from "../../lib/learning/learner.ts";
import { garnet, type LearnerOptions, type Mdp, mountainCar, type Simulator } from "../../mod.ts";
import { againstC, type Race, secondsToRun } from "./c-loops.ts";
import { generalYardstick } from "./general-input.ts";
import type { Benchmark } from "./measure.ts";
import { paperYardstick } from "./paper-input.ts";
import { PROBLEMS } from "./problems.ts";

const PAPER_RACES: Race[] = PROBLEMS.flatMap(({ name, cells, draw }) =>
  (["pasa", "fixed"] as const).map((agent) => ({
    work: `${agent === "pasa" ? "SARSA-P" : "SARSA-F"} on ${name}`,
    trials: 6,
    steps: 5e7,
    target: 1,
    start: (seed) => startRun(draw(seed), { agent, cells, seed }),
    yardstick: paperYardstick,
  }))
);

function race(
  work: string,
  draw: (seed: number) => Mdp | Simulator,
  options: LearnerOptions,
  steps: number,
  target = 1,
): Race {
  return {
    work,
    trials: 6,
    steps,
    target,
    start: (seed) => startRun(draw(seed), { ...options, seed }),
    yardstick: generalYardstick,
  };
}

const sure = (seed: number): Mdp => garnet({ states: 1000, zeta: 30, seed });
const branching = (seed: number): Mdp => garnet({ states: 1000, zeta: 30, branching: 3, seed });
const large = (seed: number): Mdp => garnet({ states: 8000, zeta: 3, seed });
const car = (): Simulator => mountainCar();
const FIXED = { agent: "fixed", cells: 140 } as const;
const ON_CAR = { gamma: 0.99, weighted: false } as const;
const TILES = { basis: { kind: "tile-coding" }, lambda: 0.9, traces: "replacing", stepSize: 0.01 } as const;

const OTHER_RACES: Race[] = [
  race("SARSA, three successors", branching, FIXED, 1e7),
  race("Q-learning", sure, { ...FIXED, rule: "q-learning" }, 2e7),
  race("Q-learning, three successors", branching, { ...FIXED, rule: "q-learning" }, 1e7),
  race("Expected SARSA", sure, { ...FIXED, rule: "expected-sarsa" }, 2e7),
  race("Expected SARSA, three successors", branching, { ...FIXED, rule: "expected-sarsa" }, 1e7),
  race("SARSA(0.8)", sure, { ...FIXED, lambda: 0.8 }, 5e6),
  race("SARSA(0.8), three successors", branching, { ...FIXED, lambda: 0.8 }, 3e6),
  race("The PASA cache on GARNET S=8000", large, { agent: "pasa-cache", cells: 380, plannedSteps: 5e6 }, 5e6),
  race("The error cache on GARNET S=8000", large, { agent: "error-cache", cells: 380, plannedSteps: 5e6 }, 5e6),
  race("MountainCar with cells", car, { ...ON_CAR, agent: "fixed", cells: 1024, stepSize: 0.05 }, 3e6, 0.5),
  race("MountainCar with 8 tilings and λ = 0.9", car, { ...ON_CAR, ...TILES }, 1e6),
  race("MountainCar with the forest", car, { agent: "pasa-forest", plannedSteps: 3e5 }, 3e5),
];

async function inTurn(races: readonly Race[]): Promise<Benchmark[]> {
  const rows = [];
  for (const each of races) rows.push(await againstC(each));
  return rows;
}

/** Whole runs, in which the two agents go their own ways. */
function earlyOverhead(): Benchmark {
  const seconds = [0, 0];
  for (let seed = 1; seed <= 20; seed++) {
    const mdp = large(seed);
    for (const [i, agent] of (["pasa", "fixed"] as const).entries()) {
      seconds[i] += secondsToRun(startRun(mdp, { agent, cells: 380, seed }), 5e7);
    }
  }
  const percent = 100 * (seconds[0] / seconds[1] - 1);
  const work = "SARSA-P's time over SARSA-F's, in the first 50M steps on GARNET S=8000";
  return { work, measured: `${percent.toFixed(0)}%`, target: "at most 15%", met: percent <= 15 };
}

export const learnerBenchmarks = async (): Promise<Benchmark[]> => [...await inTurn(PAPER_RACES), earlyOverhead()];
export const otherLearnerBenchmarks = (): Promise<Benchmark[]> => inTurn(OTHER_RACES);
