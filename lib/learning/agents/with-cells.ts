/** What all agents with cells share: an order of the states, SARSA's weights, and the choice of the fastest loop. */
import type { Adapter } from "../../aggregation/adapter.ts";
import { positionsFor, type StateOrder } from "../../aggregation/cells/order.ts";
import type { PasaOptions } from "../../aggregation/pasa/settings.ts";
import { wrongValue } from "../../support/errors.ts";
import type { Seed } from "../../support/random.ts";
import { CellApproximator } from "../cells/cell-approximator.ts";
import { type CellSetup, firstWeights } from "../cells/cell-weights.ts";
import { KernelLoop } from "../kernel/kernel-loop.ts";
import { planMemory } from "../kernel/memory.ts";
import type { LearningSettings, Loop, Start } from "../loop.ts";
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
export interface CellAgent<Options, Settings, Shaper extends Adapter>
  extends Pick<AgentDefinition, "label" | "color" | "chosenBy" | "defaults"> {
  resolve(options: Options, states: number, failure: string): Settings;
  adapter(settings: Settings & LearningSettings, world: World, readable: boolean): Shaper;
  /** By default the fastest loop for cells that change only between batches. */
  loop?(setup: CellSetup & { readonly adapter: Shaper }, start: Start): Loop;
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

function fastestLoop(setup: CellSetup, { rates, readable, saved }: Start): Loop {
  const { world, settings: { rule, lambda, stepByVisits } } = setup;
  const at = saved?.loop ?? firstState(setup, rates);
  if (!readable && world instanceof MdpWorld && rule === "sarsa" && lambda === 0 && !stepByVisits) {
    const plan = planMemory({ ...setup, world });
    if (plan) return new KernelLoop({ ...setup, world }, plan, firstWeights(setup, saved?.knowledge), rates, at);
  }
  return new ReadableLoop(setup, new CellApproximator(setup, saved?.knowledge), rates, at);
}

export function withCells<Options, Settings extends { cells: number }, Shaper extends Adapter>(
  agent: CellAgent<Options, Settings, Shaper>,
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
      return (agent.loop ?? fastestLoop)({ ...setup, adapter, positionOf }, start);
    },
  };
  return definition;
}
