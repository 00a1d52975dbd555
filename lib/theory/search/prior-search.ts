/** A search for the prior of a given kind under which paths are longest. */
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Random, randomStream, type Seed } from "../../support/random.ts";
import {
  checkPrior,
  isOfKind,
  pathUnderPrior,
  type PriorCheck,
  type PriorKind,
  priorKind,
} from "../random-maps/priors.ts";
import { anneal } from "./anneal.ts";

/** What {@link searchPriors} takes. */
export interface PriorSearchOptions {
  /** S, from 2 to 12. */
  states: number;
  /** The kind of prior to search among. */
  kind: PriorKind;
  /** The moment of L₁ to maximise. Default `"mean"`. */
  moment?: "mean" | "variance";
  /** Runs from random priors. Default 2. */
  restarts?: number;
  /** Steps of each run. Default 2,000. */
  steps?: number;
  /** Default 1. */
  seed?: Seed;
}

type Matrix = number[][];

/** Mostly small, so that a run can settle, and now and then large. */
const stride = (random: Random): number => random.next() ** 3;

function shaken(row: readonly number[], random: Random): number[] {
  const next = [...row];
  next[random.below(row.length)] *= Math.exp(3 * stride(random) * (random.below(2) ? 1 : -1));
  const total = next.reduce((a, b) => a + b);
  return next.map((chance) => chance / total).sort((a, b) => b - a);
}

/** Moves chance from the links a–c and b–d to a–b and c–d, which keeps the matrix symmetric and its row sums 1. */
function exchanged(prior: Matrix, random: Random, share: number): Matrix {
  const states = prior.length;
  const [a, b, c, d] = Array.from({ length: 4 }, () => random.below(states));
  const direction = prior.map((row) => row.map(() => 0));
  for (const [s, t, sign] of [[a, b, 1], [c, d, 1], [a, c, -1], [b, d, -1]]) {
    direction[s][t] += sign;
    direction[t][s] += sign;
  }
  let room = 1;
  direction.forEach((row, s) =>
    row.forEach((slope, t) => {
      if (slope < 0) room = Math.min(room, (prior[s][t] - (s === t ? 1 / states : 0)) / -slope);
    })
  );
  return prior.map((row, s) => row.map((chance, t) => Math.max(0, chance + share * room * direction[s][t])));
}

function step(kind: PriorKind, prior: Matrix, random: Random): Matrix {
  if (kind === "balanced") return exchanged(prior, random, Math.min(1, 2 * stride(random)));
  const s = random.below(prior.length);
  const row = shaken(prior[s], random);
  return kind === "equal" ? prior.map(() => row) : prior.with(s, row);
}

function start(kind: PriorKind, states: number, random: Random): Matrix {
  const indices = Array.from({ length: states }, (_, s) => s);
  if (kind === "balanced") {
    let prior = indices.map((s) => indices.map((t) => +(s === t)));
    for (let i = 0; i < states ** 3; i++) prior = exchanged(prior, random, random.next());
    return prior;
  }
  const rows = indices.map(() => shaken(indices.map(() => 0.01 - Math.log(1 - random.next())), random));
  return kind === "equal" ? rows.map(() => rows[0]) : rows;
}

/**
 * Anneals from random priors of one kind towards the largest mean or variance of L₁, and checks the best one found.
 *
 * @example
 * ```ts
 * import { searchPriors } from "@pasa/pasa";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const { path, uniform } = searchPriors({ states: 4, kind: "balanced" });
 * assertAlmostEquals(path.mean, uniform.mean, 1e-3);
 * ```
 */
export function searchPriors(options: PriorSearchOptions): PriorCheck {
  const entries = {
    states: check.wholeNumber(2, 12),
    kind: priorKind,
    moment: v.optional(check.oneOf(["mean", "variance"]), "mean"),
    restarts: v.optional(check.wholeNumber(1), 2),
    steps: v.optional(check.wholeNumber(1), 2000),
    seed: v.optional(check.seed, 1),
  };
  const { states, kind, moment, restarts, steps, seed } = check.parseOptions(entries, options, "Cannot search priors");
  const landscape = {
    start: (random: Random): Matrix => start(kind, states, random),
    step: (prior: Matrix, random: Random): Matrix => step(kind, prior, random),
    // Balanced priors are closed under renumbering, so one fixed start covers them all.
    height: (prior: Matrix): number =>
      isOfKind(prior, kind) ? pathUnderPrior(prior, kind === "balanced" ? 0 : "uniform")[moment] : -Infinity,
    temperature: 1e-5,
  };
  return checkPrior(anneal(landscape, restarts, steps, randomStream(seed, "priors", kind, states)), { kind });
}
