/** A process on an interval, and the finite model that approximates it on a fine grid (Ulam's method). */
import type { ContinuousProcess } from "../../environments/examples/thermostat.ts";
import { evaluate, type Evaluation } from "../../exact/evaluate.ts";
import { buildMdp } from "../../mdp/build.ts";
import { policyFromArray } from "../../mdp/policy.ts";
import { describe, wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";

/** Throws unless `process` has the shape of a continuous process. */
export function requireProcess(process: ContinuousProcess, failure: string): void {
  const method = v.custom((value) => typeof value === "function", "a function");
  const { finiteNumber } = check;
  const actions = check.wholeNumber(1);
  const entries = { low: finiteNumber, high: finiteNumber, actions, outcomes: method, reward: method, policy: method };
  const { low, high } = check.parseOptions(entries, process, failure);
  if (low >= high) throw wrongValue(`${failure}: low is ${low}, expected below high, which is ${high}`);
}

/** Evaluates the model whose states are equal pieces of the interval, each behaving like its midpoint. */
export function discretize(process: ContinuousProcess, states: number, gamma: number, failure: string): Evaluation {
  const { low, high, actions } = process;
  const midpoint = (s: number): number => low + (s + 0.5) / states * (high - low);
  const position = (x: number): number => {
    const exact = (x - low) / (high - low) * states;
    // An end that is meant to lie on the grid must not spill into the next piece.
    return Math.abs(exact - Math.round(exact)) < 1e-9 ? Math.round(exact) : exact;
  };
  const mdp = buildMdp({
    states,
    actions,
    initial: new Float64Array(states).fill(1 / states),
    outcomes(s, action, add): void {
      const reward = process.reward(midpoint(s), action);
      process.outcomes(midpoint(s), action, (from, to, chance) => {
        if (!(low <= from && from <= to && to <= high)) {
          throw wrongValue(
            `${failure}: action ${action} at ${midpoint(s)} leads to [${describe(from)}, ${describe(to)}], ` +
              `expected an interval within [${low}, ${high}]`,
          );
        }
        if (from === low && to === high) return add("scatter", chance, reward);
        const first = position(from);
        const last = position(to);
        if (first === last) return add(Math.min(Math.floor(first), states - 1), chance, reward);
        for (let next = Math.floor(first); next < last; next++) {
          add(next, chance * (Math.min(last, next + 1) - Math.max(first, next)) / (last - first), reward);
        }
      });
    },
  });
  return evaluate(mdp, policyFromArray(Array.from({ length: states }, (_, s) => process.policy(midpoint(s)))), {
    gamma,
  });
}
