/** A spec's environment: checked and named before the run, and built in the worker. */
import { garnet, resolveGarnet } from "../../environments/garnet.ts";
import { gridworld, resolveGridworld } from "../../environments/gridworld.ts";
import { logistics, resolveLogistics } from "../../environments/logistics.ts";
import { ACROBOT } from "../../environments/simulators/acrobot.ts";
import { CART_POLE } from "../../environments/simulators/cart-pole.ts";
import { controlTask, type Physics, resolveControl } from "../../environments/simulators/classic-control.ts";
import { MOUNTAIN_CAR } from "../../environments/simulators/mountain-car.ts";
import { readMdp } from "../../formats/read.ts";
import { isMdp, type Mdp } from "../../mdp/mdp.ts";
import type { Problem } from "../../mdp/problem.ts";
import { describe, wrongShape } from "../../support/errors.ts";
import { canonical } from "../../support/hash.ts";
import { asJsonData } from "../../support/json-data.ts";
import { parseOptions, parseValue, suggest, v } from "../../support/options.ts";
import type { Seed } from "../../support/random.ts";
import { FAILURE, type Options, type Source, type Task } from "./job.ts";
import { modelDigest, withoutDefaults } from "./key.ts";
import type { EnvironmentSpec } from "./spec.ts";
import { createFromModule, moduleDigest, moduleUrl } from "./user-module.ts";

interface Prior {
  /** Checks the options and fills in defaults. */
  resolve(options: Options): object;
  build(options: never): Mdp;
}

const PRIORS: Readonly<Record<string, Prior>> = {
  garnet: { resolve: resolveGarnet, build: garnet },
  gridworld: { resolve: resolveGridworld, build: gridworld },
  logistics: { resolve: resolveLogistics, build: logistics },
};

const SIMULATORS: Readonly<Record<string, Physics>> = {
  "mountain-car": MOUNTAIN_CAR,
  "cart-pole": CART_POLE,
  "acrobot": ACROBOT,
};

/** The environments that need no file. */
export const BUILT_IN: readonly string[] = [...Object.keys(PRIORS), ...Object.keys(SIMULATORS)];

export interface PlannedEnvironment {
  readonly environment: Task["environment"];
  readonly source?: Source;
}

function planModel(model: Mdp): PlannedEnvironment {
  return { environment: { kind: "model", digest: modelDigest(model) }, source: { model } };
}

function planPrior(kind: string, { seed, ...options }: Options): PlannedEnvironment {
  // A seed is kept even if it is the default one, as it stops the trials from drawing environments of their own.
  return { environment: { kind, ...withoutDefaults(options, PRIORS[kind].resolve), seed } };
}

/** A module gets just what its key stands for: the JSON, unless there are typed arrays, which a key tells apart. */
function moduleOptions(options: unknown): unknown {
  if (options === undefined) return undefined;
  const data = asJsonData(options, "environment.options", FAILURE);
  return canonical(data) === canonical(options) ? data : options;
}

async function planModule(given: Options): Promise<PlannedEnvironment> {
  const entries = { url: v.string("a path or a URL"), options: v.optional(v.unknown()) };
  const parsed = parseOptions(entries, given, `${FAILURE}: in environment`);
  const url = moduleUrl(parsed.url);
  const options = moduleOptions(parsed.options);
  return { environment: { kind: "module", digest: await moduleDigest(url, "environment"), options }, source: { url } };
}

export async function planEnvironment(spec: EnvironmentSpec): Promise<PlannedEnvironment> {
  if (isMdp(spec)) return planModel(spec);
  if ("step" in spec) {
    throw wrongShape(
      `${FAILURE}: a simulator cannot be sent to a worker; export a function that makes it from a file, ` +
        'and pass { kind: "module", url: "./that-file.ts" }',
    );
  }
  const { kind: word, ...options } = spec as Options;
  const kind = parseValue(v.string("a word"), "environment.kind", word, FAILURE);
  if (Object.hasOwn(PRIORS, kind)) return planPrior(kind, options);
  if (Object.hasOwn(SIMULATORS, kind)) {
    return { environment: { kind, ...withoutDefaults(options, (kept) => resolveControl(SIMULATORS[kind], kept)) } };
  }
  if (kind === "file") {
    const { path, ...reading } = options;
    return planModel(await readMdp(path as string, reading));
  }
  if (kind === "module") return await planModule(options);
  if (kind === "model") throw wrongShape(`${FAILURE}: the spec holds only its model's digest; pass the model itself`);
  throw wrongShape(
    `${FAILURE}: unknown environment ${describe(kind)}; ${suggest(kind, [...BUILT_IN, "file", "module"])}`,
  );
}

export function asModel(problem: Problem, purpose: string): Mdp {
  if (isMdp(problem)) return problem;
  throw wrongShape(`${FAILURE}: ${purpose} needs a finite model, but the environment is a simulator`);
}

/** A key holds γ unless it is the usual one, so a learner must not take another from the model. */
export function withoutCriterion(problem: Problem): Problem {
  return isMdp(problem) && problem.criterion ? { ...problem, criterion: undefined } : problem;
}

export async function buildEnvironment({ environment, source }: PlannedEnvironment, seed: Seed): Promise<Problem> {
  const { kind, ...options } = environment;
  if (kind in PRIORS) return PRIORS[kind].build({ ...options, seed: options.seed ?? seed } as never);
  if (kind in SIMULATORS) return controlTask(SIMULATORS[kind], options);
  return "model" in source! ? source.model : await createFromModule(source!.url, options.options, seed);
}
