/** Π, the projection of functions of (s, a) on those that a basis can represent, under weights by pair. */
import type { Basis } from "../../features/basis.ts";
import { isAvailable, type Mdp } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import { smallest } from "../../support/vectors.ts";
import { gmres } from "../solvers/gmres.ts";
import { FeatureMatrix } from "./feature-matrix.ts";
import { type Span, spanOf } from "./span.ts";

type ByPair = Float64Array;

/** Each action has weights of its own, and so a span of its own. Their coordinates stand in a row. */
export class Projection {
  readonly #matrix: FeatureMatrix;
  readonly #spans: Span[] = [];
  /** By action: where its coordinates begin. The last entry is the number of all. */
  readonly #starts = [0];

  constructor(
    private readonly mdp: Mdp,
    basis: Basis,
    private readonly weights: ArrayLike<number>,
    private readonly failure: string,
  ) {
    this.#matrix = new FeatureMatrix(basis, mdp.states, failure);
    for (let action = 0; action < mdp.actions; action++) {
      const span = spanOf(this.#matrix, this.#column(weights, action), failure);
      this.#spans.push(span);
      this.#starts.push(this.#starts[action] + span.dimension);
    }
  }

  /** By state: the entry of one action, or 0 where it is not available. */
  #column(byPair: ArrayLike<number>, action: number): Float64Array {
    const { states, actions } = this.mdp;
    const column = new Float64Array(states);
    for (let s = 0, pair = action; s < states; s++, pair += actions) {
      if (isAvailable(this.mdp, pair)) column[s] = byPair[pair];
    }
    return column;
  }

  #coordinatesOf(byPair: ByPair): Float64Array {
    const coordinates = new Float64Array(this.#starts[this.mdp.actions]);
    for (const [action, span] of this.#spans.entries()) {
      coordinates.set(span.coordinatesOf(this.#column(byPair, action)), this.#starts[action]);
    }
    return coordinates;
  }

  #functionOf(coordinates: Float64Array): ByPair {
    const { states, actions } = this.mdp;
    const byPair = new Float64Array(states * actions);
    for (const [action, span] of this.#spans.entries()) {
      const byState = this.#matrix.times(span.weightsOf(coordinates.subarray(this.#starts[action])));
      for (let s = 0, pair = action; s < states; s++, pair += actions) {
        if (isAvailable(this.mdp, pair)) byPair[pair] = byState[s];
      }
    }
    return byPair;
  }

  /** The Q̂ that the basis can represent for which Π(`operator`(Q̂)) = Π(`target`). The operator is linear. */
  solve(operator: (estimate: ByPair) => ByPair, target: ByPair): ByPair {
    const apply = (coordinates: Float64Array): Float64Array =>
      this.#coordinatesOf(operator(this.#functionOf(coordinates)));
    const solution = gmres(apply, this.#coordinatesOf(target), smallest(this.mdp.reward));
    if (solution) return this.#functionOf(solution);
    throw wrongValue(`${this.failure}: its equations have no solution that double precision can find`);
  }

  /** Π`target`. */
  of(target: ByPair): ByPair {
    return this.solve((estimate) => estimate, target);
  }

  /** ‖Π`target`‖². */
  squaredNormOf(target: ByPair): number {
    return this.of(target).reduce(
      (sum, value, pair) => value === 0 ? sum : sum + this.weights[pair] * value * value,
      0,
    );
  }
}
