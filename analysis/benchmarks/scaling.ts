/** How a learner's time and memory grow with steps, states and cells, and what the other loops and the import cost. */
import { createLearner, garnet, type LearnerOptions, mountainCar } from "../../mod.ts";
import { type Benchmark, cpuSeconds, inOwnProcess, median, peakMemory } from "./measure.ts";

const JOB = { states: 8000, steps: 5e7 };

interface Cost {
  seconds: number;
  bytes: number;
}

/** One trial, set-up included. */
function costOf(states: number, steps: number): Cost {
  createLearner(garnet({ states: 500 })).run(2e7); // Lets V8 optimise first.
  const seconds = cpuSeconds(() => createLearner(garnet({ states }), { cells: 380 }).run(steps));
  return { seconds, bytes: peakMemory() };
}

function growth(what: string, small: Cost, large: Cost, mostMemory: number): Benchmark[] {
  const time = large.seconds / small.seconds;
  const memory = large.bytes / small.bytes;
  return [{
    work: `SARSA-P at ten times the ${what}: time`,
    measured: `${time.toFixed(1)}× (${small.seconds.toFixed(2)} s to ${large.seconds.toFixed(2)} s)`,
    target: "at most 10×",
    met: time <= 10,
  }, {
    work: `SARSA-P at ten times the ${what}: peak memory`,
    measured: `${memory.toFixed(2)}× (${(small.bytes / 1e6).toFixed(0)} MB to ${(large.bytes / 1e6).toFixed(0)} MB)`,
    target: `at most ${mostMemory}×`,
    met: memory <= mostMemory,
  }];
}

function nanoseconds(problem: Parameters<typeof createLearner>[0], options: LearnerOptions, steps: number): number {
  const learner = createLearner(problem, options);
  learner.run(steps);
  return median(() => cpuSeconds(() => learner.run(steps)), 3) / steps * 1e9;
}

function otherLoops(): Benchmark[] {
  const mdp = garnet({ states: 1000 });
  const usual = nanoseconds(mdp, {}, 3e7);
  const cases: [string, number][] = [
    ["PASA+", nanoseconds(mdp, { agent: "pasa-plus" }, 3e7)],
    ["PASA as analysed", nanoseconds(mdp, { form: "analysed" }, 1e7)],
    ["merged PASA", nanoseconds(mdp, { agent: "pasa-merged" }, 1e7)],
    ["3 successors a pair", nanoseconds(garnet({ states: 1000, branching: 3 }), {}, 5e6)],
    ["Q-learning", nanoseconds(mdp, { rule: "q-learning" }, 3e6)],
    ["The error cache", nanoseconds(mdp, { agent: "error-cache", cells: 140, plannedSteps: 2e7 }, 5e6)],
    ["SARSA(0.8)", nanoseconds(mdp, { lambda: 0.8 }, 2e6)],
    ["MountainCar", nanoseconds(mountainCar(), {}, 1e6)],
    [
      "A basis with one active feature",
      nanoseconds(mdp, { basis: { size: 140, features: (s, add) => add(+s % 140) } }, 2e6),
    ],
    [
      "MountainCar with 8 tilings and λ = 0.9",
      nanoseconds(mountainCar(), { basis: { kind: "tile-coding" }, lambda: 0.9, weighted: false }, 3e5),
    ],
    ["MountainCar with the forest", nanoseconds(mountainCar(), { agent: "pasa-forest" }, 2.5e5)],
  ];
  return cases.map(([name, time]) => ({
    work: `${name}, against SARSA-P on GARNET S=1000`,
    measured: `${(time / usual).toFixed(1)}× (${time.toFixed(1)} ns a step)`,
    target: "",
    met: true,
  }));
}

function importTime(): Benchmark {
  const code = `const start = performance.now(); await import(${JSON.stringify(import.meta.resolve("../../mod.ts"))});
    console.log(performance.now() - start);`;
  const time = median(() => inOwnProcess<number>("eval", code), 7);
  return { work: "Importing mod.ts, warm", measured: `${time.toFixed(0)} ms`, target: "under 300 ms", met: time < 300 };
}

export function scalingBenchmarks(): Benchmark[] {
  const measure = (states: number, steps: number): Cost =>
    inOwnProcess<Cost>("run", "-A", import.meta.url, `${states}`, `${steps}`);
  const small = measure(JOB.states, JOB.steps);
  return [
    // The allowance is for the garbage collector's timing.
    ...growth("steps", small, measure(JOB.states, 10 * JOB.steps), 1.1),
    ...growth("states", small, measure(10 * JOB.states, JOB.steps), 10),
    ...otherLoops(),
    importTime(),
  ];
}

if (import.meta.main) console.log(JSON.stringify(costOf(Number(Deno.args[0]), Number(Deno.args[1]))));
