/** How a learner's time and memory grow with steps, states and cells, and what the other loops and the import cost. */
import { createLearner, garnet, type LearnerOptions } from "../../mod.ts";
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
    ["The error cache with traces", nanoseconds(mdp, { agent: "error-cache", cells: 140, lambda: 0.8 }, 5e5)],
    ["The readable loop", nanoseconds(mdp, { loop: "readable" }, 2e6)],
  ];
  return cases.map(([name, time]) => ({
    work: `${name}, against SARSA-P on GARNET S=1000`,
    measured: `${(time / usual).toFixed(1)}× (${time.toFixed(1)} ns a step)`,
    target: "",
    met: true,
  }));
}

function recording(): Benchmark {
  const main = import.meta.resolve("../../lib/cli/main.ts");
  const run = ["run", "-A", main, "run", "--env=garnet", "--states=250", "--trials=5", "--steps=1e5"];
  const [few, many] = [50, 1e5].map((points) =>
    median(() => {
      const began = performance.now();
      const { success } = new Deno.Command(Deno.execPath(), { args: [...run, `--points=${points}`] }).outputSync();
      if (!success) throw new Error("`pasa run` failed");
      return (performance.now() - began) / 1000;
    }, 5)
  );
  return {
    work: "`pasa run` for 5 trials of 10^5 steps, with a point for each step against 50 points",
    measured: `${(many / few).toFixed(2)}× (${many.toFixed(2)} s and ${few.toFixed(2)} s)`,
    target: "at most 2×",
    met: many <= 2 * few,
  };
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
    recording(),
    importTime(),
  ];
}

if (import.meta.main) console.log(JSON.stringify(costOf(Number(Deno.args[0]), Number(Deno.args[1]))));
