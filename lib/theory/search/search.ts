/**
 * A search for small problems that meet a theorem's assumptions and come as close to its bound as they can.
 *
 * The base cells are pairs of states, I = {0, 2}, and there are exactly the two splits that I needs. So PASA's limit is
 * known whenever min ψ > 1 − h, and both conditions on X hold. For the continuous theorem these states are the atomic
 * cells of [0, 1], and the process tells the two halves of each apart.
 */
import type { ContinuousProcess } from "../../environments/examples/thermostat.ts";
import { evaluate, type Evaluation } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import { buildMdp } from "../../mdp/build.ts";
import { policyFromArray } from "../../mdp/policy.ts";
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Random, randomStream, type Seed } from "../../support/random.ts";
import { showable } from "../../support/showable.ts";
import { checkContinuousBounds } from "../bounds/continuous-bounds.ts";
import type { Counterexample } from "../bounds/counterexamples.ts";
import { checkErrorBounds } from "../bounds/error-bounds.ts";
import { checkFamilyBounds } from "../bounds/family-bounds.ts";
import * as formulas from "../bounds/formulas.ts";
import type { Check, Claim, ClaimForm } from "../check.ts";
import { byAtom, modelTerms, setTerms, type Terms } from "../terms.ts";
import { annealing } from "./anneal.ts";
import { DenseEvaluation } from "./dense.ts";
import { ANYWHERE, nearbyProblem, randomProblem, type SmallProblem } from "./small-problem.ts";
import { watched, watchEntries, type WatchOptions } from "./watch.ts";

/** What {@link searchBounds} takes. */
export interface SearchOptions {
  /** The score whose bound to attack. */
  score: keyof Scores;
  /** Default `"main"`. The family is that of one problem. */
  theorem?: "main" | "family" | "continuous";
  /** Default `"as printed"`. Only the main theorem's MSE bound has a form `"in the proof"`. */
  form?: ClaimForm;
  /** S, or D: an even number from 12 to 32. Default 16. */
  states?: number;
  /** 1 (default) or 2. With 2, L and L̃ of a finite problem take the worst weights w̃. */
  actions?: number;
  /** Runs from random problems. Default 8. */
  restarts?: number;
  /** Steps of each run. Default 10,000. */
  steps?: number;
  /** Default 1. */
  seed?: Seed;
}

/** What {@link searchBounds} returns. */
export interface SearchResult {
  /** The claim attacked, on the best problem found. */
  readonly claim: Claim;
  /** The theorem's whole check on that problem. */
  readonly check: Check;
  /** That problem, if it is finite, in the form that `confirmInFractions` takes. */
  readonly problem?: Counterexample;
  /** How many problems were tried. */
  readonly tried: number;
}

const FAILURE = "Cannot search";
const SET = [0, 2];
const MARGIN = 1e-15;

const entries = {
  score: check.oneOf(["mse", "bellman", "td"]),
  theorem: v.optional(check.oneOf(["main", "family", "continuous"]), "main"),
  form: v.optional(check.oneOf(["as printed", "in the proof", "as corrected"]), "as printed"),
  states: v.optional(check.numberWhere((x) => x % 2 === 0 && x >= 12 && x <= 32, "an even number from 12 to 32"), 16),
  actions: v.optional(check.wholeNumber(1, 2), 1),
  restarts: v.optional(check.wholeNumber(1), 8),
  steps: v.optional(check.wholeNumber(1), 10_000),
  seed: v.optional(check.seed, 1),
};

type Settings = Required<SearchOptions>;

function boundFor({ theorem, form, score }: Settings, terms: Terms): number {
  if (theorem === "continuous") return formulas.continuousBounds(terms)[score];
  if (form === "in the proof") return formulas.proofMseBound(terms);
  const outside = theorem === "family" ? formulas.familyOutside(terms.outside, SET.length, MARGIN) : terms.outside;
  return (form === "as printed" ? formulas.statedBounds : formulas.correctedBounds)({ ...terms, outside })[score];
}

/** The quick estimate of measured/bound that the search climbs. */
class Objective {
  readonly width: number;
  readonly #dense: DenseEvaluation;
  readonly #atomOf: Int32Array;
  readonly #cellOf: Int32Array;

  constructor(readonly settings: Settings) {
    this.width = settings.theorem === "continuous" ? 2 : 1;
    this.#dense = new DenseEvaluation(settings.states * this.width, settings.actions);
    this.#atomOf = Int32Array.from(this.#dense.stationary, (_, s) => Math.floor(s / this.width));
    this.#cellOf = this.#atomOf.map((atom) => atom < 4 ? atom : 2 + (atom >> 1));
  }

