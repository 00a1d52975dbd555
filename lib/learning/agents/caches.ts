/** Two agents over one cache of states. They differ in what makes a state worth a seat. */
import { type Priority, StateCache } from "../../aggregation/cache/state-cache.ts";
import { baseCellsFor, cellsFor, type PasaOptions } from "../../aggregation/pasa/settings.ts";
import { wrongValue } from "../../support/errors.ts";
import { randomStream } from "../../support/random.ts";
import type { AgentDefinition } from "./definition.ts";
import { quickLearning } from "./quick-learning.ts";
import { withCells } from "./with-cells.ts";

const DEFAULT_CELLS = 4096;
const BASE_SHARE = 1 / 8;

interface Cache extends Pick<AgentDefinition, "label" | "color"> {
  readonly firstEpsilon: number;
  readonly inControl: Priority;
  readonly inEvaluation: Priority;
}

function cacheAgent({ label, color, firstEpsilon, inControl, inEvaluation }: Cache): AgentDefinition {
  return withCells({
    label,
    color,
    defaults: quickLearning(firstEpsilon),
    resolve(options: PasaOptions, states, failure): { cells: number; baseCells: number } {
      const cells = cellsFor({ cells: options.cells ?? Math.min(DEFAULT_CELLS, states) }, states, failure);
      if (cells < 2) throw wrongValue(`${failure}: cells is ${cells}, expected at least 2: a base cell and a seat`);
      const { baseCells = Math.ceil(BASE_SHARE * cells) } = options;
      return { cells, baseCells: baseCellsFor({ baseCells }, cells, failure) };
    },
    adapter: (settings, { states }) =>
      new StateCache(
        states,
        settings,
        settings.policy ? inEvaluation : inControl,
        randomStream(settings.seed, "cache"),
      ),
  });
}

/** Seats go by visits alone, as PASA's cells do. Much exploration would spread them thin. */
export const pasaCache: AgentDefinition = cacheAgent({
  label: "PASA cache",
  color: "#0b7a9e",
  firstEpsilon: 0.15,
  inControl: "visits",
  inEvaluation: "visits",
});

/** Seats go where the base cell is wrong. In control only a state that is better than it looks can improve the policy. */
export const errorCache: AgentDefinition = cacheAgent({
  label: "Error cache",
  color: "#c2185b",
  firstEpsilon: 1,
  inControl: "surplus",
  inEvaluation: "error",
});
