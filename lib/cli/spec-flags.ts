/** The options that describe an experiment on the command line, and the spec that they make. */
import { existsSync } from "node:fs";
import { PASA_DEFAULTS } from "../aggregation/pasa/settings.ts";
import { PAPER_CELLS, resolveGarnet } from "../environments/garnet.ts";
import { resolveGridworld } from "../environments/gridworld.ts";
import { AGENT_NAMES } from "../experiment/planning/agent.ts";
import { BUILT_IN } from "../experiment/planning/environment.ts";
import { FAILURE, type Options } from "../experiment/planning/job.ts";
import { specFromFile } from "../experiment/planning/paths.ts";
import { type ExperimentSpec, SPEC_DEFAULTS } from "../experiment/planning/spec.ts";
import { readJsonFile } from "../formats/read.ts";
import { LEARNING_DEFAULTS } from "../learning/options.ts";
import { RULES } from "../learning/rules/table.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { isRecord, suggest } from "../support/options.ts";
import { type Flag, type Flags, picked, type Values } from "./command.ts";
import { fileFlags, startFile } from "./mdp-file.ts";

const USUAL_STATES = 250;
const garnet = resolveGarnet({ states: USUAL_STATES });
const grid = resolveGridworld({});

function numberFlag(meaning: string, usual: unknown): Flag & { type: "number" } {
  return { type: "number", help: `${meaning} (default ${usual})` };
}

const environmentFlags = {
  states: numberFlag("GARNET: S, the number of states", garnet.states),
  actions: numberFlag("GARNET: A, the number of actions", garnet.actions),
  zeta: numberFlag("GARNET: ζ, the expected number of pairs that pay", garnet.zeta),
  delta: numberFlag("GARNET: δ, the chance of a random next state", garnet.delta),
  branching: numberFlag("GARNET: successors of each pair", garnet.branching),
  size: numberFlag("Gridworld: the length of a side", grid.size),
  rewards: numberFlag("Gridworld: r, the number of reward positions", grid.rewards),
  walls: numberFlag("Gridworld: the number of walls", grid.walls),
  randomRestarts: { type: "switch", help: "Gridworld: a reward leads to a random point" },
  ...fileFlags,
} as const satisfies Flags;

const learnerFlags = {
  cells: numberFlag("X, the number of cells", `the paper's for its GARNETs, else ${PASA_DEFAULTS.cells} or S if less`),
  baseCells: numberFlag("X₀, the cells that PASA starts from", "X/2"),
  epsilon: numberFlag("ε, the chance of a random action", LEARNING_DEFAULTS.epsilon),
  gamma: numberFlag("γ, the discount", `the model file's, else ${LEARNING_DEFAULTS.gamma}`),
  stepSize: numberFlag("η, the step size", LEARNING_DEFAULTS.stepSize),
  stepByVisits: { type: "switch", help: "Give a weight's n-th update the step 1/n while that is above η" },
  weighted: { type: "switch", help: "Divide each step by π(a | s) (default on; --no-weighted for plain updates)" },
  rate: numberFlag("ς, the rate at which PASA's visit estimates move", PASA_DEFAULTS.rate),
  threshold: numberFlag("ϑ, the threshold for moving a split", PASA_DEFAULTS.relativeThreshold),
  period: numberFlag("ν, the steps between changes of the cells", PASA_DEFAULTS.period),
  order: { type: "text", help: "The order of states: random (default for a finite model) or natural" },
  rule: { type: "text", help: `${Object.keys(RULES).join(", ")} (default ${LEARNING_DEFAULTS.rule})` },
  lambda: numberFlag("λ, the decay of eligibility traces", LEARNING_DEFAULTS.lambda),
} as const satisfies Flags;

const recordFlags = {
  points: numberFlag("Points on each curve, up to 100000", SPEC_DEFAULTS.points),
  optimum: { type: "switch", help: "Record each trial's share of its exact optimum" },
  scores: { type: "switch", help: "Record the exact MSE, L and L̃; needs --policy-epsilon" },
  projected: { type: "switch", help: "Record the projected Bellman error with them" },
  greedy: { type: "switch", help: "Record the mean return of 100 greedy episodes after the last step" },
  partitions: { type: "switch", help: "Record the cells at each point" },
} as const satisfies Flags;

/** The built-in bases that need no option. */
const BASES = ["tile-coding", "fourier"];
const NAMED_AGENTS = [...AGENT_NAMES.filter((name) => name !== "module"), ...BASES];

export const specFlags = {
  spec: { type: "text", value: "FILE", help: "Start from this JSON spec or saved experiment; options override it" },
  env: { type: "text", value: "NAME", help: `${BUILT_IN.join(", ")}, a model's file, or a .ts or .js module` },
  ...environmentFlags,
  agent: {
    type: "text",
    value: "NAME,…",
    repeats: true,
    help: `${NAMED_AGENTS.join(", ")}, or a .ts or .js module (default pasa)`,
  },
  ...learnerFlags,
  steps: numberFlag("Steps in each trial", SPEC_DEFAULTS.steps.toExponential()),
  trials: numberFlag("Trials of each agent", SPEC_DEFAULTS.trials),
  seed: { type: "text", value: "SEED", help: `A whole number or a word (default ${SPEC_DEFAULTS.seed})` },
  policyEpsilon: { type: "number", help: "Evaluate a random policy with this ε, in place of control" },
  ...recordFlags,
  set: {
    type: "text",
    value: "NAME=VALUE",
    repeats: true,
    help: "Any other option: ties=first, environment.seed=3, basis.tilings=4, or options.size=64 for an agent's module",
  },
  grid: { type: "text", value: "NAME=A,B,…", repeats: true, help: "Sweep an option: cells=70,140" },
} as const satisfies Flags;

