/** Each agent's name and colour. SARSA-P is blue and SARSA-F red, as in the paper. */

const AGENTS: readonly { id: string; label: string; color: string }[] = [
  { id: "pasa", label: "SARSA-P", color: "#1f5fd0" },
  { id: "fixed", label: "SARSA-F", color: "#d62728" },
  { id: "tabular", label: "Tabular SARSA", color: "#707070" },
  { id: "tiles", label: "Tile-coded SARSA-F", color: "#b5651d" },
  { id: "pasa-plus", label: "PASA+", color: "#009e73" },
  { id: "pasa-merged", label: "Merged PASA", color: "#56b4e9" },
  { id: "count-split", label: "Count splitting", color: "#e69f00" },
  { id: "error-split", label: "Error splitting", color: "#8e44ad" },
  { id: "oracle", label: "Oracle", color: "#111111" },
];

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