  /** Logarithmic; a problem that misses the assumption on ψ lies far below, on a slope that leads towards it. */
  height(problem: SmallProblem): number {
    const { settings, width } = this;
    const { score } = settings;
    const dense = this.#dense.load(problem);
    const set = setTerms(dense, SET, width);
    const psi = byAtom(dense.stationary, width);
    const lead = Math.min(psi[SET[0]], psi[SET[1]]) / set.outside / (settings.theorem === "family" ? 2 : 1);
    if (lead < 1.001) return Math.log(lead) - 1000;
    if (score === "mse") dense.findValues();
    let measured = width > 1 ? -dense.scores(this.#atomOf)[score] : 0;
    measured += dense.scores(this.#cellOf)[score];
    const worst = this.worstWeights();
    if (worst && score !== "mse") {
      measured = worst.reduce((sum, weight, pair) => sum + weight * psi[pair >> 1] * dense.errors[score][pair], 0);
    }
    return Math.log(Math.max(1e-30, measured / boundFor(settings, { ...modelTerms(dense, width), ...set })));
  }

  /** For the problem last measured: all of w̃ on each state's action of larger error. */
  worstWeights(): Float64Array | undefined {
    const { score, actions } = this.settings;
    if (score === "mse" || actions === 1 || this.width > 1) return undefined;
    return this.#dense.errors[score].map((error, pair, all) =>
      +(pair % 2 ? error > all[pair - 1] : error >= all[pair + 1])
    );
  }
}

function evaluationOf(problem: SmallProblem, actions: number): Evaluation {
  const { usual, side, sideChance, reward, exploration, horizonRate } = problem;
  const mdp = buildMdp({
    states: exploration.length,
    actions,
    outcomes(state, action, add): void {
      const pair = state * actions + action;
      add(usual[pair], 1 - sideChance[pair] - ANYWHERE, reward[pair]);
      add(side[pair], sideChance[pair], reward[pair]);
      add("scatter", ANYWHERE, reward[pair]);
    },
  });
  const policy = policyFromArray(exploration.map((second) => actions === 1 ? [1] : [1 - second, second]));
  return evaluate(mdp, policy, { gamma: 1 - horizonRate });
}

function processOf({ usual, side, sideChance, reward }: SmallProblem): ContinuousProcess {
  const pieces = usual.length;
  const pieceOf = (x: number): number => Math.floor(x * pieces);
  return {
    low: 0,
    high: 1,
    actions: 1,
    outcomes(x, _, add): void {
      const piece = pieceOf(x);
      add(usual[piece] / pieces, (usual[piece] + 1) / pieces, 1 - sideChance[piece] - ANYWHERE);
      add(side[piece] / pieces, (side[piece] + 1) / pieces, sideChance[piece]);
      add(0, 1, ANYWHERE);
    },
    reward: (x) => reward[pieceOf(x)],
    policy: () => [1],
  };
}

function measure(best: SmallProblem, objective: Objective): Pick<SearchResult, "check" | "problem"> {
  const { theorem, states, actions } = objective.settings;
  const cells = { cells: states / 2 + 2, baseCells: states / 2, base: "equal" } as const;
  if (theorem === "continuous") {
    const options = { ...cells, states: SET, gamma: 1 - best.horizonRate, atoms: states, resolution: 4 };
    return { check: checkContinuousBounds(processOf(best), options) };
  }
  objective.height(best);
  const exact = evaluationOf(best, actions);
  const shared = { ...cells, actionWeights: objective.worstWeights() };
  const problem = { exact, options: { ...shared, states: [...SET] } };
  if (theorem === "main") return { check: checkErrorBounds(exact, problem.options), problem };
  return { check: checkFamilyBounds([exact], { ...shared, sets: [SET], margin: MARGIN }), problem };
}

/** A search that is ready to run: the best problem after each step, and the result for one of those. */
function prepare(settings: Settings): {
  walk: Generator<SmallProblem>;
  resultOf: (best: SmallProblem, tried: number) => SearchResult;
} {
  const { score, theorem, form, states, actions, restarts, steps, seed } = settings;
  if (form === "in the proof" && (theorem !== "main" || score !== "mse")) {
    throw wrongValue(`${FAILURE}: only the main theorem's MSE bound has a form "in the proof"`);
  }
  if (theorem === "continuous" && actions > 1) {
    throw wrongValue(`${FAILURE}: actions is ${actions}, expected 1 for the continuous theorem`);
  }
  const objective = new Objective(settings);
  const { width } = objective;
  const sticky = SET.map((atom) => atom * width);
  const landscape = {
    start: (random: Random): SmallProblem => randomProblem(states * width, actions, sticky, random),
    step: nearbyProblem,
    height: (problem: SmallProblem): number => objective.height(problem),
    temperature: 0.02,
  };
  return {
    walk: annealing(landscape, restarts, steps, randomStream(seed, "search")),
    resultOf(best, tried): SearchResult {
      const found = measure(best, objective);
      const name = new Map(formulas.SCORE_NAMES).get(score);
      const claim = found.check.claims.find((each) => each.form === form && each.result.endsWith(`: ${name}`))!;
      return showable({ claim, ...found, tried }, "search-result");
    },
  };
}

/**
 * Anneals over small problems towards the highest measured/bound, and checks the best one found.
 *
 * @example
 * ```ts
 * import { searchBounds } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const { claim } = searchBounds({ score: "td", restarts: 2, steps: 2000 });
 * assertEquals(claim.verdict, "holds");
 * ```
 */
export function searchBounds(options: SearchOptions): SearchResult {
  const settings = check.parseOptions(entries, options, FAILURE);
  const { walk, resultOf } = prepare(settings);
  return resultOf(walk.reduce((_, best) => best), settings.restarts * settings.steps);
}

/**
 * {@link searchBounds}, with progress and Stop.
 *
 * @param options Those of `searchBounds`, with `progress` and `signal`.
 * @returns The same result; after Stop, that of the problems `tried` until then.
 * @throws {RangeError} If the options do not fit the theorem.
 * @example Search for a tenth of a second
 * ```ts
 * import { searchBoundsAsync } from "@pasa/pasa";
 * import { assert } from "@std/assert";
 *
 * const { tried } = await searchBoundsAsync({ score: "td", steps: 1e9, signal: AbortSignal.timeout(100) });
 * assert(tried < 1e9);
 * ```
 */
export async function searchBoundsAsync(options: SearchOptions & WatchOptions): Promise<SearchResult> {
  const settings = check.parseOptions({ ...entries, ...watchEntries }, options, FAILURE);
  const { walk, resultOf } = prepare(settings);
  return await watched(settings, async (watch) => {
    const { last, done } = await watch.follow(walk, settings.restarts * settings.steps);
    return resultOf(last, done);
  });
}
