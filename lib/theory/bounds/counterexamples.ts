/** Small problems on which a printed statement fails. docs/errata.md explains each. */
import { evaluate, type Evaluation } from "../../exact/evaluate.ts";
import { buildMdp, type MdpDefinition } from "../../mdp/build.ts";
import { randomPolicy } from "../../mdp/policy.ts";
import { oneOf, parseValue } from "../../support/options.ts";
import type { ErrorBoundsOptions } from "./error-bounds.ts";

/** A problem with the options under which it breaks a printed bound. */
export interface Counterexample {
  /** The problem. */
  readonly exact: Evaluation;
  /** I, X, X₀ and any weights. */
  readonly options: ErrorBoundsOptions & { states: number[] };
}

/** The problems that {@link counterexample} knows. */
export type CounterexampleName = "opposed corridors" | "too few splits" | "untaken action" | "light states";

function problem(gamma: number, definition: MdpDefinition): Evaluation {
  const mdp = buildMdp(definition);
  return evaluate(mdp, randomPolicy(mdp, { epsilon: 0 }), { gamma });
}

/**
 * State 0 pays +1 and state 2 pays −1. Each is left rarely, for a corridor of six states that leads back to it. The two
 * corridors run through the same six cells in opposite directions, so SARSA learns that each leads to the other state.
 */
function opposedCorridors(): Counterexample {
  const leave = 2e-7;
  const cross = 1e-3;
  const exact = problem(0.99999, {
    states: 16,
    actions: 1,
    outcomes(s, _, add): void {
      const even = s % 2 === 0;
      if (s === 0 || s === 2) {
        add(s, 1 - leave, 1 - s);
        add(s === 0 ? 4 : 15, leave, 1 - s);
      } else if (s === 14 || s === 5) {
        add(even ? 0 : 2, 1 - cross);
        add(even ? 2 : 0, cross);
      } else add(s < 4 ? 0 : even ? s + 2 : s - 2, 1);
    },
  });
  return { exact, options: { states: [0, 2], cells: 10, baseCells: 8 } };
}

/** A cycle of two neighbours, in a base cell of eight that two splits cannot take apart. */
function tooFewSplits(): Counterexample {
  const exact = problem(0.9, { states: 64, actions: 1, outcomes: (s, _, add) => add(s === 62 ? 63 : 62, 1, s % 2) });
  return { exact, options: { states: [62, 63], cells: 12, baseCells: 10 } };
}

/** One absorbing state with two actions, of which the policy takes one and w̃ weighs both. */
function untakenAction(): Counterexample {
  const exact = problem(0.9, { states: 2, actions: 2, outcomes: (_s, _a, add) => add(0, 1, 1) });
  return { exact, options: { states: [0], cells: 2, baseCells: 1, actionWeights: [0.5, 0.5, 0.5, 0.5] } };
}

/**
 * States 0 and 2 pay ±1 and make short visits to 4 and 5, which belong to I but share a cell: the spare splits go to the
 * slightly heavier states 6 and 8. Those are entered so rarely that δ_I is tiny.
 */
function lightStates(): Counterexample {
  const visit = 1e-4;
  const enter = 1e-6;
  const stay = 0.996;
  const exact = problem(0.9999, {
    states: 32,
    actions: 1,
    outcomes(s, _, add): void {
      if (s === 0 || s === 2) {
        add(s, 1 - visit - enter, 1 - s);
        add(4 + s / 2, visit, 1 - s);
        add(6 + s, enter, 1 - s);
      } else if (s === 6 || s === 8) {
        add(s, stay);
        add(8 - s, 1 - stay);
      } else add(s === 5 ? 2 : 0, 1);
    },
  });
  return { exact, options: { states: [0, 2, 4, 5], cells: 20, baseCells: 16 } };
}

const BUILDERS: Record<CounterexampleName, () => Counterexample> = {
  "opposed corridors": opposedCorridors,
  "too few splits": tooFewSplits,
  "untaken action": untakenAction,
  "light states": lightStates,
};

/**
 * A problem that meets a printed theorem's assumptions and breaks its bound: the main theorem's MSE constant
 * (`"opposed corridors"`), its condition on X (`"too few splits"`) or its freedom in w̃ (`"untaken action"`), or the
 * family theorem's use of δ_I (`"light states"`).
 *
 * @example
 * ```ts
 * import { checkErrorBounds, counterexample } from "@pasa/pasa";
 * import { assertGreater } from "@std/assert";
 *
 * const { exact, options } = counterexample("opposed corridors");
 * const { measured, bounds } = checkErrorBounds(exact, options);
 * assertGreater(measured.mse, bounds.mse);
 * ```
 */
export function counterexample(name: CounterexampleName): Counterexample {
  parseValue(oneOf(Object.keys(BUILDERS)), "the name", name, "Cannot build the counterexample");
  return BUILDERS[name]();
}
