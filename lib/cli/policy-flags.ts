/** The options that say which policy a command is about. */
import "../support/stop-signal.ts";
import { terminalSolveBar } from "../display/solve-progress.ts";
import { solveAsync } from "../exact/control/solve.ts";
import { readPolicy } from "../formats/read-policy.ts";
import { unusedCriterion } from "../mdp/criterion.ts";
import { DEFAULT_GAMMA } from "../mdp/defaults.ts";
import type { Mdp } from "../mdp/mdp.ts";
import { type Policy, policyFromActions, randomPolicy } from "../mdp/policy.ts";
import { describe, wrongValue } from "../support/errors.ts";
import { warn } from "../support/terminal.ts";
import type { Flags } from "./command.ts";

export const gammaFlag = {
  type: "number",
  help: `Discount γ, or 1 for the total reward (default: the file's, or ${DEFAULT_GAMMA})`,
} as const;

export const horizonFlags = {
  horizon: { type: "number", help: "Count only this many steps; γ is then 1 unless --gamma or the file gives one" },
  endless: { type: "switch", help: "Set aside a horizon that the file states" },
} as const satisfies Flags;

/** The horizon that those flags ask for, if they do. */
export function horizonFrom(steps?: number, endless?: boolean): number | undefined {
  if (steps !== undefined && endless) throw wrongValue("Cannot use both --horizon and --endless; choose one");
  return endless ? Infinity : steps;
}

/** γ for a command that knows no other criterion. */
export function gammaFor({ criterion }: Mdp, given?: number): number {
  const gamma = given ?? criterion?.gamma ?? DEFAULT_GAMMA;
  const notice = unusedCriterion(criterion, gamma);
  if (notice) warn(notice);
  return gamma;
}

/** The flags, with the command's defaults in their help. */
export function policyFlags(policy: string, epsilon: number) {
  return {
    gamma: gammaFlag,
    policy: { type: "text", value: "POLICY", help: `uniform, optimal, random, or a file (default ${policy})` },
    epsilon: { type: "number", help: `Chance ε of a random action in place of the chosen one (default ${epsilon})` },
    seed: { type: "number", help: "Seed of anything random (default 1)" },
  } as const satisfies Flags;
}

export const POLICY_DETAILS =
  "A policy file holds an action or probabilities for each state, in order or by name, in JSON or a\n" +
  'table; or what "pasa solve --json" printed. The policy "random" draws one action for each state.';

/** The policy that the options name. */
export async function choosePolicy(
  mdp: Mdp,
  { policy, gamma, horizon = Infinity, epsilon, seed }: {
    policy: string;
    gamma: number;
    horizon?: number;
    epsilon: number;
    seed?: number;
  },
): Promise<Policy> {
  if (policy === "uniform") return randomPolicy(mdp, { epsilon: 1 });
  if (policy === "random") return randomPolicy(mdp, { epsilon, seed });
  if (policy === "optimal") {
    if (horizon < Infinity) warn("The best actions of the first step are taken at every step; solve has those of each");
    const { actions } = await solveAsync(mdp, { gamma, horizon, progress: terminalSolveBar() });
    return policyFromActions(mdp, actions, { epsilon });
  }
  if (/\.(?:json|[ct]sv|xlsx|npy|gz)$/i.test(policy)) return await readPolicy(policy, mdp, { epsilon });
  throw wrongValue(
    `Cannot choose the policy: it is ${describe(policy)}, expected uniform, optimal, random or a .json file or table`,
  );
}
