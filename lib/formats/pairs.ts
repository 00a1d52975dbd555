/** Checks each pair's outcomes as a file gives them: repairs rounding, and finds what is unavailable or terminal. */
import type { AddOutcome } from "../mdp/build.ts";
import { roundedSum } from "../mdp/distribution.ts";
import { describe } from "../support/errors.ts";
import type { AddFound, Found } from "./found.ts";
import { fault, type Reading, type RewardLookup, Tally } from "./reading.ts";
import { isRounded, UNREMARKABLE } from "./rounding.ts";

/** What is known of the model beside its outcomes. */
export interface PairRules {
  /** Replaces the rewards that come with the outcomes. */
  readonly lookup?: RewardLookup;
  readonly negates: boolean;
  readonly allowed?: Uint8Array;
  readonly terminal: ReadonlySet<number>;
}

/** A pair is offered, or is not: by having no outcomes, a row of zeros, a mask, or a reward that is −∞ or missing. */
type Status = "offered" | "absent" | "zeros" | "masked" | "barred" | "unpaid";

const ON_ARRIVAL = "; to pay on arrival, give the reward by next state, under a header such as next_state,reward";

/** Whether, for every action, the probabilities of entering each state sum to 1. */
function columnsSumToOne({ states, actions, outcomes }: Found): boolean {
  for (let a = 0; a < actions; a++) {
    const sums = new Float64Array(states);
    for (let s = 0; s < states; s++) {
      outcomes(s, a, (next, probability) => {
        if (typeof next === "number") sums[next] += probability || 0;
      });
    }
    if (!sums.every((sum) => Math.abs(sum - 1) <= 0.02)) return false;
  }
  return true;
}

