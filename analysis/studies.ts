/** Smaller experiments around the paper's. */
import type { ExperimentSpec } from "../mod.ts";
import { seededByName } from "./paper.ts";

export const STUDIES: ReadonlyMap<string, ExperimentSpec> = seededByName([]);
