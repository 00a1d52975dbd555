/** Each agent's name and colour, from the tables of agents. */
import { DERIVED_AGENTS } from "../experiment/planning/derived-agents.ts";
import { AGENTS as LEARNERS } from "../learning/agents/table.ts";

const AGENTS = Object.entries({ ...LEARNERS, ...DERIVED_AGENTS }).map(([id, { label, color }]) => ({
  id,
  label,
  color,
}));

const SPARE_COLORS = ["#cc79a7", "#8c564b", "#a3a520", "#0e7c86", "#f4845f", "#3b3b7a", "#6cc551", "#b9a2e0"];

function known(agent: string): typeof AGENTS[number] | undefined {
  return AGENTS.find(({ id, label }) => agent === id || agent === label);
}

/** The name to show for an agent: "SARSA-P" for "pasa". Any other name stays as it is. */
export function agentLabel(agent: string): string {
  return known(agent)?.label ?? agent;
}

/** The colour of an agent, given by id or by label. */
export function agentColor(agent: string): string {
  return known(agent)?.color ?? SPARE_COLORS[0];
}

/** A colour scale in the form that Observable Plot takes. */
export interface AgentScale {
  /** The agents. */
  domain: string[];
  /** Their colours. */
  range: string[];
  /** Turns an agent into its name in the legend. */
  tickFormat: (agent: string) => string;
  /** Asks for a legend. */
  legend: true;
}

/**
 * Plot's `color` option for these agents, with a legend. Repeats are dropped, and unknown names get spare colours.
 *
 * @example
 * ```ts
 * import { agentScale } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const color = agentScale(["pasa", "fixed", "pasa"]);
 * assertEquals(color.domain.map(color.tickFormat), ["SARSA-P", "SARSA-F"]);
 * ```
 */
export function agentScale(agents: Iterable<string>): AgentScale {
  const domain = [...new Set(agents)];
  let spare = 0;
  const range = domain.map((agent) => known(agent)?.color ?? SPARE_COLORS[spare++ % SPARE_COLORS.length]);
  return { domain, range, tickFormat: agentLabel, legend: true };
}
