/** The values, the long-run shares and TD's limits of one policy, in exact fractions. */
import type { Fraction } from "npm:mathjs@15.3.0";
import type { Evaluation } from "../../exact/evaluate.ts";
import { wrongValue } from "../../support/errors.ts";
import { lazy } from "../../support/lazy.ts";
import * as exactly from "./fraction-model.ts";
import { decimal, dot, type ExactPair, ONE, sum, ZERO } from "./fraction-model.ts";

type Vector = Fraction[];

/** Beyond this a solve takes more than a few seconds. */
const MOST_WORK = 2e9;
const MOST_STATES = 64;

/** A solution has as many digits as all the rows together, and reducing a fraction takes time in their square. */
function tractable(matrix: Vector[]): Vector[] {
  const digitsOf = (row: Vector): number => Math.max(...row.map(({ d }) => String(d).length));
  const digits = matrix.reduce((total, row) => total + digitsOf(row), 0);
  if (digits ** 2 * matrix.length ** 3 <= MOST_WORK) return matrix;
  throw wrongValue(`they would grow to some ${digits} digits; use rounder numbers or fewer states`);
}

export class FractionChain {
  readonly rewards: Vector;
  readonly #pairs: ExactPair[];
  readonly #byState: ExactPair[][];
  readonly #gamma: Fraction;

  /** Of `float`, only the model, the policy, γ and the members of each recurrent class are used. */
  constructor(private readonly float: Evaluation) {
    const { states } = float.mdp;
    if (states > MOST_STATES) throw wrongValue(`the model has ${states} states, expected at most ${MOST_STATES}`);
    this.#pairs = exactly.exactPairs(float);
    this.#byState = [...Map.groupBy(this.#pairs, ({ state }) => state).values()];
    this.#gamma = decimal(float.gamma);
    this.rewards = this.#pairs.map(({ reward }) => reward);
  }

  /** The chain from state to state. */
  #steps(kind: "next" | "onward"): Vector[] {
    return tractable(
      this.#byState.map((pairs) =>
        this.#byState.map((_, t) => sum(pairs.map((pair) => pair.chance.mul(pair[kind][t]))))
      ),
    );
  }

  /** By state: the mean of `byPair` under the policy. */
  #mean(byPair: Vector): Vector {
    const { actions } = this.float.mdp;
    return this.#byState.map((pairs, s) => sum(pairs.map(({ chance }, a) => chance.mul(byPair[s * actions + a]))));
  }

  /** P(I − fade·P)⁻¹x: what x adds up to from the next pair on. */
  #ahead(x: Vector, fade: Fraction): Vector {
    const sums = fade.equals(0) ? this.#mean(x) : exactly.discountedValues(this.#steps("next"), this.#mean(x), fade);
    return this.#pairs.map(({ next }) => dot(next, sums));
  }

  /** x + factor·P(I − fade·P)⁻¹x. */
  #plusAhead(x: Vector, factor: Fraction, fade: Fraction): Vector {
    return factor.equals(0) ? x : this.#ahead(x, fade).map((later, pair) => x[pair].add(factor.mul(later)));
  }

  readonly q = lazy(() => this.#plusAhead(this.rewards, this.#gamma, this.#gamma));
  readonly values = lazy(() => this.#mean(this.q()));

  /** Each recurrent class, with the chance of ending up there and its own ψ. */
  readonly classes = lazy(() => {
    const { recurrentClasses, mdp } = this.float;
    const steps = this.#steps("onward");
    const initial = exactly.distribution(mdp.initial);
    const transient = [...steps.keys()].filter((s) => !recurrentClasses.some(({ states }) => states.includes(s)));
    const among = (members: Iterable<number>, row: Vector): Vector => Array.from(members, (s) => row[s]);
    const backwards = transient.map((to) => transient.map((from) => steps[from][to]));
    // By transient state: the expected number of steps spent there.
    const stays = exactly.discountedValues(backwards, among(transient, initial), ONE);
    return recurrentClasses.map(({ states }) => {
      const entering = transient.map((s) => sum(among(states, steps[s])));
      const probability = sum(among(states, initial)).add(dot(stays, entering));
      return { states, probability, shares: exactly.exactStationary(this.#pairs, [...states]) };
    });
  });

  readonly stationary = lazy(() =>
    this.#byState.map((_, s) => sum(this.classes().map(({ probability, shares }) => probability.mul(shares[s]))))
  );

  /** ψπ. */
  readonly visits = lazy(() => this.#pairs.map(({ state, chance }) => this.stationary()[state].mul(chance)));

  /** How strongly each pair is updated if its updates are divided by π. */
  weightedUpdates(): Vector {
    return this.#pairs.map(({ state, chance }) => chance.equals(0) ? ZERO : this.stationary()[state]);
  }

  /** The Q̂ in the span of `features` for which Q̂ = ΠT^λQ̂, under `weights`. At λ = 1 it is the projection of Q. */
  limit(features: readonly Vector[], weights: Vector, lambda: Fraction): Vector {
    const fade = this.#gamma.mul(lambda);
    const target = this.#plusAhead(this.rewards, fade, fade);
    const images = features.map((feature) => this.#plusAhead(feature, fade.sub(this.#gamma), fade));
    const tests = features.map((feature) => feature.map((value, pair) => value.mul(weights[pair])));
    const matrix = tractable(tests.map((test) => images.map((image) => dot(test, image))));
    const theta = exactly.solve(matrix, tests.map((test) => dot(test, target)));
    return weights.map((_, pair) => dot(theta, features.map((feature) => feature[pair])));
  }
}
