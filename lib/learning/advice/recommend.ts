/** Names an agent and a budget by trying them. Each run is judged exactly, and a budget must work on several seeds. */
import { findReachable } from "../../exact/control/reachable.ts";
import { type Evaluation, pendingEvaluation } from "../../exact/evaluate.ts";
import { statesHolding } from "../../exact/summaries.ts";
import { done, partOf, type Work } from "../../exact/work.ts";
import { END } from "../../mdp/mdp.ts";
import { type Policy, policyFromActions, randomPolicy } from "../../mdp/policy.ts";
import { wrongValue } from "../../support/errors.ts";
import type { Seed } from "../../support/random.ts";
import { clamp, dot } from "../../support/vectors.ts";
import { createLearner, type Learner } from "../learner.ts";

/** A cache's result varies more from seed to seed than a table's. */
const SEEDS = { "auto": 3, "error-cache": 10 };
const BUDGETS = [1e5, 3e5, 1e6, 3e6, 1e7, 3e7, 1e8, 3e8, 1e9];
/** The first budget that is tried has this many steps for each pair that can be reached. */
const STEPS_PER_PAIR = 50;
/** A cache gets this many cells for each state that holds half of the time, and must save three quarters of a table. */
const CELLS_PER_BUSY_STATE = 16;
const LARGEST_CACHE = 1 / 4;
const STEPS_BETWEEN_PAUSES = 1e6;

/** A learner that was tried. */
export interface Recommendation {
  /** For `createLearner`, with the `policy` if one was given. Train it for `plannedSteps`. */
  readonly options: {
    readonly agent: "auto" | "error-cache";
    readonly cells: number;
    readonly plannedSteps: number;
    readonly gamma: number;
  };
  /** Whether it came within the tolerance on every seed. If not, it is the last that was tried. */
  readonly delivers: boolean;
  /** Its worst result, on the tolerance's scale: the share of the optimum that it lost, or its error by the spread of Q. */
  readonly shortfall: number;
  /** The same in words. */
  readonly summary: string;
}

/** What a learner is judged by. */
export interface Goal {
  /** A policy to evaluate; absent in control. */
  readonly policy?: Policy;
  shortfall(learner: Learner): Work<number>;
  /** Says what a shortfall means. */
  inWords(percent: number): string;
}

export function evaluationGoal(exact: Evaluation, spread: number): Goal {
  return {
    policy: exact.policy,
    shortfall: ({ q }) => done(spread > 10 * exact.errorBound ? Math.sqrt(exact.score(q).mse) / spread : 0),
    inWords: (percent) => `its error was at most ${percent}% of the spread of the values`,
  };
}

/** A task that ends is judged by the greedy policy's value at the start, and any other by its long-run reward with ε. */
export function* controlGoal({ mdp, gamma }: Evaluation, best: Int32Array, epsilon: number): Work<Goal> {
  const ends = mdp.next.includes(END);
  function* worthOf(policy: Policy): Work<number> {
    try {
      const { evaluation, findQ, findStationary } = pendingEvaluation(mdp, policy, { gamma });
      yield* (ends ? findQ() : findStationary());
      return ends ? dot(mdp.initial, evaluation.values) : evaluation.averageReward;
    } catch (error) {
      // Without a discount, a policy that never finishes has no value.
      if (gamma === 1 && error instanceof RangeError) return -Infinity;
      throw error;
    }
  }
  const worthOfChoices = (choices: Int32Array): Work<number> =>
    worthOf(policyFromActions(mdp, choices, { epsilon: ends ? 0 : epsilon }));
  const optimum = yield* worthOfChoices(best);
  // A share of the optimum alone would be too lax where all policies are near it, and out of reach where it is 0.
  const lead = optimum - (yield* worthOf(randomPolicy(mdp, { epsilon: 1 })));
  if (!(lead > 1e-12 * Math.abs(optimum))) {
    throw wrongValue(
      "No policy does better than the uniform one. If the task has a goal, check that it can be reached",
    );
  }
  const scale = Math.min(lead, Math.abs(optimum) || lead);
  return {
    *shortfall({ policy: { probability } }): Work<number> {
      const choices = best.map((_, s) => probability.indexOf(1, s * mdp.actions) % mdp.actions);
      return clamp((optimum - (yield* worthOfChoices(choices))) / scale, 0, 1);
    },
    inWords: (percent) => `its policy lost at most ${percent}% of the best ${ends ? "value" : "long-run reward"}`,
  };
}

function summarise({ options, delivers, shortfall }: Omit<Recommendation, "summary">, goal: Goal): string {
  const agent = options.agent === "auto" ? '"auto", which picks a table,' : `"error-cache" with ${options.cells} cells`;
  const steps = `${options.plannedSteps.toLocaleString("en")} steps`;
  const result = goal.inWords(Math.ceil(1000 * shortfall) / 10);
  return delivers
    ? `To learn it, use ${agent} for ${steps}. In ${SEEDS[options.agent]} runs ${result}.`
    : `No learner that was tried is good enough. Even ${agent} missed the tolerance in ${steps}, and may need more.`;
}

/** `exact` is the evaluation of the policy that is to be learned or found. */
export function* recommend(
  exact: Evaluation,
  goal: Goal,
  { tolerance, maxSteps, seed }: { tolerance: number; maxSteps: number; seed: Seed },
): Work<Recommendation> {
  const { mdp, gamma } = exact;
  const reachable = findReachable(mdp).reduce((sum, isReached) => sum + isReached, 0);
  const cells = Math.max(128, CELLS_PER_BUSY_STATE * statesHolding(exact.stationary, [0.5])[0].states);
  const table = { agent: "auto", cells: mdp.states } as const;
  const agents = cells <= LARGEST_CACHE * reachable ? [{ agent: "error-cache", cells } as const, table] : [table];
  const budgets = BUDGETS.filter((steps) => steps >= STEPS_PER_PAIR * reachable * mdp.actions && steps < maxSteps);

  function* tryOut(options: Recommendation["options"]): Work<Omit<Recommendation, "summary">> {
    const { agent, plannedSteps } = options;
    const task = `Trying "${agent}" for ${plannedSteps.toLocaleString("en")} steps`;
    // A budget that only just works would often fail on the next seed.
    const allowed = plannedSteps < maxSteps ? tolerance / 2 : tolerance;
    let shortfall = 0;
    for (let run = 0; run < SEEDS[agent] && shortfall <= allowed; run++) {
      const learner = createLearner(mdp, { ...options, policy: goal.policy, seed: `${seed}/${run}` });
      for (let steps = 0; steps < plannedSteps; steps += STEPS_BETWEEN_PAUSES) {
        yield { task, fraction: (run + steps / plannedSteps) / SEEDS[agent] };
        learner.run(Math.min(STEPS_BETWEEN_PAUSES, plannedSteps - steps));
      }
      shortfall = Math.max(shortfall, yield* partOf(task, (run + 1) / SEEDS[agent], goal.shortfall(learner)));
    }
    return { options, delivers: shortfall <= allowed, shortfall };
  }

  const candidates = [...budgets, maxSteps]
    .flatMap((plannedSteps) => agents.map((each) => ({ ...each, plannedSteps, gamma })));
  let tried;
  for (const options of candidates) {
    tried = yield* tryOut(options);
    if (tried.delivers) break;
  }
  return { ...tried!, summary: summarise(tried!, goal) };
}
