import type { Criterion } from "./mdp.ts";

/** A notice for work that is done with a discount, if the model's file asks for something else. */
export function unusedCriterion(criterion: Criterion | undefined, gamma: unknown): string | undefined {
  const stated = criterion?.average ? "the average reward" : criterion?.horizon && `a horizon of ${criterion.horizon}`;
  return stated
    ? `The model's file states ${stated}, which this does not use. Here gamma is ${gamma}, with no horizon.`
    : undefined;
}
