/** Property-based testing for a user's inequality: by sampling problems, or by searching for the worst. */
import { describe, wrongShape } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Random, randomStream, type Seed } from "../../support/random.ts";
import type { Bound } from "./bound.ts";
import { type BoundCheck, conclusion } from "./conclusion.ts";
import { Inquiry } from "./inquiry.ts";
import { judge } from "./judge.ts";
import { builtInFamily } from "./problems/built-in.ts";
import type { Family } from "./problems/family.ts";
import { generatedFamily } from "./problems/generated.ts";
import { parseRanges } from "./problems/ranges.ts";
import { watched, watchEntries, type WatchOptions } from "./watch.ts";

const aFunction = v.function("a function");
const boundEntries = {
  name: v.string("a string"),
  problems: v.optional(v.union([aFunction, v.custom(check.isRecord)], "{ states, … } or a function")),
  assume: v.optional(aFunction),
  measure: aFunction,
};
const sharedEntries = { seed: v.optional(check.seed, 1), ...watchEntries };

function inquiryInto(bound: Bound, failure: string): Inquiry<unknown> {
  if (!check.isRecord(bound)) throw wrongShape(`${failure}: it is ${describe(bound)}, expected { name, measure }`);
  check.parseOptions(boundEntries, bound, failure);
  const { problems } = bound as Bound;
  const family = typeof problems === "function"
    ? generatedFamily(problems)
    : builtInFamily(parseRanges(problems, failure));
  return new Inquiry(bound, family as Family<unknown>);
}

async function investigate(
  inquiry: Inquiry<unknown>,
  explore: (random: Random) => Iterable<unknown>,
  total: number,
  options: WatchOptions & { seed: Seed },
): Promise<BoundCheck> {
  return await watched(options, async (watch) => {
    await watch.follow(explore(randomStream(options.seed, "bound")), total);
    const finding = await judge(inquiry, randomStream(options.seed, "shrink"), watch);
    return conclusion(inquiry, finding, watch.stopped);
  });
}

/**
 * Tries an inequality on random problems. A violation is shrunk, and counts only once exact fractions confirm it.
 *
 * @param bound The inequality, its assumptions and its problems.
 * @param options `trials`, 1,000 by default; `seed`, 1 by default; `progress` and `signal`.
 * @returns A check, with the worst problem met. After Stop, it is that of the problems tried until then.
 * @throws {RangeError} If the bound's code throws, draws from `Math.random` or returns the wrong shape.
 * @throws {TypeError} If the bound or the options are of the wrong shape.
 * @example No value exceeds the largest reward over 1 − γ
 * ```ts
 * import { checkBound } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const { claims } = await checkBound({
 *   name: "The largest value",
 *   measure: ({ exact }) => ({
 *     measured: Math.max(...exact.values),
 *     bound: Math.max(...exact.mdp.reward) / (1 - exact.gamma),
 *   }),
 * }, { trials: 200 });
 * assertEquals(claims[0].verdict, "holds");
 * ```
 */
export async function checkBound<Extra>(
  bound: Bound<Extra>,
  options?: WatchOptions & { trials?: number; seed?: Seed },
): Promise<BoundCheck<Extra>> {
  const failure = "Cannot check the bound";
  const inquiry = inquiryInto(bound as Bound, failure);
  const entries = { trials: v.optional(check.wholeNumber(1, 1e6), 1000), ...sharedEntries };
  const { trials, ...rest } = check.parseOptions(entries, options, failure);
  return await investigate(inquiry, (random) => inquiry.sample(trials, random), trials, rest) as BoundCheck<Extra>;
}

/**
 * Searches by simulated annealing for the problem with the largest measured/bound, and judges it as {@link checkBound}
 * does.
 *
 * @param bound The inequality, its assumptions and its problems.
 * @param options `restarts`, the number of runs, 16 by default; the `steps` of each, 700 by default; `seed`, 1 by
 * default; `progress` and `signal`.
 * @returns A check, with the worst problem met. After Stop, it is that of the problems tried until then.
 * @throws {RangeError} If the bound's code throws, draws from `Math.random` or returns the wrong shape.
 * @throws {TypeError} If the bound or the options are of the wrong shape.
 * @example TD's limit is not the best fit
 * ```ts
 * import { breakBound } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const { claims } = await breakBound({
 *   name: "TD is within twice the best MSE",
 *   problems: { states: 4, actions: 1, cells: 2 },
 *   measure: ({ exact, partition }) => ({
 *     measured: exact.score(exact.limit(partition)).mse,
 *     bound: 2 * exact.score(exact.project(partition)).mse,
 *   }),
 * }, { restarts: 1, steps: 500 });
 * assertEquals(claims[0].verdict, "violated");
 * ```
 */
export async function breakBound<Extra>(
  bound: Bound<Extra>,
  options?: WatchOptions & { restarts?: number; steps?: number; seed?: Seed },
): Promise<BoundCheck<Extra>> {
  const failure = "Cannot break the bound";
  const inquiry = inquiryInto(bound as Bound, failure);
  const entries = {
    restarts: v.optional(check.wholeNumber(1), 16),
    steps: v.optional(check.wholeNumber(1), 700),
    ...sharedEntries,
  };
  const { restarts, steps, ...rest } = check.parseOptions(entries, options, failure);
  const explore = (random: Random): Iterable<unknown> => inquiry.search(restarts, steps, random);
  return await investigate(inquiry, explore, restarts * steps, rest) as BoundCheck<Extra>;
}
