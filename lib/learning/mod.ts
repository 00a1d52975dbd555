export type { Agent } from "./agents/table.ts";
export type { Controller, Transition } from "./controller.ts";
export { createLearner, type Learner, restoreLearner, type Stretch } from "./learner.ts";
export type { LearnerOptions } from "./options.ts";
export type { RuleName } from "./rules/table.ts";
export type { SavedLearner } from "./saved.ts";
export type { Schedule } from "./schedule.ts";
