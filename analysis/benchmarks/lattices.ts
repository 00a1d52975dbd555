/** The exact solvers on grids and queues, against SciPy's spsolve. Each job starts cold, in a process of its own. */
import { evaluate, solve } from "../../lib/exact/mod.ts";
import { advise } from "../../lib/learning/mod.ts";
import { type Mdp, type Policy, randomPolicy } from "../../lib/mdp/mod.ts";
import { inventory, randomWalk, slipperyGrid, tandemQueue, threeQueues } from "./lattice-models.ts";
import { type Benchmark, cpuSeconds, inOwnProcess, peakMemory } from "./measure.ts";
import { findPython, type Outcome, runSciPy } from "./scipy.ts";

const MODELS = {
  "slippery grid": { build: slipperyGrid, dimensions: 2 },
  "tandem queue": { build: tandemQueue, dimensions: 2 },
  "three queues": { build: threeQueues, dimensions: 3 },
  "random walk": { build: randomWalk, dimensions: 1 },
  "inventory": { build: inventory, dimensions: 1 },
};

interface Job {
  readonly label: string;
  readonly gamma: number;
  run(mdp: Mdp, options: { gamma: number }, uniform: Policy): number;
}

/** spsolve.py has the first four under the same names. */
const JOBS = {
  values: {
    label: "Q at γ=0.99999",
    gamma: 0.99999,
    run: (mdp, options, policy) => evaluate(mdp, policy, options).values[0],
  },
  stationary: { label: "ψ", gamma: 0, run: (mdp, options, policy) => evaluate(mdp, policy, options).averageReward },
  discounted: { label: "Optimum at γ=0.9999", gamma: 0.9999, run: (mdp, options) => solve(mdp, options).values[0] },
  average: { label: "Best average reward", gamma: 1, run: (mdp) => solve(mdp, { average: true }).gain },
  limits: {
    label: "advise, maxSteps 0",
    gamma: 0.98,
    run: (mdp, { gamma }) => advise(mdp, { gamma, maxSteps: 0 }).cells,
  },
  advice: { label: "advise", gamma: 0.98, run: (mdp, options) => advise(mdp, options).cells },
} satisfies Record<string, Job>;

type Case = [job: keyof typeof JOBS, model: keyof typeof MODELS, side: number];

function measureHere([job, model, side]: Case): Outcome {
  const mdp = MODELS[model].build(side);
  const uniform = randomPolicy(mdp, { epsilon: 1 });
  let answer = NaN;
  const seconds = cpuSeconds(() => {
    answer = JOBS[job].run(mdp, { gamma: JOBS[job].gamma }, uniform);
  });
  return { answer, seconds, bytes: peakMemory() };
}

const measure = (each: Case): Outcome => inOwnProcess("run", "-A", import.meta.url, JSON.stringify(each));
const faster = (one: Outcome, other: Outcome): Outcome => other.seconds < one.seconds ? other : one;

function nameOf([job, model, side]: Case): string {
  return `${JOBS[job].label}, ${model} ${Array(MODELS[model].dimensions).fill(side).join("×")}`;
}

function withoutYardstick(each: Case, note: string = ""): Benchmark {
  return { work: nameOf(each), measured: `${measure(each).seconds.toFixed(2)} s${note}`, target: "", met: true };
}

/** The rows for time and for memory. The two sides take turns, and each one's time is its best of `runs`. */
function againstSciPy(each: Case, runs: number): Benchmark[] {
  const python = findPython();
  if (!python) return [withoutYardstick(each, "; not compared, as SciPy is missing")];
  const [job, model, side] = each;
  const mdp = MODELS[model].build(side);
  const turns = Array.from({ length: runs }, () => [measure(each), runSciPy(python, mdp, job, JOBS[job].gamma)]);
  const [own, other] = [0, 1].map((side) => turns.map((turn) => turn[side]).reduce(faster));
  if (!(Math.abs(own.answer / other.answer - 1) < 1e-8)) {
    throw new Error(`${nameOf(each)}: the answer is ${own.answer}, but SciPy's is ${other.answer}`);
  }
  const time = {
    work: `${nameOf(each)}, against spsolve`,
    measured: `${(other.seconds / own.seconds).toFixed(1)}× (${own.seconds.toFixed(2)} s and ${
      other.seconds.toFixed(2)
    } s)`,
    target: "at least 1×",
    met: own.seconds <= other.seconds,
  };
  if (!own.bytes || !other.bytes || !["values", "stationary"].includes(job)) return [time];
  return [time, {
    work: `${nameOf(each)}: peak memory, model included`,
    measured: `${(own.bytes / 1e6).toFixed(0)} MB and ${(other.bytes / 1e6).toFixed(0)} MB`,
    target: "less than SciPy",
    met: own.bytes < other.bytes,
  }];
}

function evaluations(side: number, cubeSide: number): Case[] {
  const sizes = [["slippery grid", side], ["tandem queue", side], ["three queues", cubeSide]] as const;
  return sizes.flatMap(([model, size]): Case[] => [["values", model, size], ["stationary", model, size]]);
}

/** Measures lattices of up to 100,000 states. */
export function latticeBenchmarks(): Benchmark[] {
  const optima: Case[] = [
    ["discounted", "tandem queue", 300],
    ["average", "tandem queue", 300],
    ["average", "random walk", 1e5],
    ["average", "inventory", 1e4],
  ];
  return [
    ...evaluations(300, 30).flatMap((each) => againstSciPy(each, each[1] === "three queues" ? 1 : 3)),
    ...optima.flatMap((each) => againstSciPy(each, MODELS[each[1]].dimensions === 2 ? 1 : 3)),
    withoutYardstick(["limits", "slippery grid", 100]),
    withoutYardstick(["advice", "slippery grid", 100]),
  ];
}

/** Measures the lattices on which SciPy takes many minutes. */
export function largeLatticeBenchmarks(): Benchmark[] {
  const cases: Case[] = [...evaluations(1000, 50), ["average", "slippery grid", 300]];
  return cases.flatMap((each) => againstSciPy(each, 1));
}

if (import.meta.main) console.log(JSON.stringify(measureHere(JSON.parse(Deno.args[0]))));
