/**
 * Adaptive state aggregation for reinforcement learning: PASA with SARSA, exact evaluation, and numerical checks of
 * the results in Barker and Ras, "Unsupervised Basis Function Adaptation for Reinforcement Learning", JMLR 20 (2019).
 *
 * @module
 */
import "./lib/support/stop-signal.ts";

export * from "./lib/core.ts";
export * from "./lib/formats/mod.ts";
export * from "./lib/theory/mod.ts";
export * from "./lib/theory/search/mod.ts";
export * from "./lib/experiment/mod.ts";
export * from "./lib/display/mod.ts";
