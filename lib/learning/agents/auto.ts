import type { AgentDefinition } from "./definition.ts";
import { quickLearning } from "./quick-learning.ts";
import { tabular } from "./tabular.ts";

/** The default budget for numbered states. With its counts, a weight takes 16 bytes. */
const MOST_CELLS = 2 ** 20;
const MOST_WEIGHTS = 2 ** 24;

/** A table if one fits, and else the agent that suits the space. */
export const auto: AgentDefinition = {
  ...tabular,
  label: "Auto",
  color: "#2e7d32",
  // Where every step costs, values must fall a long way before they tell good from bad, so the steps stay large for long.
  defaults: (options) => ({
    ...quickLearning(1)(options),
    stepSize: { from: 1, to: 0.001, steps: options.plannedSteps, shape: "cubic" },
  }),
  pick(cells, space, actions) {
    if (!("states" in space)) return { agent: "pasa-forest", cells, reason: "the observations are points of a box" };
    const budget = cells ?? Math.min(MOST_CELLS, Math.ceil(MOST_WEIGHTS / actions));
    return space.states <= budget
      ? { agent: "tabular", reason: `a table of the ${space.states} states fits` }
      : { agent: "error-cache", cells: budget, reason: `the ${space.states} states do not fit in ${budget} cells` };
  },
};
