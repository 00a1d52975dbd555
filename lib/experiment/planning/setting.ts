import { type Policy, policyFromArray, randomPolicy } from "../../mdp/policy.ts";
import type { Problem } from "../../mdp/problem.ts";
import type { Seed } from "../../support/random.ts";
import { asModel } from "./environment.ts";
import type { TrialTask } from "./job.ts";

/** Where one trial takes place. */
export interface Setting {
  readonly problem: Problem;
  readonly policy?: Policy;
  readonly seed: Seed;
  readonly steps: number;
}

export function settingOf(
  { policy, seed, steps }: Pick<TrialTask, "policy" | "steps"> & Pick<Setting, "seed">,
  problem: Problem,
): Setting {
  if (policy === undefined) return { problem, seed, steps };
  const model = asModel(problem, "a fixed policy");
  return {
    problem,
    seed,
    steps,
    policy: "epsilon" in policy ? randomPolicy(model, { ...policy, seed }) : policyFromArray(policy),
  };
}
