/** The agents that exist in experiments only: SARSA-F with cells that are worked out from each trial's model. */
import type { Partition } from "../../aggregation/cells/partition.ts";
import { pasaLimit } from "../../aggregation/pasa/limit.ts";
import type { Gridworld } from "../../environments/gridworld.ts";
import { tilePartition } from "../../environments/tiles.ts";
import { policyIteration } from "../../exact/control/policy-iteration.ts";
import { totalRewardIteration } from "../../exact/control/total-reward.ts";
import { evaluate } from "../../exact/evaluate.ts";
import { finish } from "../../exact/work.ts";
import type { AgentDefinition } from "../../learning/agents/definition.ts";
import type { Agent } from "../../learning/agents/table.ts";
import { valueAt } from "../../learning/schedule.ts";
import type { LearnerSettings } from "../../learning/settings.ts";
import type { Mdp } from "../../mdp/mdp.ts";
import { type Policy, policyFromActions } from "../../mdp/policy.ts";
import { FAILURE } from "./job.ts";

export interface DerivedAgent extends Pick<AgentDefinition, "label" | "color"> {
  /** The agent whose options it takes. */
  readonly takesOptionsOf: Agent;
  /** Whether `cellsFor` is quick enough to be tried before the run. */
  readonly isQuick: boolean;
  cellsFor(model: Mdp, settings: LearnerSettings, steps: number): Partition;
}

function bestPolicy(mdp: Mdp, gamma: number, epsilon: number): Policy {
  const { choices } = finish(
    gamma < 1 ? policyIteration({ mdp, gamma, restarts: false }, epsilon) : totalRewardIteration(mdp, FAILURE),
  );
  return policyFromActions(mdp, choices, { epsilon });
}

export const DERIVED_AGENTS: Readonly<Record<string, DerivedAgent>> = {
  tiles: {
    label: "Tile-coded SARSA-F",
    color: "#b5651d",
    takesOptionsOf: "fixed",
    isQuick: true,
    cellsFor: (model, { cells }) => tilePartition(model as Gridworld, { cells: cells! }),
  },
  oracle: {
    label: "Oracle",
    color: "#111111",
    takesOptionsOf: "pasa",
    isQuick: false,
    cellsFor(model, settings, steps): Partition {
      const { gamma, epsilon, cells, baseCells, base, order, orderSeed: seed } = settings;
      const policy = settings.policy ?? bestPolicy(model, gamma, valueAt(epsilon, steps));
      return pasaLimit(evaluate(model, policy, { gamma }).stationary, { cells, baseCells, base, order, seed });
    },
  },
};
