/** An experiment's trials and failures, from what became of its jobs. */
import { failedWork, wrongValue } from "../../support/errors.ts";
import { type Measurements, type Slot, stepsOf } from "../planning/job.ts";
import { ofAgent } from "../planning/notices.ts";
import type { Plan } from "../planning/plan.ts";
import { faultText } from "../running/fault.ts";
import type { Pool } from "../running/pool.ts";
import type { Failure, TrialName, TrialResult } from "./trials.ts";

export function trialText({ point, agent, trial }: TrialName): string {
  return `trial ${trial} of "${agent}"${Object.keys(point).length > 0 ? ` at ${JSON.stringify(point)}` : ""}`;
}

function resultOf({ point, agent, trial, job, optimum }: Slot, { outcomes }: Pool): TrialResult {
  const { result, seconds } = outcomes.get(job.key)!;
  const best = optimum && outcomes.get(optimum.key)?.result.reward;
  const steps = stepsOf(job);
  return { point, agent, trial, steps, ...result as Measurements, ...best !== undefined && { optimum: best }, seconds };
}

export function trialsOf({ slots }: Plan, pool: Pool): TrialResult[] {
  return slots.filter(({ job }) => pool.outcomes.has(job.key)).map((slot) => resultOf(slot, pool));
}

export function failuresOf({ slots }: Plan, { errors }: Pool): Failure[] {
  return slots.flatMap(({ point, agent, trial, job, optimum }) => {
    const fault = errors.get(job.key) ?? (optimum && errors.get(optimum.key));
    return fault ? { point, agent, trial, message: fault.message, ...fault.stack && { stack: fault.stack } } : [];
  });
}

/** What the learners said in their trials, each notice once. */
export function learnerNotices({ slots }: Plan, { outcomes }: Pool): string[] {
  return [...new Set(slots.flatMap(({ agent, job }) => ofAgent(agent, outcomes.get(job.key)?.notices)))];
}

export function failureNotice(failures: readonly Failure[], { slots }: Plan): string {
  const [first] = failures;
  return `${failures.length} of ${slots.length} trials failed; the first is ${trialText(first)}: ${faultText(first)}`;
}

/** The error of an experiment in which every trial failed. */
export function totalFailure(plan: Plan, pool: Pool): Error {
  const message = failureNotice(failuresOf(plan, pool), plan);
  return pool.errors.get(plan.slots[0].job.key)!.isInput ? wrongValue(message) : failedWork(message);
}
