/** The built-in problems as a family. */
import { sketchEdits } from "./edits.ts";
import type { Family } from "./family.ts";
import { nearbySketch } from "./moves.ts";
import type { Ranges } from "./ranges.ts";
import { problemOfSketch, randomSketch, type Sketch } from "./sketch.ts";

const FEW_STATES = [1, 2, 3, 4];

export function builtInFamily(ranges: Ranges): Family<Sketch> {
  return {
    sample: (random) => randomSketch(ranges, random),
    nearby: (sketch, random) => nearbySketch(sketch, ranges, random),
    edits: (sketch) => sketchEdits(sketch, ranges),
    smaller: ({ policy }) =>
      FEW_STATES.filter((states) => ranges.fewestStates <= states && states < policy.length)
        .map((states) => builtInFamily({ ...ranges, states: [states, states] })),
    problemAt: problemOfSketch,
  };
}
