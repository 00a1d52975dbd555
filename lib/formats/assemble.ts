/** Turns what a reader found into a model: repairs rounded probabilities, and says where any other fault lies. */
import { type AddOutcome, buildMdp, type MdpDefinition } from "../mdp/build.ts";
import { roundedSum } from "../mdp/distribution.ts";
import { MAX_PAIRS, MAX_STATES, type Mdp } from "../mdp/mdp.ts";
import { describe } from "../support/errors.ts";
import { fault, type Reading } from "./reading.ts";
import { isRounded, UNREMARKABLE } from "./rounding.ts";

/** A model as a file gives it. Its `initial` is a state's name or number, or a distribution. */
export interface Found extends Omit<MdpDefinition, "initial"> {
  readonly initial?: unknown;
  /** The line where a pair's outcomes begin. */
  readonly lineOf?: (state: number, action: number) => number | undefined;
  /** The relative precision of the stored numbers, if it is worse than single. */
  readonly precision?: number;
}

/** Throws if a model of this size is past the limits. */
export function requireModelSize(states: number, actions: number): void {
  if (states === 0 || actions === 0) throw fault(`it has no ${states === 0 ? "states" : "actions"}`);
  if (states > MAX_STATES) throw fault(`it has ${states} states, more than the limit of ${MAX_STATES}`);
  if (states * actions > MAX_PAIRS) {
    throw fault(`its ${states} states and ${actions} actions make more than the limit of ${MAX_PAIRS} pairs`);
  }
}

/** The start state or distribution that `given` stands for. Where states have names, a number is a name too. */
export function startOf(
  given: unknown,
  { states, stateNames }: Pick<Mdp, "states" | "stateNames">,
  reading: Reading,
): number | ArrayLike<number> {
  if (typeof given === "number" || typeof given === "string") {
    const name = String(given).trim().normalize();
    let state = stateNames ? stateNames.indexOf(name) : /^\d+$/.test(name) ? Number(name) : -1;
    if (state < 0 && stateNames) state = stateNames.findIndex((each) => each.toLowerCase() === name.toLowerCase());
    if (state >= 0 && state < states) return state;
    const known = stateNames ? `a state such as ${describe(stateNames[0])}` : `a state from 0 to ${states - 1}`;
    throw fault(`the start is ${describe(given)}, expected ${known}`);
  }
  const chances = Array.from(given as ArrayLike<number> ?? []);
  const sum = chances.reduce((total, x) => total + x, 0);
  if (chances.length !== states) {
    throw fault(`the start distribution has ${chances.length} entries, expected one for each of the ${states} states`);
  }
  if (typeof sum !== "number" || !(Math.abs(sum - 1) > UNREMARKABLE) || !isRounded(chances, sum)) return chances;
  reading.notice(`the start distribution sums to ${roundedSum(sum)} and was rescaled to 1`);
  return chances.map((chance) => chance / sum);
}

/** Builds the model. */
export function assemble(found: Found, reading: Reading): Mdp {
  const { lineOf, precision, outcomes, initial, ...definition } = found;
  const { stateNames, actionNames } = found;
  requireModelSize(found.states, found.actions);
  const targets: Parameters<AddOutcome>[0][] = [];
  const probabilities: number[] = [];
  const rewards: number[] = [];
  let state = 0;
  let action = 0;
  let count = 0;
  let sum = 0;
  let listed = false;
  let rescaled = 0;
  let example = "";
  const where = (): string => `state ${stateNames?.[state] ?? state}, action ${actionNames?.[action] ?? action}`;
  const reject = (what: string, value: unknown, wanted: string): never => {
    throw fault(`${what} of ${where()} is ${describe(value)}, expected ${wanted}`, lineOf?.(state, action));
  };
  const collect: AddOutcome = (next, probability, reward = 0) => {
    listed = true;
    if (!(probability >= 0 && probability < Infinity)) reject("a probability", probability, "0 to 1");
    if (probability === 0) return;
    if (!Number.isFinite(reward)) reject("a reward", reward, "a finite number");
    targets[count] = next;
    rewards[count] = reward;
    probabilities[count++] = probability;
    sum += probability;
  };
  const checkedOutcomes: MdpDefinition["outcomes"] = (s, a, add) => {
    state = s;
    action = a;
    count = 0;
    sum = 0;
    listed = false;
    outcomes(s, a, collect);
    const isOff = listed && Math.abs(sum - 1) > UNREMARKABLE;
    if (isOff && !isRounded(probabilities.slice(0, count), sum, precision)) {
      throw fault(`probabilities of ${where()} sum to ${roundedSum(sum)}, expected 1`, lineOf?.(s, a));
    }
    if (isOff && rescaled++ === 0) example = `those of ${where()} summed to ${roundedSum(sum)}`;
    for (let i = 0; i < count; i++) add(targets[i], isOff ? probabilities[i] / sum : probabilities[i], rewards[i]);
  };
  const start = initial === undefined ? 0 : startOf(initial, found, reading);
  const mdp = buildMdp({ ...definition, initial: start, outcomes: checkedOutcomes });
  if (rescaled > 0) {
    reading.notice(`rounded probabilities were rescaled to sum to 1 in ${rescaled} of its pairs; ${example}`);
  }
  return mdp;
}
