/**
 * ψ, Q and SARSA's limit for the search's small problems, in dense buffers that are reused. It takes microseconds where
 * `lib/exact` takes a millisecond; whatever the search finds is measured again with `lib/exact`.
 */
import type { Scores } from "../../exact/score.ts";
import { ANYWHERE, ProblemBuffer, type SmallProblem } from "./small-problem.ts";

/** Solves in place, without pivoting: the matrices are diagonally dominant. */
function solve(matrix: Float64Array, right: Float64Array, size: number): void {
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++) {
      const factor = matrix[i * size + k] / matrix[k * size + k];
      for (let j = k + 1; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
      right[i] -= factor * right[k];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) right[i] -= matrix[i * size + j] * right[j];
    right[i] /= matrix[i * size + i];
  }
}

export class DenseEvaluation extends ProblemBuffer {
  gamma = 0;
  readonly stationary: Float64Array;
  /** By pair: its squared Bellman error and its mean squared temporal difference, as of the last `scores`. */
  readonly errors: Record<"bellman" | "td", Float64Array>;
  readonly #q: Float64Array;
  readonly #estimate: Float64Array;
  readonly #matrix: Float64Array;
  readonly #right: Float64Array;
  readonly #identity: Int32Array;

  constructor(states: number, actions: number) {
    super(states, actions);
    const byPair = (): Float64Array => new Float64Array(states * actions);
    this.stationary = new Float64Array(states);
    this.errors = { bellman: byPair(), td: byPair() };
    [this.#q, this.#estimate, this.#right] = [byPair(), byPair(), byPair()];
    this.#matrix = new Float64Array((states * actions) ** 2);
    this.#identity = Int32Array.from(this.stationary.keys());
  }

  /** Finds ψ by the elimination of Grassmann, Taksar and Heyman, which never subtracts. */
  override load(problem: SmallProblem): this {
    super.load(problem);
    this.gamma = 1 - problem.horizonRate;
    const { states, actions, next, probability } = this.mdp;
    const psi = this.stationary;
    const chain = this.#matrix.fill(ANYWHERE / states, 0, states * states);
    for (let pair = 0; pair < states * actions; pair++) {
      const row = Math.floor(pair / actions) * states;
      for (let o = 3 * pair; o < 3 * pair + 2; o++) {
        chain[row + next[o]] += this.policy.probability[pair] * probability[o];
      }
    }
    for (let k = states - 1; k > 0; k--) {
      let outflow = 0;
      for (let j = 0; j < k; j++) outflow += chain[k * states + j];
      for (let i = 0; i < k; i++) {
        chain[i * states + k] /= outflow;
        const share = chain[i * states + k];
        for (let j = 0; j < k; j++) chain[i * states + j] += share * chain[k * states + j];
      }
    }
    psi.fill(0);
    psi[0] = 1;
    let total = 1;
    for (let k = 1; k < states; k++) {
      for (let i = 0; i < k; i++) psi[k] += psi[i] * chain[i * states + k];
      total += psi[k];
    }
    for (let s = 0; s < states; s++) psi[s] /= total;
    return this;
  }

  /** Must come before `scores` for the MSE to be right. */
  findValues(): void {
    this.#limit(this.#identity, this.#q);
  }

  /** The chance of going anywhere is left out: it matters to ψ alone. */
  #limit(cellOf: Int32Array, into: Float64Array): void {
    const { states, actions, next, probability, reward } = this.mdp;
    const pi = this.policy.probability;
    const size = (cellOf[states - 1] + 1) * actions;
    const matrix = this.#matrix.fill(0, 0, size * size);
    const right = this.#right.fill(0);
    const weightOf = (s: number, a: number): number => cellOf[s] * actions + a;
    for (let s = 0, pair = 0; s < states; s++) {
      for (let a = 0; a < actions; a++, pair++) {
        const row = weightOf(s, a);
        const visits = this.stationary[s] * pi[pair];
        matrix[row * size + row] += visits;
        right[row] += visits * reward[pair];
        for (let o = 3 * pair; o < 3 * pair + 2; o++) {
          for (let b = 0; b < actions; b++) {
            matrix[row * size + weightOf(next[o], b)] -= this.gamma * visits * probability[o] *
              pi[next[o] * actions + b];
          }
        }
      }
    }
    solve(matrix, right, size);
    for (let pair = 0; pair < into.length; pair++) {
      into[pair] = right[weightOf(Math.floor(pair / actions), pair % actions)];
    }
  }

  /** The scores at SARSA's limit under the weights ψπ. Cells must be numbered in the order of the states. */
  scores(cellOf: Int32Array): Scores {
    const { actions, next, probability, reward } = this.mdp;
    const pi = this.policy.probability;
    const estimate = this.#estimate;
    this.#limit(cellOf, estimate);
    let mse = 0;
    let bellman = 0;
    let td = 0;
    for (let pair = 0; pair < estimate.length; pair++) {
      let mean = 0;
      let square = 0;
      for (let o = 3 * pair; o < 3 * pair + 2; o++) {
        for (let after = next[o] * actions; after < (next[o] + 1) * actions; after++) {
          const difference = reward[pair] + this.gamma * estimate[after] - estimate[pair];
          mean += probability[o] * pi[after] * difference;
          square += probability[o] * pi[after] * difference * difference;
        }
      }
      const visits = this.stationary[Math.floor(pair / actions)] * pi[pair];
      mse += visits * (this.#q[pair] - estimate[pair]) ** 2;
      this.errors.bellman[pair] = mean * mean;
      this.errors.td[pair] = square;
      bellman += visits * this.errors.bellman[pair];
      td += visits * square;
    }
    return { mse, bellman, td };
  }
}