const isModule = (name: string): boolean => /\.[cm]?[jt]s$/i.test(name);

function agentNamed(name: string): string | Options {
  if (isModule(name)) return { agent: "module", url: name };
  if (BASES.includes(name)) return { basis: { kind: name } };
  if (NAMED_AGENTS.includes(name)) return name;
  throw wrongValue(
    `${FAILURE}: --agent ${describe(name)} is neither built in nor a .ts or .js file; ${suggest(name, NAMED_AGENTS)}`,
  );
}

/** JSON where it parses, and else a word. */
function literal(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : text;
  }
}

function assignments(flag: string, texts: string[] = []): [name: string, text: string][] {
  return texts.map((text) => {
    const match = text.match(/^([^=]+)=(.+)$/s);
    if (!match) throw wrongShape(`${FAILURE}: --${flag} is ${describe(text)}, expected NAME=VALUE`);
    return [match[1].replace(/-([a-z])/g, (_, letter) => letter.toUpperCase()), match[2]];
  });
}

function environmentNamed(name: string): Options {
  if (BUILT_IN.includes(name)) return { kind: name };
  if (isModule(name)) return { kind: "module", url: name };
  if (/[./\\]/.test(name) || existsSync(name)) return { kind: "file", path: name };
  throw wrongValue(`${FAILURE}: --env ${describe(name)} is neither built in nor a file; ${suggest(name, BUILT_IN)}`);
}

async function readSpec(path: string): Promise<Options> {
  const failure = `Cannot read the spec "${path}"`;
  const data = await readJsonFile(path);
  const spec = isRecord(data) && isRecord(data.spec) ? data.spec : data;
  if (!isRecord(spec)) throw wrongShape(`${failure}: it holds ${describe(spec)}, expected an object`);
  return specFromFile(spec, path);
}

/** `base` with `changes` on top; unchanged if there are none, so that a malformed one is reported as it is. */
function changed(base: unknown, changes: Options): unknown {
  return Object.keys(changes).length === 0 ? base : { ...base as Options, ...changes };
}

/** The parts of an agent that `--set PART.NAME` reaches, and how to know an agent that has one. */
const AGENT_PARTS = {
  options: { mark: "url", wanted: "is a module; for the environment's options use --set environment.NAME" },
  basis: { mark: "basis", wanted: "has a built-in basis" },
} as const;

/** Makes the change in every agent that has this part. */
function withPartSet(agents: unknown, part: keyof typeof AGENT_PARTS, name: string, value: unknown): unknown {
  const { mark, wanted } = AGENT_PARTS[part];
  const hasPart = (agent: unknown): agent is Options => isRecord(agent) && mark in agent;
  if (!Array.isArray(agents) || !agents.some(hasPart)) {
    throw wrongShape(`${FAILURE}: --set ${part}.${name} needs an agent that ${wanted}`);
  }
  return agents.map((agent) => hasPart(agent) ? { ...agent, [part]: changed(agent[part], { [name]: value }) } : agent);
}

/** The paper's X must not take the place of the budget that `auto` has by default. */
function withCellsButAuto(agents: unknown, cells: number): unknown {
  return (agents as (string | Options)[])
    .map((agent) => agent === "auto" ? agent : { ...typeof agent === "string" ? { agent } : agent, cells });
}

/** The spec is not checked here: running it does that. */
export async function specFrom(values: Values<typeof specFlags>): Promise<ExperimentSpec> {
  const base: Options = values.spec
    ? await readSpec(values.spec)
    : { environment: { kind: "garnet" }, agents: ["pasa"] };
  const swept = assignments("grid", values.grid).map(([name, text]) => [name, text.split(",").map(literal)]);
  if (swept.length > 0 && Array.isArray(base.grid)) {
    throw wrongShape(`${FAILURE}: --grid cannot add to a list of points`);
  }
  const place = { ...picked(values, environmentFlags) };
  const learner = { ...picked(values, learnerFlags) };
  let agents = values.agent?.flatMap((names) => names.split(",")).map(agentNamed) ?? base.agents;
  for (const [name, text] of assignments("set", values.set)) {
    const [, part, option] = name.match(/^(environment|options|basis)\.(.*)$/s) ?? [];
    if (part === "environment") place[option] = literal(text);
    else if (part === "options" || part === "basis") agents = withPartSet(agents, part, option, literal(text));
    else learner[name] = literal(text);
  }
  const start = startFile(values);
  if (start) place.initial = await readJsonFile(start);
  const named = (values.env === undefined ? base.environment : environmentNamed(values.env)) as Options | undefined;
  if (!values.spec && named?.kind === "garnet") {
    place.states ??= USUAL_STATES;
    const isSwept = swept.some(([name]) => name === "environment.states");
    const cells = isSwept || learner.cells !== undefined ? undefined : PAPER_CELLS.get(place.states as number);
    if (cells !== undefined && !(agents as unknown[]).includes("auto")) learner.cells = cells;
    else if (cells !== undefined && !swept.some(([name]) => name === "cells")) agents = withCellsButAuto(agents, cells);
  }
  const { steps, trials, seed, policyEpsilon: epsilon } = values;
  const overrides = {
    environment: named?.kind === "module"
      ? { ...named, options: changed(named.options, place) }
      : changed(named, place),
    agents,
    learner: changed(base.learner, learner),
    policy: epsilon === undefined ? undefined : { epsilon },
    grid: changed(base.grid, Object.fromEntries(swept)),
    steps,
    trials,
    seed: seed !== undefined && typeof literal(seed) === "number" ? literal(seed) : seed,
    record: changed(base.record, picked(values, recordFlags)),
  };
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(given) } as unknown as ExperimentSpec;
}
