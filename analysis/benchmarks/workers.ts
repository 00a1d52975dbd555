/** How much faster an experiment runs on two workers than on one, start-up included. */
import { runExperiment } from "../../mod.ts";
import type { Benchmark } from "./measure.ts";

const TARGET = 1.8;
const ROUNDS = 3;

async function secondsWith(workers: number): Promise<number> {
  const spec = {
    environment: { kind: "garnet", states: 8000 },
    learner: { cells: 380 },
    trials: 8,
    steps: 1e8,
  } as const;
  const start = performance.now();
  await runExperiment(spec, { workers, progress: false });
  return (performance.now() - start) / 1000;
}

export async function workerBenchmarks(): Promise<Benchmark[]> {
  let one = Infinity, two = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    one = Math.min(one, await secondsWith(1));
    two = Math.min(two, await secondsWith(2));
  }
  return [{
    work: "Two workers against one: 16 trials of 100M steps, GARNET S=8000",
    measured: `${(one / two).toFixed(2)}× (${one.toFixed(1)} s and ${two.toFixed(1)} s)`,
    target: `at least ${TARGET}×`,
    met: one / two >= TARGET,
  }];
}
