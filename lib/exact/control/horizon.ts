/** A finite horizon, by backward induction: with k steps left, Qₖ(s, a) = r + γ·E[Vₖ₋₁(s′)], and V₀ = 0. */
import type { Mdp } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import { v, wholeNumber } from "../../support/options.ts";
import { largest } from "../../support/vectors.ts";
import { actionValues, fillHubs, HUBS } from "../chains/policy-chain.ts";
import type { Work } from "../work.ts";

/** The most values that all stages together may hold. */
const MAX_VALUES = 2 ** 26;
const MAX_HORIZON = 2 ** 20;

/** A number of steps, or Infinity for no horizon. */
export const horizonSchema: v.GenericSchema<number> = v.lazy((horizon) =>
  horizon === Infinity ? v.number() : wholeNumber(1)
);

/** One step of a finite horizon. */
export interface Stage {
  /** By state: the best that the steps from this one on can earn. */
  readonly values: Float64Array;
  /** By state: a best action at this step, the first one if several are tied. */
  readonly actions: Int32Array;
}

/** The stages from the first step to the last, and Q at the first. `stageOf` makes a step's values from its Q. */
export function* backwardInduction<S extends Pick<Stage, "values">>(
  mdp: Mdp,
  gamma: number,
  horizon: number,
  stageOf: (q: Float64Array) => S,
  failure: string,
): Work<{ stages: S[]; q: Float64Array; errorBound: number }> {
  const most = Math.min(MAX_HORIZON, Math.floor(MAX_VALUES / mdp.states));
  if (horizon > most) {
    throw wrongValue(`${failure}: horizon is ${horizon}, expected at most ${most} with ${mdp.states} states`);
  }
  const model = { mdp, gamma, restarts: false };
  const byNode = new Float64Array(mdp.states + HUBS);
  const stages = [];
  let q: Float64Array = new Float64Array();
  for (let stepsLeft = 1; stepsLeft <= horizon; stepsLeft++) {
    yield { task: "Going back from the horizon", fraction: stages.length / horizon };
    q = actionValues(model, fillHubs(model, byNode));
    const stage = stageOf(q);
    byNode.set(stage.values);
    stages.push(stage);
  }
  if (!Number.isFinite(largest(byNode))) throw wrongValue(`${failure}: the values overflow; rescale the rewards`);
  const errorBound = stages.reduce((sum, stage) => sum + 4 * Number.EPSILON * largest(stage.values), 0);
  return { stages: stages.reverse(), q, errorBound };
}
