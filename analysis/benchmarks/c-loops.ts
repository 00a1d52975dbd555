/** Times a learner against a C loop that does the same work, trial by trial in turn so that noise hits both alike. */
import { fileURLToPath } from "node:url";
import type { Run } from "../../lib/learning/run.ts";
import { type Benchmark, cpuSeconds } from "./measure.ts";

/** A file of `c/`, and what makes it run one trial. */
export interface Yardstick {
  readonly source: string;
  readonly macros: Readonly<Record<string, number>>;
  readonly input: Float64Array;
}

export interface Race {
  readonly work: string;
  readonly trials: number;
  readonly steps: number;
  /** The least ratio of the speeds. */
  readonly target: number;
  start(seed: number): Run;
  yardstick(run: Run, steps: number): Yardstick;
}

/** Ways to compile a loop, of which the fastest counts. Without fused multiply-adds it gives the module's bits. */
const BUILDS = {
  exact: ["-DBRANCH=1", "-ffp-contract=off"],
  branching: ["-DBRANCH=1"],
  branchFree: ["-DBRANCH=0"],
};

async function compile({ source, macros }: Yardstick, build: string[], program: string): Promise<void> {
  const file = fileURLToPath(new URL(`./c/${source}`, import.meta.url));
  const defined = Object.entries(macros).map(([name, value]) => `-D${name}=${value}`);
  const args = ["-O3", "-march=native", ...defined, ...build, file, "-o", program, "-lm"];
  const { success, stderr } = await new Deno.Command("cc", { args }).output();
  if (!success) throw new Error(`Cannot compile ${source}:\n${new TextDecoder().decode(stderr)}`);
}

async function execute(program: string, { input }: Yardstick): Promise<number[]> {
  const child = new Deno.Command(program, { stdin: "piped", stdout: "piped" }).spawn();
  await ReadableStream.from([new Uint8Array(input.buffer)]).pipeTo(child.stdin);
  const { success, stdout } = await child.output();
  if (!success) throw new Error("The C loop failed");
  return new TextDecoder().decode(stdout).split(" ").map(Number);
}

export function secondsToRun(run: Run, steps: number): number {
  return cpuSeconds(() => {
    while (run.steps < steps) run.advanceTowards(steps);
  });
}

/** Throws unless the C loop earns the same total reward to the last bit, in as many episodes. */
export async function againstC({ work, trials, steps, target, start, yardstick }: Race): Promise<Benchmark> {
  const folder = await Deno.makeTempDir();
  const seconds = new Map(Object.keys(BUILDS).map((build) => [build, 0]));
  let ours = 0;
  try {
    secondsToRun(start(0), steps / 2); // Lets V8 optimise first.
    for (let seed = 1; seed <= trials; seed++) {
      const run = start(seed);
      const trial = yardstick(run, steps);
      ours += secondsToRun(run, steps);
      for (const [build, options] of Object.entries(BUILDS)) {
        if (seed === 1) await compile(trial, options, `${folder}/${build}`);
        const [time, ...totals] = await execute(`${folder}/${build}`, trial);
        seconds.set(build, seconds.get(build)! + time);
        const expected = `${[run.loop.totalReward, run.loop.episodes]}`;
        if (build !== "exact" || `${totals}` === expected) continue;
        throw new Error(`The C loop did other work for ${work}: reward and episodes ${totals}, not ${expected}`);
      }
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
  const c = Math.min(...seconds.values());
  const [our, their] = [ours, c].map((time) => (time / trials / steps * 1e9).toPrecision(3)).map(Number);
  const measured = `${(c / ours).toFixed(2)}× C (${our} against ${their} ns a step)`;
  return { work, measured, target: `at least ${target}× C`, met: c >= target * ours };
}