/** Hands a model's outcomes to its builder, which asks for the pairs in order. */
export class PairReader {
  readonly #targets: Parameters<AddOutcome>[0][] = [];
  readonly #probabilities: number[] = [];
  readonly #rewards: number[] = [];
  #state = 0;
  #action = 0;
  #count = 0;
  #sum = 0;
  #isListed = false;
  #hasBlanks = false;
  #badProbability?: number;
  /** Whether the present state has no action that leads anywhere. */
  #isFinal = false;
  #paysAtEnd = false;
  #leadsAnywhere = false;
  #rescaled = 0;
  #example = "";
  readonly #cases = {
    zeros: new Tally(),
    masked: new Tally(),
    unpaid: new Tally(),
    blanks: new Tally(),
    final: new Tally(),
    finalRewards: new Tally(),
    lostRewards: new Tally(),
  };

  constructor(private readonly found: Found, private readonly rules: PairRules, private readonly reading: Reading) {}

  readonly outcomes = (state: number, action: number, add: AddOutcome): void => {
    this.#state = state;
    let status = this.#gather(action);
    if (action === 0) {
      this.#isFinal = status !== "offered" && this.#offersNothing();
      if (status !== "offered") status = this.#gather(0);
    }
    if (this.#isFinal) this.#end(add);
    else if (status === "offered") this.#offer(add);
    else if (status === "zeros" || status === "masked" || status === "unpaid") this.#note(status);
  };

  /** Gives the notices, once every pair has been read. */
  finish(): void {
    const { reading } = this;
    const { zeros, masked, unpaid, blanks, final, finalRewards, lostRewards } = this.#cases;
    if (!this.#leadsAnywhere) throw fault("it has no transition with a probability above 0");
    final.report(reading, "a state without rows of its own ends the episode: ");
    finalRewards.report(reading, "these states pay their reward once, and then the episode ends: ");
    lostRewards.report(reading, "a terminal state is worth 0, so the rewards of these are not paid: ", ON_ARRIVAL);
    zeros.report(reading, "an action without transitions is not available: ");
    unpaid.report(reading, "an action without a reward is not available: ");
    masked.report(reading, `${this.found.mask?.key} makes these unavailable: `);
    blanks.report(reading, "missing probabilities were taken to be 0: ");
    if (this.#rescaled > 0) {
      const where = `in ${this.#rescaled} of its pairs; ${this.#example}`;
      reading.notice(`rounded probabilities were rescaled to sum to 1 ${where}`);
    }
    this.rules.lookup?.finish?.();
  }

  readonly #name = (): string => this.found.stateNames?.at(this.#state) ?? String(this.#state);

  readonly #where = (): string =>
    `state ${this.#name()}, action ${this.found.actionNames?.at(this.#action) ?? this.#action}`;

  readonly #pair = (): string => `(${this.#where()})`;

  #fault(cause: string): RangeError {
    return fault(cause, this.found.lineOf?.(this.#state, this.#action));
  }

  #note(kind: "zeros" | "masked" | "unpaid" | "blanks" | "final"): void {
    // A row of zeros whose reward is missing too says twice that its action is not available.
    const isStated = kind === "masked" || (kind === "zeros" && Number.isNaN(this.#rewardOf(this.#action, -1, 0)));
    if (this.reading.isStrict && !isStated) throw fault(`${this.#where()} has missing entries`);
    this.#cases[kind].add(kind === "final" ? this.#name : this.#pair);
  }

  #rewardOf(action: number, next: number, own: number): number {
    const reward = this.rules.lookup?.at(this.#state, action, next) ?? own;
    return this.rules.negates ? 0 - reward : reward;
  }

  readonly #collect: AddFound = (next, probability, reward, done) => {
    this.#isListed = true;
    if (probability === 0) return;
    if (Number.isNaN(probability)) this.#hasBlanks = true;
    else if (probability < 0 || probability === Infinity) this.#badProbability ??= probability;
    else {
      this.#targets[this.#count] = done ? "end" : next;
      this.#rewards[this.#count] = this.#rewardOf(this.#action, typeof next === "number" ? next : -1, reward);
      this.#probabilities[this.#count++] = probability;
      this.#sum += probability;
    }
  };

  #gather(action: number): Status {
    this.#action = action;
    this.#count = 0;
    this.#sum = 0;
    this.#isListed = false;
    this.#hasBlanks = false;
    this.#badProbability = undefined;
    this.found.outcomes(this.#state, action, this.#collect);
    if (!this.#isListed) return "absent";
    if (this.#isMasked(action)) return "masked";
    if (this.#count === 0) {
      if (this.#rewardOf(action, -1, 0) === -Infinity) return "barred";
      return this.#badProbability === undefined ? "zeros" : "offered";
    }
    let missing = 0;
    for (let i = 0; i < this.#count; i++) {
      if (this.#rewards[i] === -Infinity) return "barred";
      if (Number.isNaN(this.#rewards[i])) missing++;
    }
    return missing === this.#count ? "unpaid" : "offered";
  }

  #offersNothing(): boolean {
    let cause = "";
    for (let action = 0; action < this.found.actions; action++) {
      const status = this.#gather(action);
      if (status === "offered") return false;
      if (this.#count > 0 && status !== "masked") cause = status === "barred" ? "infinite" : "missing";
    }
    if (!cause || this.rules.terminal.has(this.#state)) return true;
    throw this.#fault(
      `state ${this.#name()} has no action, as each reward is ${cause}; ` +
        "if it ends the episode, name it with the option terminal (--terminal)",
    );
  }

  /** A state that leads nowhere ends the episode. It still pays any reward that is given apart from the transitions. */
  #end(add: AddOutcome): void {
    const isTerminal = this.rules.terminal.has(this.#state);
    const reward = this.#finalReward(this.#action);
    if (this.#action === 0) {
      if (!isTerminal) this.#note("final");
      const rewards = Array.from({ length: this.found.actions }, (_, action) => this.#finalReward(action));
      this.#paysAtEnd = rewards.some((each) => Number.isFinite(each) && each !== 0);
      if (this.#paysAtEnd) this.#cases[isTerminal ? "lostRewards" : "finalRewards"].add(this.#name);
    }
    // One action will do, unless the rewards make the choice matter.
    if (this.#paysAtEnd ? Number.isFinite(reward) : this.#action === 0) add("end", 1, this.#paysAtEnd ? reward : 0);
  }

  #finalReward(action: number): number {
    return this.#isMasked(action) ? NaN : this.#rewardOf(action, -1, 0);
  }

  #isMasked(action: number): boolean {
    return this.rules.allowed?.[this.#state * this.found.actions + action] === 0;
  }

  #offer(add: AddOutcome): void {
    const count = this.#count;
    const sum = this.#sum;
    this.#leadsAnywhere = true;
    if (this.rules.terminal.has(this.#state)) {
      if (this.#rewards.slice(0, count).some(Boolean)) this.#cases.lostRewards.add(this.#pair);
      return add("end", 1, 0);
    }
    if (this.#badProbability !== undefined) {
      throw this.#fault(`a probability of ${this.#where()} is ${describe(this.#badProbability)}, expected 0 to 1`);
    }
    const isOff = Math.abs(sum - 1) > UNREMARKABLE;
    if (isOff && !isRounded(this.#probabilities.slice(0, count), sum, this.found.precision)) throw this.#wrongSum();
    if (isOff && this.#rescaled++ === 0) this.#example = `those of ${this.#where()} summed to ${roundedSum(sum)}`;
    if (this.#hasBlanks) this.#note("blanks");
    for (let i = 0; i < count; i++) {
      const reward = this.#rewards[i];
      if (!Number.isFinite(reward)) {
        const seen = this.rules.negates ? -reward : reward;
        throw this.#fault(`a reward of ${this.#where()} is ${describe(seen)}, expected a finite number`);
      }
      add(this.#targets[i], isOff ? this.#probabilities[i] / sum : this.#probabilities[i], reward);
    }
  }

  #wrongSum(): RangeError {
    const blanks = this.#hasBlanks ? " without those that are missing" : "";
    const cause = `probabilities of ${this.#where()} sum to ${roundedSum(this.#sum)}${blanks}, expected 1`;
    const remedy = this.reading.transpose ? "leave out" : "set";
    const hint = this.found.states > 1 && columnsSumToOne(this.found)
      ? `. The columns sum to 1, not the rows; to read it that way, ${remedy} the option transpose (--transpose)`
      : "";
    return Object.assign(this.#fault(cause + hint), { sum: this.#sum });
  }
}
