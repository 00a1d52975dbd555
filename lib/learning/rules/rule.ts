/**
 * An update rule says what the next state is worth. With that value U, each step moves the estimate of the pair (s, a)
 * along the temporal-difference error δ = r + γU − Q̂(s, a). Section numbers in this folder are those of Sutton and
 * Barto, Reinforcement Learning, 2nd edition.
 */

/** The learner's view of the next state s′. */
export interface Outlook {
  /** Q̂(s′, a) by action. */
  readonly values: Float64Array;
  /** The actions that s′ offers. */
  readonly available: readonly number[];
  /** a′, the action that will be taken there. */
  readonly chosen: number;
  /** π(action | s′). */
  chanceOf(action: number): number;
}

export interface Rule {
  /** U. */
  valueAhead(next: Outlook): number;
  /** Whether earlier pairs share in the errors that follow a′. By default they do. */
  keepsTraces?(next: Outlook): boolean;
}
