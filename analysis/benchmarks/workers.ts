/** How much faster an experiment runs on two workers than on one, start-up included. */
import { runExperiment } from "../../mod.ts";
import type { Benchmark } from "./measure.ts";

const TARGET = 1.8;
const ROUNDS = 2;

interface Timing {
  wall: number;
  /** The processor time of the trials, which grows if the cores hinder each other. */
  cpu: number;
}

async function secondsWith(workers: number): Promise<Timing> {
  const spec = { environment: { kind: "garnet", states: 8000 }, learner: { cells: 380 }, trials: 8 } as const;
  const start = performance.now();
  const { trials } = await runExperiment(spec, { workers, progress: false });
  return { wall: (performance.now() - start) / 1000, cpu: trials.reduce((sum, { seconds }) => sum + seconds, 0) };
}

export async function workerBenchmarks(): Promise<Benchmark[]> {
  const rounds: Timing[][] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await secondsWith(1), await secondsWith(2)]);
  const [one, two] = [0, 1].map((i) => rounds.map((round) => round[i]).sort((a, b) => a.wall - b.wall)[0]);
  return [{
    work: "Two workers against one: 16 trials of 500M steps, GARNET S=8000",
    measured: `${(one.wall / two.wall).toFixed(2)}× (${one.wall.toFixed(1)} s and ${two.wall.toFixed(1)} s; ` +
      `a trial takes ${(two.cpu / one.cpu).toFixed(2)}× the processor time)`,
    target: `at least ${TARGET}×`,
    met: one.wall / two.wall >= TARGET,
  }];
}
