/** What a user should know about a spec that runs, but may not do what they meant. */
import { trapWarning } from "../../exact/traps.ts";
import { penaltyWarning } from "../../exact/warnings.ts";
import { unusedCriterion } from "../../mdp/criterion.ts";
import type { Mdp } from "../../mdp/mdp.ts";
import { AGENT_NAMES } from "./agent.ts";
import type { Options, Slot } from "./job.ts";
import type { FullSpec } from "./spec.ts";

type Notice = string | undefined;

export function aboutModel(model: Mdp, gamma: unknown): Notice[] {
  return [unusedCriterion(model.criterion, gamma), trapWarning(model), penaltyWarning(model)];
}

/** A learner's notices, under its label. */
export function ofAgent(label: string, notices: readonly string[] = []): string[] {
  return notices.map((notice) => notice.startsWith(`"${label}"`) ? notice : `For "${label}": ${notice}`);
}

export function aboutOptimum(slots: readonly Slot[]): Notice {
  if (!slots.some(({ job: { task }, optimum }) => optimum && task.type === "trial" && task.learner.gamma === 1)) return;
  return "The optimum is the best reward per step, which is not the aim at gamma 1; solve gives the best total";
}

export function aboutAgents({ agents, learner = {} }: FullSpec): Notice[] {
  const overridden = Object.keys(learner).filter((name) => name !== "options" && agents.every((own) => name in own));
  const borrowed = agents.filter(({ agent, label }) => label !== agent && AGENT_NAMES.includes(label));
  return [
    ...overridden.map((name) => `The shared option ${name} has no effect, as every agent sets its own`),
    ...borrowed.map(({ label }) => `The label "${label}" is another agent's name, so figures will show it as that one`),
  ];
}

/** `groups` has the slots of each point. */
export function aboutGrid(groups: readonly (readonly Slot[])[]): Notice {
  const seen = new Map<string, Options>();
  for (const slots of groups) {
    const keys = slots.filter(({ trial }) => trial === 0).map(({ job }) => job.key).join();
    const [{ point }] = slots;
    if (seen.has(keys)) {
      const points = [seen.get(keys), point].map((each) => JSON.stringify(each)).join(" and ");
      return `The grid's points ${points} give the same trials, as the difference affects no agent`;
    }
    seen.set(keys, point);
  }
}
