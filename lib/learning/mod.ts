export { createLearner, type Learner, restoreLearner, type Stretch } from "./learner.ts";
export type { Agent, LearnerOptions } from "./options.ts";
export type { SavedLearner } from "./saved.ts";
export type { Schedule } from "./schedule.ts";
