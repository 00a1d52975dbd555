import { Forest, type ForestSettings } from "../../features/forest/forest.ts";
import { spaceOf } from "../../mdp/problem.ts";
import type { BoxSpace } from "../../mdp/simulator.ts";
import { wrongShape, wrongValue } from "../../support/errors.ts";
import { randomStream } from "../../support/random.ts";
import type { LinearSettings } from "../linear/linear-weights.ts";
import type { Loop } from "../loop.ts";
import type { AgentDefinition } from "./definition.ts";
import { linear } from "./linear.ts";

const DEFAULT_CELLS = 4096;

type Settings = ForestSettings & Pick<LinearSettings, "traces">;

/** More trees make the estimate smoother, and larger ones let it bend. An odd number spreads most evenly. */
function treesFor({ cells = DEFAULT_CELLS, trees }: Partial<Settings>): number {
  return trees ?? Math.min(15, 2 * Math.ceil(cells / 128) - 1);
}

/** SARSA(λ) over adaptive tile coding. */
export const pasaForest: AgentDefinition<Partial<Settings>, Settings> = {
  label: "PASA forest",
  color: "#00796b",
  defaults(options) {
    const { plannedSteps } = options;
    const trees = treesFor(options);
    return {
      gamma: 0.995,
      lambda: 0.9,
      epsilon: { from: 0.15, to: 0, steps: Math.ceil(0.8 * plannedSteps) },
      stepSize: { from: 0.1 / trees, to: 0.001 / trees, steps: plannedSteps, shape: "geometric" },
      weighted: false,
    };
  },
  resolve({ cells = DEFAULT_CELLS, trees: given, traces = "replacing" }, { space, learning, failure }): Settings {
    if ("states" in space) {
      throw wrongShape(`${failure}: "pasa-forest" needs a box, and this problem has numbered states; try "auto"`);
    }
    const trees = treesFor({ cells, trees: given });
    if (trees > cells) throw wrongValue(`${failure}: trees is ${trees}, expected at most the ${cells} cells`);
    return { cells, trees, traces, plannedSteps: learning.plannedSteps! };
  },
  start(setup, start): Loop {
    const { world, settings } = setup;
    const basis = new Forest(spaceOf(world.problem) as BoxSpace, settings, randomStream(settings.seed, "forest"));
    return linear.start({ ...setup, settings: { ...settings, basis } }, start);
  },
};
