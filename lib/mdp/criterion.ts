import type { Criterion } from "./mdp.ts";

/** γ and the horizon: as given, or else as stated. A horizon makes γ 1 by default, and an infinite one is none. */
export function discountAndHorizon(given: Criterion, stated?: Criterion): Omit<Criterion, "average"> {
  const { gamma = stated?.gamma, horizon = stated?.horizon } = given;
  return horizon === undefined || horizon === Infinity ? { gamma } : { gamma: gamma ?? 1, horizon };
}

/** A notice for work that is done with a discount, if the model's file asks for something else. */
export function unusedCriterion(criterion: Criterion | undefined, gamma: unknown): string | undefined {
  const stated = criterion?.average ? "the average reward" : criterion?.horizon && `a horizon of ${criterion.horizon}`;
  return stated
    ? `The model's file states ${stated}, which this does not use. Here gamma is ${gamma}, with no horizon.`
    : undefined;
}
