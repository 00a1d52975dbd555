/** The options that describe an experiment on the command line, and the spec that they make. */
import { existsSync } from "node:fs";
import { PAPER_CELLS } from "../environments/garnet.ts";
import { AGENT_NAMES } from "../experiment/planning/agent.ts";
import { BUILT_IN } from "../experiment/planning/environment.ts";
import type { Options } from "../experiment/planning/job.ts";
import { specFromFile } from "../experiment/planning/paths.ts";
import { type ExperimentSpec, FAILURE } from "../experiment/planning/spec.ts";
import { readJsonFile } from "../formats/read.ts";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { isRecord, suggest } from "../support/options.ts";
import type { Flags, Values } from "./command.ts";
import { fileFlags } from "./mdp-file.ts";

const environmentFlags = {
  states: { type: "number", help: "GARNET: S (default 250)" },
  actions: { type: "number", help: "GARNET: A (default 2)" },
  zeta: { type: "number", help: "GARNET: ζ, the expected number of pairs that pay (default 30)" },
  delta: { type: "number", help: "GARNET: δ, the chance of a random next state (default 0)" },
  branching: { type: "number", help: "GARNET: successors of each pair (default 1)" },
  size: { type: "number", help: "Gridworld: the length of a side (default 32)" },
  rewards: { type: "number", help: "Gridworld: r, the number of reward positions (default 24)" },
  walls: { type: "number", help: "Gridworld: the number of walls (default 0)" },
  randomRestarts: { type: "switch", help: "Gridworld: a reward leads to a random point" },
  ...fileFlags,
} as const satisfies Flags;

const learnerFlags = {
  cells: { type: "number", help: "X (default: the paper's for its sizes of GARNET, else 140 or S if less)" },
  baseCells: { type: "number", help: "X₀ (default X/2)" },
  epsilon: { type: "number", help: "ε (default 0.01)" },
  gamma: { type: "number", help: "γ (default 0.98)" },
  stepSize: { type: "number", help: "η (default 3e-4)" },
  rate: { type: "number", help: "ς (default 1e-8)" },
  threshold: { type: "number", help: "ϑ (default 0.9)" },
  period: { type: "number", help: "ν (default 50000)" },
  order: { type: "text", help: "The order of states: random (default for a finite model) or natural" },
  rule: { type: "text", help: "sarsa (default), q-learning or expected-sarsa" },
  lambda: { type: "number", help: "λ (default 0)" },
} as const satisfies Flags;

const recordFlags = {
  points: { type: "number", help: "Points on each curve (default 50)" },
  optimum: { type: "switch", help: "Record each trial's share of its exact optimum" },
  scores: { type: "switch", help: "Record the exact MSE, L and L̃; needs --policy-epsilon" },
  partitions: { type: "switch", help: "Record the cells at each point" },
} as const satisfies Flags;

export const specFlags = {
  spec: { type: "text", value: "FILE", help: "Start from this JSON spec or saved experiment; options override it" },
  env: { type: "text", value: "NAME", help: `${BUILT_IN.join(", ")}, a model's file, or a .ts or .js module` },
  ...environmentFlags,
  agent: { type: "text", value: "NAME,…", repeats: true, help: `${AGENT_NAMES.join(", ")} (default pasa)` },
  ...learnerFlags,
  steps: { type: "number", help: "Steps in each trial (default 5e8)" },
  trials: { type: "number", help: "Default 100" },
  seed: { type: "text", value: "SEED", help: "A whole number or a word (default 1)" },
  policyEpsilon: { type: "number", help: "Evaluate a random policy with this ε, in place of control" },
  ...recordFlags,
  set: { type: "text", value: "NAME=VALUE", repeats: true, help: "Any other option: ties=first, environment.seed=3" },
  grid: { type: "text", value: "NAME=A,B,…", repeats: true, help: "Sweep an option: cells=70,140" },
} as const satisfies Flags;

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

function picked(values: Options, flags: Flags): Options {
  return Object.fromEntries(Object.entries(values).filter(([name]) => name in flags));
}

function environmentNamed(name: string): Options {
  if (BUILT_IN.includes(name)) return { kind: name };
  if (/\.[cm]?[jt]s$/i.test(name)) return { kind: "module", url: name };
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
  for (const [name, text] of assignments("set", values.set)) {
    if (name.startsWith("environment.")) place[name.slice("environment.".length)] = literal(text);
    else learner[name] = literal(text);
  }
  if (values.initial?.toLowerCase().endsWith(".json")) place.initial = await readJsonFile(values.initial);
  const named = (values.env === undefined ? base.environment : environmentNamed(values.env)) as Options | undefined;
  if (!values.spec && named?.kind === "garnet") {
    place.states ??= 250;
    const isSwept = swept.some(([name]) => name === "environment.states");
    if (!isSwept && PAPER_CELLS.has(place.states as number)) learner.cells ??= PAPER_CELLS.get(place.states as number);
  }
  const { steps, trials, seed, policyEpsilon: epsilon, agent } = values;
  const overrides = {
    environment: named?.kind === "module"
      ? { ...named, options: changed(named.options, place) }
      : changed(named, place),
    agents: agent?.flatMap((names) => names.split(",")),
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
