/** The main theorem in exact fractions, with its bounds typed out as they are printed. */
import { all, create, type Fraction } from "npm:mathjs@15.3.0";
import { baseLayout, Splitter } from "../../aggregation/cells/halving.ts";
import { positionsFor } from "../../aggregation/cells/order.ts";
import type { Evaluation } from "../../exact/evaluate.ts";
import type { Scores } from "../../exact/score.ts";
import { wrongValue } from "../../support/errors.ts";
import type { ErrorBoundsCheck } from "../bounds/error-bounds.ts";
import { SCORE_NAMES } from "../bounds/formulas.ts";
import type { ClaimForm } from "../check.ts";
import type { Confirmation, ConfirmationOptions } from "./confirmation.ts";
import * as exactly from "./fraction-model.ts";
import { decimal, dot, type ExactPair, most, ONE, square, sum, ZERO } from "./fraction-model.ts";

const math = create(all, { number: "Fraction" });

const BOUNDS: readonly [keyof Scores, ClaimForm, string][] = [
  ["mse", "as printed", "(2(1 - h) + dI + dI^2 * g^2 / (1 - g) + dI^2 * g^4 / (1 - g)^2) * 2 * Rm^2 / (1 - g)^2"],
  [
    "mse",
    "in the proof",
    "(4(1 - h) + 2 * dI + 2 * dI^2 * (1 - dI) * g^2 / (1 - (1 - dI) * g)" +
    " + 2 * dI^2 * (1 - dI)^2 * g^4 / (1 - (1 - dI) * g)^2) * Rm^2 / (1 - g)^2",
  ],
  ["mse", "as corrected", "4 * (1 - h + g^2 * (dY + (1 - dY) * (g * dY / (1 - g + g * dY))^2)) * Rm^2 / (1 - g)^2"],
  ["bellman", "as printed", "4(1 - h) / (1 - g)^2 * Rm^2"],
  [
    "td",
    "as printed",
    "(4(1 - h) + g^2 * (1 + 2 * (1 - dP) * (1 - dPi) - 3 * (1 - dP)^2 * (1 - dPi)^2)) * Rm^2 / (1 - g)^2 + dR",
  ],
];

type Options = ConfirmationOptions;

function exactScores(pairs: ExactPair[], psi: Fraction[], gamma: Fraction, cellOf: Int32Array, options: Options) {
  const visits = pairs.map(({ state, chance }) => psi[state].mul(chance));
  const weights = pairs.map(({ state }, i) =>
    options.actionWeights ? psi[state].mul(decimal(options.actionWeights[i])) : visits[i]
  );
  const successors = pairs.map(({ next }) => pairs.map(({ state, chance }) => next[state].mul(chance)));
  const values = exactly.discountedValues(successors, pairs.map(({ reward }) => reward), gamma);
  const estimates = exactly.exactLimit(pairs, visits, cellOf, gamma);
  // In units that make these whole numbers, the sums below have short denominators and are quick to reduce.
  const unit = [...values, ...estimates].reduce((common, value) => common.mul(value.mul(common).d), ONE);
  const [q, limit] = [values, estimates].map((vector) => vector.map((value) => value.mul(unit)));
  const ahead = successors.map((row) => dot(row, limit));
  const squares = limit.map(square);
  const residuals = pairs.map(({ reward }, i) => square(reward.mul(unit).add(gamma.mul(ahead[i])).sub(limit[i])));
  const spreads = successors.map((row, i) => dot(row, squares).sub(square(ahead[i])).mul(square(gamma)));
  const bellman = dot(weights, residuals).div(square(unit));
  return {
    mse: dot(visits, q.map((value, i) => square(value.sub(limit[i])))).div(square(unit)),
    bellman,
    td: bellman.add(dot(weights, spreads).div(square(unit))).add(dot(weights, pairs.map(({ variance }) => variance))),
  };
}

