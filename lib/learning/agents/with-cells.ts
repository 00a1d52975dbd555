/** What all agents with cells share: an order of the states, SARSA's weights, and the choice of the fastest loop. */
import type { Adapter } from "../../aggregation/adapter.ts";
import { StateCache } from "../../aggregation/cache/state-cache.ts";
import { positionsFor, type StateOrder } from "../../aggregation/cells/order.ts";
import type { PasaOptions } from "../../aggregation/pasa/settings.ts";
import { wrongValue } from "../../support/errors.ts";
import type { Seed } from "../../support/random.ts";
import { CacheApproximator } from "../cells/cache-approximator.ts";
import { CellApproximator } from "../cells/cell-approximator.ts";
import { type CellSetup, firstWeights } from "../cells/cell-weights.ts";
import { generalLoop, suitsKernel } from "../kernel/general-loop.ts";
import { planCells } from "../kernel/kernel-cells.ts";
import { KernelLoop } from "../kernel/kernel-loop.ts";
import { planMemory } from "../kernel/memory.ts";
import type { Knowledge, LearningSettings, Loop, LoopState, Rates, Start } from "../loop.ts";
import { firstState, ReadableLoop } from "../readable-loop.ts";
import { nextChange, valueAt } from "../schedule.ts";
import { MdpWorld, type World } from "../world.ts";
import type { AgentDefinition, Situation } from "./definition.ts";

export interface OrderSettings {
  readonly order: StateOrder;
  readonly orderSeed: Seed;
  readonly carryWeights: boolean;
}

/** An agent that is SARSA, or another rule, over the cells that its adapter shapes. */
export interface CellAgent<Options, Settings>
  extends Pick<AgentDefinition, "label" | "color" | "chosenBy" | "defaults"> {
  resolve(options: Options, states: number, failure: string): Settings;
  adapter(settings: Settings & LearningSettings, world: World, readable: boolean): Adapter;
}

type SharedOptions = Partial<OrderSettings> & Pick<PasaOptions, "form"> & { traces?: string };

/** The least chance that an action which can be taken has. */
function leastChance({ policy, epsilon }: LearningSettings, actions: number, step: number): number {
  if (policy) return policy.probability.reduce((least, chance) => chance > 0 && chance < least ? chance : least, 1);
  return (valueAt(epsilon, step) || 1) / actions;
}

/** With steps of at most 1 each update is a weighted mean, so weights stay bounded. With larger ones they need not. */
function requireStableSteps({ learning, actions, failure }: Situation): void {
  const { stepSize, epsilon, weighted, policy } = learning;
  const short = (x: number): number => Number(x.toPrecision(3));
  let chance = 1;
  for (let step = 0; step < Infinity; step = Math.min(nextChange(stepSize, step), nextChange(epsilon, step))) {
    if (weighted && (step === 0 || !policy)) chance = leastChance(learning, actions, step);
    const size = valueAt(stepSize, step);
    if (size <= chance * (1 + 1e-12)) continue;
    const cause = weighted
      ? `weighted by 1/π it becomes ${short(size / chance)} for an action of chance ${short(chance)}; ` +
        `expected at most ${short(chance)}, or set weighted: false`
      : "expected at most 1";
    throw wrongValue(`${failure}: stepSize ${short(size)} can diverge${step ? ` from step ${step}` : ""}: ${cause}`);
  }
}

function orderSettings(options: SharedOptions, { isModel, learning, failure }: Situation): OrderSettings {
  if (options.traces === "accumulating" && learning.lambda > 0) {
    throw wrongValue(`${failure}: cells have replacing traces; for accumulating ones, give a partition as the basis`);
  }
  return {
    order: options.order ?? (isModel ? "random" : "natural"),
    orderSeed: options.orderSeed ?? learning.seed,
    carryWeights: options.carryWeights ?? options.form !== "analysed",
  };
}

/** The loop that skips ahead along deterministic steps, for the learners that it serves and the models where it gains. */
function glidingLoop(setup: CellSetup, rates: Rates, at: LoopState, saved?: Knowledge): Loop | undefined {
  const { world, settings: { rule, stepByVisits, lambda }, adapter, policy } = setup;
  const isPlain = !stepByVisits && lambda === 0 && !(adapter instanceof StateCache);
  if (!isPlain || (policy && rule !== "sarsa") || !(world instanceof MdpWorld)) {
    return undefined;
  }
  const plan = planMemory({ ...setup, world });
  return plan && new KernelLoop({ ...setup, world }, plan, firstWeights(setup, saved), rates, at);
}

function kernelLoop(setup: CellSetup, rates: Rates, at: LoopState, saved?: Knowledge): Loop | undefined {
  const gliding = glidingLoop(setup, rates, at, saved);
  if (gliding) return gliding;
  const plan = planCells(setup, saved);
  return plan && generalLoop(setup, plan, rates, at);
}

function fastestLoop(setup: CellSetup, { rates, readable, saved }: Start): Loop {
  const { adapter } = setup;
  const at = saved?.loop ?? firstState(setup, rates);
  const fast = !readable && suitsKernel(setup) && kernelLoop(setup, rates, at, saved?.knowledge);
  if (fast) return fast;
  const approximator = adapter instanceof StateCache
    ? new CacheApproximator(setup, adapter, saved?.knowledge)
    : new CellApproximator(setup, saved?.knowledge);
  return new ReadableLoop(setup, approximator, rates, at);
}

export function withCells<Options, Settings extends { cells: number }>(
  agent: CellAgent<Options, Settings>,
): AgentDefinition {
  const definition: AgentDefinition<Options & SharedOptions, Settings & OrderSettings> = {
    ...agent,
    resolve(options, situation): Settings & OrderSettings {
      const own = agent.resolve(options, situation.states, situation.failure);
      requireStableSteps(situation);
      return { ...orderSettings(options, situation), ...own };
    },
    start(setup, start): Loop {
      const { world, settings } = setup;
      const adapter = agent.adapter(settings, world, start.readable);
      if (start.saved) adapter.restore(start.saved.knowledge.adapter);
      const positionOf = positionsFor(world.states, settings.order, settings.orderSeed, "Cannot start the learner");
      return fastestLoop({ ...setup, adapter, positionOf }, start);
    },
  };
  return definition;
}
