/**
 * Models, learners and exact evaluation, for any JavaScript runtime: Deno, Node and browsers. Files, experiments, plots
 * and the checks of the paper's theory need Deno, and are in the main module.
 *
 * @module
 */
export * from "./mdp/mod.ts";
export * from "./environments/mod.ts";
export * from "./aggregation/mod.ts";
export * from "./features/mod.ts";
export * from "./learning/mod.ts";
export * from "./exact/mod.ts";