/** Whether each split takes a splittable cell that no other outweighs under the exact ψ. */
function splitsAreGreedy(psi: Fraction[], { partition: { cells, splits } }: ErrorBoundsCheck, options: Options) {
  const positionOf = positionsFor(psi.length, options.order ?? "natural", options.seed ?? 1, "Cannot confirm");
  const splitter = new Splitter(baseLayout(psi.length, cells - splits.length, options.base ?? "halved"), cells);
  const within = (cell: number, position: number): boolean =>
    splitter.from[cell] <= position && position < splitter.to[cell];
  const mass = (cell: number): Fraction => sum(psi.filter((_, s) => within(cell, positionOf?.[s] ?? s)));
  return splits.every((cell) => {
    const rivals = Array.from({ length: splitter.count }, (_, rival) => splitter.canSplit(rival) ? mass(rival) : ZERO);
    const heaviest = mass(cell).equals(most(rivals));
    splitter.split(cell);
    return heaviest;
  });
}

/** Beyond this the solves take minutes. */
const MOST_WORK = 3e10;

/** Denominators multiply in each solve, and reducing a fraction takes time in the square of its digits. */
function requireTractable(pairs: ExactPair[], gamma: Fraction, cells: number): void {
  const digits = (values: Fraction[]): number => Math.max(...values.map(({ d }) => String(d).length - 1));
  const actions = pairs.length / pairs[0].next.length;
  const inPsi = pairs.reduce((total, { onward, chance }) => total + digits(onward) + digits([chance]) / actions, 0);
  const inLimit = Math.round(inPsi * cells * actions + pairs.length * digits([gamma]));
  if ((inLimit * pairs.length) ** 2 <= MOST_WORK) return;
  throw wrongValue(
    `Cannot confirm in fractions: they would grow to some ${inLimit} digits; round the probabilities or use fewer states`,
  );
}

export function confirm(exact: Evaluation, checked: ErrorBoundsCheck, options: Options): Confirmation {
  const pairs = exactly.exactPairs(exact);
  const gamma = decimal(exact.gamma);
  const { states } = checked;
  requireTractable(pairs, gamma, checked.partition.cells);
  const reached = exact.recurrentClasses.find(({ probability }) => probability > 0)!;
  const psi = exactly.exactStationary(pairs, [...reached.states]);
  const outside = ONE.sub(sum(states.map((s) => psi[s])));
  const actionsOf = (s: number): ExactPair[] => pairs.filter(({ state }) => state === s);
  const leaving = (set: readonly number[]): Fraction =>
    most(
      set.map((s) =>
        sum(actionsOf(s).map(({ chance, onward }) => chance.mul(sum(onward.filter((_, t) => !set.includes(t))))))
      ),
    );
  const family = options.familyMargin !== undefined;
  const floor = outside.add(decimal(options.familyMargin ?? 0)).mul(2);
  const offered = pairs.filter(({ onward }) => sum(onward).equals(1));
  const scope = {
    g: gamma,
    h: ONE.sub(outside).sub(family ? floor.mul(states.length) : ZERO),
    dI: leaving(states),
    dY: leaving(family ? states.filter((s) => psi[s].compare(floor) > 0) : states),
    dP: most(offered.map(({ next }) => ONE.sub(most([...next, ONE.sub(sum(next))])))),
    dPi: most(psi.map((_, s) => ONE.sub(most(actionsOf(s).map(({ chance }) => chance))))),
    dR: most(offered.map(({ variance }) => variance)),
    Rm: most(offered.map(({ reward }) => reward.abs())),
  };
  const scores = exactScores(pairs, psi, gamma, checked.partition.cellOf, options);
  const rows = BOUNDS.filter(([, form]) => !family || form !== "in the proof").map(([score, form, formula]) => {
    const bound: Fraction = math.evaluate(formula, scope);
    const measured = scores[score];
    return {
      quantity: new Map(SCORE_NAMES).get(score)!,
      form,
      measured: measured.toFraction(),
      bound: bound.toFraction(),
      tightness: bound.equals(0) ? null : Number(measured.div(bound).round(12).toString(12)),
      exceeds: measured.compare(bound) > 0,
    };
  });
  const dominant = family || states.every((s) => psi[s].compare(outside) > 0);
  const enoughCells = checked.partition.cells >= states.length * Math.ceil(Math.log2(psi.length));
  return { printedAssumptionsHold: dominant && enoughCells && splitsAreGreedy(psi, checked, options), rows };
}
