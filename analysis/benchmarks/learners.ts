/** The learners against the C loop, trial by trial in turn so that noise hits all alike. */
import { createLearner } from "../../mod.ts";
import { baselineInput, BUILDS, compileBaseline, runBaseline } from "./c-baseline.ts";
import { type Benchmark, cpuSeconds } from "./measure.ts";
import { type PaperProblem, PROBLEMS } from "./problems.ts";

const TRIALS = 6;
const STEPS = 5e7;
const AGENTS = ["pasa", "fixed"] as const;

const nanoseconds = (seconds: number): string => (seconds / TRIALS / STEPS * 1e9).toFixed(2);

async function benchmark({ name, cells, draw }: PaperProblem, folder: string): Promise<Benchmark[]> {
  const zero = (): Record<string, number> => ({ ours: 0 });
  const seconds = { pasa: zero(), fixed: zero() };
  for (let seed = 1; seed <= TRIALS; seed++) {
    const mdp = draw(seed);
    for (const agent of AGENTS) {
      if (seed === 1) createLearner(mdp, { agent, cells }).run(STEPS / 2); // Lets V8 optimise first.
      const learner = createLearner(mdp, { agent, cells, seed });
      const input = baselineInput(mdp, learner, STEPS);
      seconds[agent].ours += cpuSeconds(() => learner.run(STEPS));
      for (const [build, options] of Object.entries(BUILDS)) {
        const program = `${folder}/${agent}-${build}`;
        if (seed === 1) await compileBaseline(program, mdp.actions, agent === "pasa", options);
        const result = await runBaseline(program, input);
        seconds[agent][build] = (seconds[agent][build] ?? 0) + result.seconds;
        if (build === "exact" && result.total !== learner.totalReward) {
          throw new Error(`The C loop did other work on ${name}: reward ${result.total}, not ${learner.totalReward}`);
        }
      }
    }
  }
  return AGENTS.map((agent) => {
    const { ours, ...builds } = seconds[agent];
    const c = Math.min(...Object.values(builds));
    return {
      work: `${agent === "pasa" ? "SARSA-P" : "SARSA-F"} on ${name}`,
      measured: `${(c / ours).toFixed(2)}× C (${nanoseconds(ours)} against ${nanoseconds(c)} ns a step)`,
      target: "at least 1.0× C",
      met: c >= ours,
    };
  });
}

export async function learnerBenchmarks(): Promise<Benchmark[]> {
  const folder = await Deno.makeTempDir();
  const rows = [];
  try {
    for (const problem of PROBLEMS) rows.push(...await benchmark(problem, folder));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
  return rows;
}
