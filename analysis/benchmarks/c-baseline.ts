/** Compiles and runs `baseline.c` on the trial that a new learner is about to run. */
import { fileURLToPath } from "node:url";
import { baseLayout } from "../../lib/aggregation/cells/halving.ts";
import { equalLayout } from "../../lib/aggregation/cells/layout.ts";
import { positionsFor } from "../../lib/aggregation/cells/order.ts";
import type { PasaSettings } from "../../lib/aggregation/pasa/settings.ts";
import type { LearningSettings, LoopState } from "../../lib/learning/loop.ts";
import type { Learner, Mdp } from "../../mod.ts";

/** Ways to compile the loop. Without fused multiply-adds it gives the module's bits. */
export const BUILDS = {
  exact: ["-DBRANCH=1", "-ffp-contract=off"],
  branching: ["-DBRANCH=1"],
  branchFree: ["-DBRANCH=0"],
};

export async function compileBaseline(
  program: string,
  actions: number,
  adapts: boolean,
  build: string[],
): Promise<void> {
  const source = fileURLToPath(new URL("./baseline.c", import.meta.url));
  const options = ["-O3", "-march=native", `-DA=${actions}`, `-DADAPT=${+adapts}`, ...build];
  const { success, stderr } = await new Deno.Command("cc", { args: [...options, source, "-o", program, "-lm"] })
    .output();
  if (!success) throw new Error(`Cannot compile the C baseline:\n${new TextDecoder().decode(stderr)}`);
}

/** The input of `baseline.c`, with states numbered by their positions. */
export function baselineInput(mdp: Mdp, learner: Learner, steps: number): Uint8Array {
  const settings = learner.options as LearningSettings & Partial<PasaSettings>;
  const { states, actions } = mdp;
  const { cells } = learner;
  const { baseCells = cells, period = 50_000, rate = 0, threshold = 0 } = settings;
  const positionOf = positionsFor(states, "random", learner.options.orderSeed!, "Cannot order the states")!;
  const { state, action, chance, wait, random } = learner.save().loop as LoopState;
  const { starts, cellOf } = learner.splits ? baseLayout(states, baseCells, "halved") : equalLayout(states, cells);
  const base: number[][] = [];
  for (const [i, cell] of cellOf.entries()) base[cell] = [starts[i], starts[i + 1], cellOf[i + 1] ?? -1];
  const head = [
    ...[states, cells, baseCells, period, rate, threshold, settings.gamma, settings.epsilon, settings.stepSize, steps],
    ...[positionOf[state], action, chance, wait, ...random, ...base.flat(), ...learner.splits ?? []],
  ] as number[];
  const input = new Float64Array(head.length + 2 * states * actions);
  input.set(head);
  mdp.next.forEach((next, pair) => {
    const at = head.length + 2 * (positionOf[Math.floor(pair / actions)] * actions + pair % actions);
    input[at] = positionOf[next];
    input[at + 1] = mdp.reward[pair];
  });
  return new Uint8Array(input.buffer);
}

export async function runBaseline(program: string, input: Uint8Array): Promise<{ seconds: number; total: number }> {
  const child = new Deno.Command(program, { stdin: "piped", stdout: "piped" }).spawn();
  await ReadableStream.from([input]).pipeTo(child.stdin);
  const { success, stdout } = await child.output();
  if (!success) throw new Error("The C baseline failed");
  const [seconds, total] = new TextDecoder().decode(stdout).split(" ").map(Number);
  return { seconds, total };
}
