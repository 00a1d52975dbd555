/** Fills in a learner's defaults and checks its options against each other and against the problem. */
import { valueChain } from "../exact/chains/values.ts";
import { requireFiniteTotal } from "../exact/control/total-reward.ts";
import { isMdp, type Mdp } from "../mdp/mdp.ts";
import { type Policy, requirePolicy } from "../mdp/policy.ts";
import { type Problem, spaceOf } from "../mdp/problem.ts";
import { wrongShape, wrongValue } from "../support/errors.ts";
import { parseOptions } from "../support/options.ts";
import { type Agent, AGENT_NAMES, AGENTS, impliedAgent } from "./agents/table.ts";
import type { LearningSettings } from "./loop.ts";
import { learnerEntries, type LearnerOptions, LEARNING_DEFAULTS } from "./options.ts";
import { sizesOf } from "./world.ts";

export const FAILURE = "Cannot start the learner";

/** The most weights that a learner may have. */
const MAX_WEIGHTS = 2 ** 26;

/** Everything that decides a run. It is valid as options, and gives the same run again. */
export type LearnerSettings = LearnerOptions & LearningSettings & { readonly agent: Agent };

/** Without a discount, weights that have no total to settle on would only drift. */
function requireEpisodic(mdp: Mdp, policy?: Policy): void {
  if (policy) valueChain({ mdp, gamma: 1, restarts: false }, policy.probability, FAILURE);
  else requireFiniteTotal(mdp, FAILURE);
}

function learningSettings(given: LearnerOptions, own: Partial<LearningSettings>, problem: Problem): LearningSettings {
  const { policy } = given;
  if (policy !== undefined) {
    if (!isMdp(problem)) throw wrongShape(`${FAILURE}: a fixed policy needs an MDP, and this is a simulator`);
    requirePolicy(problem, policy, FAILURE);
  }
  const usual = { ...LEARNING_DEFAULTS, weighted: given.form !== "analysed", ...own };
  const gamma = given.gamma ?? (isMdp(problem) ? problem.criterion?.gamma : undefined) ?? usual.gamma;
  if (gamma === 1 && isMdp(problem)) requireEpisodic(problem, policy);
  const stepByVisits = given.stepByVisits ?? own.stepByVisits;
  return {
    ...policy && { policy },
    ...own.plannedSteps && { plannedSteps: own.plannedSteps },
    rule: given.rule ?? usual.rule,
    lambda: given.lambda ?? usual.lambda,
    gamma,
    epsilon: given.epsilon ?? usual.epsilon,
    stepSize: given.stepSize ?? usual.stepSize,
    ...(stepByVisits || own.stepByVisits) && { stepByVisits },
    weighted: given.weighted ?? usual.weighted,
    ties: given.ties ?? usual.ties,
    initialWeight: given.initialWeight ?? usual.initialWeight,
    seed: given.seed ?? usual.seed,
  };
}

/** The learning settings that an agent brings. Most bring none. */
export function ownDefaults(agent: Agent, options: LearnerOptions): Partial<LearningSettings> | undefined {
  const { plannedSteps = LEARNING_DEFAULTS.plannedSteps } = options;
  const own = AGENTS[agent]?.defaults?.({ ...options, plannedSteps });
  return own && { ...own, plannedSteps };
}

/** The settings that these options give on a problem. Options that the agent ignores are left out. */
export function resolveLearnerOptions(problem: Problem, options?: LearnerOptions): LearnerSettings {
  const { states, actions } = sizesOf(problem, FAILURE);
  const given = parseOptions(learnerEntries, options, FAILURE);
  const { agent = impliedAgent(given) } = given;
  for (const other of AGENT_NAMES) {
    const { chosenBy } = AGENTS[other];
    if (other === agent || !chosenBy || given[chosenBy] === undefined) continue;
    const cause = given.agent
      ? `agent is "${agent}", expected "${other}" with a ${chosenBy}`
      : `it has a ${AGENTS[agent].chosenBy} and a ${chosenBy}, expected one of them`;
    throw wrongValue(`${FAILURE}: ${cause}`);
  }
  const space = spaceOf(problem);
  const { agent: picked = agent, cells = given.cells } = AGENTS[agent].pick?.(given.cells, space, actions) ?? {};
  const runner = picked as Agent;
  const meant = { ...given, cells };
  const learning = learningSettings(given, ownDefaults(runner, meant) ?? ownDefaults(agent, meant) ?? {}, problem);
  const situation = { states, actions, space, isModel: isMdp(problem), learning, failure: FAILURE };
  const own = AGENTS[runner].resolve(meant as never, situation);
  if ((own.cells ?? 0) * actions > MAX_WEIGHTS) {
    throw wrongValue(`${FAILURE}: ${own.cells} cells and ${actions} actions need more than ${MAX_WEIGHTS} weights`);
  }
  return { agent: runner, ...own, ...learning };
}
