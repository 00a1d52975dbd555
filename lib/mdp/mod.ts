export { type AddOutcome, buildMdp, type MdpDefinition } from "./build.ts";
export { type MdpArrays, mdpFromArrays } from "./from-arrays.ts";
export type { Criterion, Mdp } from "./mdp.ts";
export { withTerminalStates } from "./terminal.ts";
export { type Policy, policyFromActions, policyFromArray, randomPolicy } from "./policy.ts";
export { type Random, type RandomState, randomStream, type Seed } from "../support/random.ts";
export type { BoxSpace, DiscreteSpace, Observation, Simulator, Space, StepResult } from "./simulator.ts";
