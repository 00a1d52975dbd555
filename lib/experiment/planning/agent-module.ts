/** A user's own agent: a module whose default export makes a basis or a controller. */
import type { Basis } from "../../features/basis.ts";
import type { Controller } from "../../learning/controller.ts";
import type { LearnerOptions } from "../../learning/options.ts";
import type { Space } from "../../mdp/simulator.ts";
import { describe, wrongShape } from "../../support/errors.ts";
import { isRecord } from "../../support/options.ts";
import type { Random } from "../../support/random.ts";
import { blame, refuseMathRandom } from "../../support/user-code.ts";

/** What an agent's module is told about its trial. */
export interface AgentContext {
  /** What observations look like. */
  readonly space: Space;
  /** The number of actions. */
  readonly actions: number;
  /** A stream of the agent's own, seeded by the trial. */
  readonly random: Random;
  /** γ, with which the trial is scored. */
  readonly gamma: number;
}

/** The default export of an agent's module. It is called once for each trial, with the `options` of the spec. */
export type AgentFactory<Options = Record<string, unknown>> = (
  options: Options,
  context: AgentContext,
) => Basis | Controller | Promise<Basis | Controller>;

let imports = 0;

/** Some packages draw a number as they load, which harms no result. */
function isCalledByPackage(): boolean {
  const caller = new Error().stack?.split("\n")[3] ?? "";
  return /[/\\](node_modules|npm)[/\\]/.test(caller);
}

/** The module is evaluated anew each time, so that its variables carry nothing from one trial to the next. */
async function freshDefaultExport(url: string, draw: () => number): Promise<unknown> {
  let isLoading = true;
  Math.random = () => isLoading && isCalledByPackage() ? draw() : refuseMathRandom();
  imports++;
  try {
    return (await import(`${url}#${imports}`)).default;
  } finally {
    isLoading = false;
  }
}

async function make(url: string, options: unknown, context: AgentContext, failure: string): Promise<unknown> {
  const { random } = Math;
  let create;
  try {
    create = await freshDefaultExport(url, random);
    if (typeof create === "function") return await create(structuredClone(options), context);
  } catch (error) {
    throw blame(failure, "it", error);
  } finally {
    Math.random = random;
  }
  throw wrongShape(`${failure}: its default export is ${describe(create)}, expected a function that makes the agent`);
}

/** Calls the module's default export, and gives what it made as a learner's option. */
export async function createAgent(url: string, options: unknown, context: AgentContext): Promise<LearnerOptions> {
  const failure = `Cannot load the agent "${url}"`;
  const made = await make(url, options, context, failure);
  if (isRecord(made) && "features" in made) return { basis: made as unknown as Basis };
  if (isRecord(made) && ("learn" in made || "act" in made)) return { controller: made as unknown as Controller };
  throw wrongShape(
    `${failure}: its function returns ${describe(made)}, expected a basis { size, features } ` +
      "or a controller { act, learn, values }",
  );
}
