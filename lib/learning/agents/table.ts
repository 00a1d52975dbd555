/** Every agent, by the name that the option `agent` takes. Options, specs, the command line and legends all read it. */
import { auto } from "./auto.ts";
import { errorCache, pasaCache } from "./caches.ts";
import { controller } from "./controller.ts";
import { countSplit } from "./count-split.ts";
import type { AgentDefinition } from "./definition.ts";
import { errorSplit } from "./error-split.ts";
import { fixed } from "./fixed.ts";
import { linear } from "./linear.ts";
import { pasa } from "./pasa.ts";
import { pasaForest } from "./pasa-forest.ts";
import { pasaMerged } from "./pasa-merged.ts";
import { pasaPlus } from "./pasa-plus.ts";
import { tabular } from "./tabular.ts";

// The keys are quoted, or the package's type declarations would lose them.
const TABLE = {
  "auto": auto,
  "error-cache": errorCache,
  "pasa-cache": pasaCache,
  "pasa-forest": pasaForest,
  "pasa": pasa,
  "fixed": fixed,
  "tabular": tabular,
  "pasa-plus": pasaPlus,
  "pasa-merged": pasaMerged,
  "count-split": countSplit,
  "error-split": errorSplit,
  "linear": linear,
  "controller": controller,
};

/** @internal */
type AgentTable = typeof TABLE;

/** The name of an agent, such as `"pasa"`, `"fixed"` or `"tabular"`. The manual's page on learners lists them all. */
export type Agent = keyof AgentTable;

export const AGENTS: Readonly<Record<Agent, AgentDefinition>> = TABLE;

export const AGENT_NAMES = Object.keys(AGENTS) as readonly Agent[];

/** The agent that these options choose if they name none. */
export function impliedAgent(options: Readonly<Record<string, unknown>>): Agent {
  return AGENT_NAMES.find((name) => options[AGENTS[name].chosenBy!] !== undefined) ?? "pasa";
}
