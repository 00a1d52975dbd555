/**
 * The logistics problem: a truck that holds one unit carries stock from a depot to four stores.
 *
 * A state is 18 bits. From the highest: the stock at the depot and at each store (4, 2, 3, 2 and 3 bits), the truck's
 * place (3 bits, 0 for the depot) and its load (1 bit). 72,800 codes can occur; the others loop on themselves.
 * An order costs 2, a sale earns 7, each store sells one unit a step if it has any, and stock pays rent every step.
 */
import { buildMdp } from "../mdp/build.ts";
import type { Mdp } from "../mdp/mdp.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { type Random, randomStream, type Seed } from "../support/random.ts";

const FAILURE = "Cannot build the logistics problem";

export const LOGISTICS_STATES = 2 ** 18;
export const CAPACITIES: readonly number[] = [12, 3, 4, 3, 6];
const PLACES = CAPACITIES.length;
const SHIFTS = [14, 12, 9, 7, 4];
const MASKS = [15, 3, 7, 3, 7];
const RENTS = [[0.05, 0.2], [0.01, 0.05], [0.03, 0.08], [0.01, 0.08], [0.001, 0.4]];
const TRANSPORT = [0.6, 1.2];
const ORDER_COST = 2;
const SALE_REVENUE = 7;
const ACTIONS = ["order", "load", "unload", "to depot", "to store 1", "to store 2", "to store 3", "to store 4"];
const [ORDER, LOAD, UNLOAD, FIRST_DRIVE] = [0, 1, 2, 3];

/** What {@link logistics} takes: the points that the paper's description leaves open. The first word is the default. */
export interface LogisticsOptions {
  /** One cost is drawn for each pair of places, for each direction of each pair, or for all trips. */
  transport?: "symmetric" | "directed" | "single";
  /** An unloaded unit pays one step's rent and sells in the next step, or sells at once. */
  sales?: "next-step" | "same-step";
  /** Where the truck must be for an order to take effect. */
  ordering?: "anywhere" | "at-depot";
  /** Whether an order that has no effect, or a drive to where the truck already is, costs anything. */
  wasted?: "free" | "charged";
  /** A load leaves the truck by the unload action only, or also on arrival at a store, which saves a step a sale. */
  unloading?: "action" | "on-arrival";
  /** The first state: no stock and an empty truck at the depot, or any state that can occur. */
  start?: "empty" | "random";
  /** Default 1. */
  seed?: Seed;
}

/** A logistics problem's model, with the costs that were drawn for it. */
export interface Logistics extends Mdp {
  /** `transport[from][to]` and `rent[place]` for a unit and a step, as positive numbers; place 0 is the depot. */
  readonly costs: { transport: number[][]; rent: number[] };
}

const logisticsEntries: v.ObjectEntries = {
  transport: v.optional(check.oneOf(["symmetric", "directed", "single"]), "symmetric"),
  sales: v.optional(check.oneOf(["next-step", "same-step"]), "next-step"),
  ordering: v.optional(check.oneOf(["anywhere", "at-depot"]), "anywhere"),
  wasted: v.optional(check.oneOf(["free", "charged"]), "free"),
  unloading: v.optional(check.oneOf(["action", "on-arrival"]), "action"),
  start: v.optional(check.oneOf(["empty", "random"]), "empty"),
  seed: v.optional(check.seed, 1),
};

/** Checks the options and fills in defaults. */
export function resolveLogistics(options: unknown): Required<LogisticsOptions> {
  return check.parseOptions(logisticsEntries, options, FAILURE) as Required<LogisticsOptions>;
}

export const stockOf = (state: number, place: number): number => (state >> SHIFTS[place]) & MASKS[place];
export const truckOf = (state: number): number => (state >> 1) & 7;
export const loadOf = (state: number): number => state & 1;

function canOccur(state: number): boolean {
  for (let place = 0; place < PLACES; place++) if (stockOf(state, place) > CAPACITIES[place]) return false;
  return truckOf(state) < PLACES;
}

function drawCosts(kind: LogisticsOptions["transport"], random: Random): Logistics["costs"] {
  const between = ([low, high]: number[]): number => low + (high - low) * random.next();
  const rent = RENTS.map(between);
  const drawn = CAPACITIES.map(() => CAPACITIES.map(() => between(TRANSPORT)));
  const cost = (from: number, to: number): number =>
    kind === "single" ? drawn[0][0] : kind === "directed" || from < to ? drawn[from][to] : drawn[to][from];
  return { transport: drawn.map((row, from) => row.map((_, to) => cost(from, to))), rent };
}

function randomState(random: Random): number {
  const stocks = CAPACITIES.reduce((code, most, place) => code + (random.below(most + 1) << SHIFTS[place]), 0);
  return stocks + (random.below(PLACES) << 1) + random.below(2);
}

/**
 * Draws a logistics problem. The actions are order, load, unload, and a drive to each of the five places.
 *
 * @example
 * ```ts
 * import { logistics } from "@pasa/pasa";
 * import { assertAlmostEquals, assertEquals } from "@std/assert";
 *
 * const problem = logistics({ seed: 1 });
 * assertEquals([problem.states, problem.actions], [2 ** 18, 8]);
 * assertAlmostEquals(problem.reward[0], -2 - problem.costs.rent[0]); // the first order
 * ```
 */
export function logistics(options?: LogisticsOptions): Logistics {
  const { transport, sales, ordering, wasted, unloading, start, seed } = resolveLogistics(options);
  const costs = drawCosts(transport, randomStream(seed, "logistics", "costs"));
  let code = 0;
  let reward = 0;

  const sell = (): void => {
    for (let store = 1; store < PLACES; store++) {
      if (stockOf(code, store) === 0) continue;
      code -= 1 << SHIFTS[store];
      reward += SALE_REVENUE;
    }
  };
  const unloadAt = (place: number): void => {
    if (loadOf(code) && stockOf(code, place) < CAPACITIES[place]) code += (1 << SHIFTS[place]) - 1;
  };
  const act = (action: number): void => {
    const here = truckOf(code);
    if (action === ORDER) {
      const arrives = stockOf(code, 0) < CAPACITIES[0] && (ordering === "anywhere" || here === 0);
      if (arrives) code += 1 << SHIFTS[0];
      if (arrives || wasted === "charged") reward -= ORDER_COST;
    } else if (action === LOAD) {
      if (!loadOf(code) && stockOf(code, here) > 0) code += 1 - (1 << SHIFTS[here]);
    } else if (action === UNLOAD) unloadAt(here);
    else {
      const there = action - FIRST_DRIVE;
      if (there !== here || wasted === "charged") reward -= costs.transport[here][there];
      code += (there - here) << 1;
      if (unloading === "on-arrival" && there !== 0) unloadAt(there);
    }
  };

  let possible = false;
  const mdp = buildMdp({
    states: LOGISTICS_STATES,
    actions: ACTIONS.length,
    actionNames: ACTIONS,
    initial: start === "empty" ? 0 : randomState(randomStream(seed, "logistics", "start")),
    outcomes(state, action, add): void {
      if (action === 0) possible = canOccur(state);
      if (!possible) return add(state, 1);
      code = state;
      reward = 0;
      if (sales === "next-step") sell();
      act(action);
      if (sales === "same-step") sell();
      for (let place = 0; place < PLACES; place++) reward -= costs.rent[place] * stockOf(code, place);
      add(code, 1, reward);
    },
  });
  return Object.assign(mdp, { costs });
}
