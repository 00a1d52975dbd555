/** The usual spellings of column headings and of the keys that arrays are saved under. */
import type { Reading } from "./reading.ts";

/** A heading without its case, accents, spaces, punctuation or unit; a prime becomes a word. */
export function plainName(name: string): string {
  return name.slice(0, 200).normalize("NFKD").toLowerCase().replace(/^γ$/, "gamma").replace(/^β$/, "beta").replace(
    /(?<=\w)\s*[([].*[)\]]\s*$/,
    "",
  )
    .replace(/(?<=^\s*(?:s|state))['’′]/, "prime").replace(/[^a-z\d]/g, "");
}

/** Makes a function that says which role a name stands for, given each role's spellings with spaces between. */
export function roleFinder<Role extends string>(spellings: Record<Role, string>): (name: string) => Role | undefined {
  const entries = Object.entries(spellings) as [Role, string][];
  const roles = new Map(entries.flatMap(([role, words]) => words.split(" ").map((word) => [word, role] as const)));
  return (name) => roles.get(plainName(name));
}

/** The role of a key in a JSON object or an archive. `q` is QuantEcon's name for the transitions. */
export const roleOfKey = roleFinder({
  p: "p t transitions transition transitionmatrix transitionprobabilities probabilities",
  q: "q",
  r: "r reward rewards rewardmatrix",
  initial: "initial start initialstate startstate initialdistribution startdistribution initialstatedistrib isd",
  variance: "rewardvariance",
  stateNames: "statenames",
  actionNames: "actionnames",
  layout: "layout",
  cost: "c cost costs costmatrix",
  states: "states s statelabels statespace statevalues nstates numstates ns",
  actions: "actions a actionlabels actionspace nactions numactions na",
  terminal: "terminal terminals terminalstate terminalstates isterminal terminalmask done endstates finalstates",
  mask: "actionmask actionmasks mask available availableactions validactions allowedactions legalactions " +
    "possibleactions feasible",
  gamma: "gamma discount discountfactor",
  beta: "beta",
  horizon: "horizon timehorizon",
  objective: "objective sense criterion minimize minimise maximize maximise",
  pairStates: "sindices",
  pairActions: "aindices",
});

/** What {@link roleOfKey} returns. */
export type KeyRole = NonNullable<ReturnType<typeof roleOfKey>>;

/** The role of a column in a transition list. */
export const roleOfColumn = roleFinder({
  state:
    "state s from idstatefrom statefrom fromstate source src sourcestate currentstate current stateid s0 st origin",
  action: "action a idaction actionid act at decision",
  next: "nextstate next to idstateto stateto tostate sprime stateprime sp snext statenext nexts ns s1 s2 st1 state2 " +
    "target targetstate dest dst destination successor newstate nextstateid",
  probability: "probability p prob pr proba probabilities transitionprobability transitionprob transprob chance",
  reward: "reward r rewards rew payoff immediatereward expectedreward",
  cost: "cost costs",
  done: "done terminal terminated isdone isterminal",
});

/** What {@link roleOfColumn} returns. */
export type ColumnRole = NonNullable<ReturnType<typeof roleOfColumn>>;

/** A key or a heading as the option `rename` has it read. */
export function renamed(name: string, { rename }: Reading): string {
  return rename?.get(name) ?? name;
}

const FLAGS = roleFinder({ yes: "true t yes y wahr vrai verdadero", no: "false f no n falsch faux falso" });

/** Whether an episode ends, from a boolean, 0, 1 or a word; undefined for anything else. */
export function flagOf(value: unknown): boolean | undefined {
  if (typeof value === "boolean") return value;
  if (typeof value !== "string" && typeof value !== "number") return undefined;
  if (Number(value) === 0 || Number(value) === 1) return Number(value) === 1;
  const word = FLAGS(String(value));
  return word && word === "yes";
}
