/**
 * The problems of a user's generator. A point is the list of random numbers that the generator draws, so whatever the
 * search or the shrinking does to it, the problem is still one that the generator makes.
 */
import { requirePartition } from "../../../aggregation/cells/partition.ts";
import { describe } from "../../../support/errors.ts";
import { type Random, type RandomState, resumeStream } from "../../../support/random.ts";
import { Misconduct, requireSynchronous } from "../../../support/user-code.ts";
import { requireAnyEvaluation } from "../../conditions.ts";
import type { GeneratedProblem } from "../bound.ts";
import { completed, type Edit, type Family, shifted } from "./family.ts";

interface Draws {
  readonly drawn: number[];
  /** Where further numbers come from. They are added to `drawn`, so that they too can be changed. */
  readonly source: RandomState;
}

const OPEN_INTERVAL = [1e-6, 1 - 1e-6];

function replay({ drawn, source }: Draws): Random {
  const further = resumeStream(source);
  let used = 0;
  const next = (): number => {
    if (used === drawn.length) drawn.push(further.next());
    return drawn[used++];
  };
  return { next, below: (count) => Math.floor(next() * count), state: further.state };
}

function nearby({ drawn, source }: Draws, random: Random): Draws {
  const changed = [...drawn];
  do {
    const i = random.below(drawn.length);
    changed[i] = shifted(changed[i] ?? 0.5, OPEN_INTERVAL, random);
  } while (random.next() < 0.4);
  return { drawn: changed, source };
}

/** Each draw cut to 0, and to a few decimals. */
function edits({ drawn }: Draws): Edit<Draws>[] {
  return [1, 10, 100, 1e4].flatMap((unit) =>
    drawn.map((_, i) => (point: Draws) => ({
      ...point,
      drawn: point.drawn.with(i, Math.floor(point.drawn[i] * unit) / unit),
    }))
  );
}

export function generatedFamily(generate: (random: Random) => GeneratedProblem): Family<Draws> {
  const failure = "Cannot use the generator's problem";
  const word = (random: Random): number => random.below(2 ** 32) | 0;
  return {
    sample: (random) => ({ drawn: [], source: [word(random), word(random), word(random), word(random)] }),
    nearby,
    edits,
    smaller: () => [],
    problemAt(point) {
      const problem = requireSynchronous(generate(replay(point)));
      if (!problem?.exact) throw new Misconduct(`returns ${describe(problem)}, expected { exact, partition }`);
      requireAnyEvaluation(problem.exact, failure);
      if (problem.exact.gamma === 1) throw new Misconduct("returns an evaluation with gamma 1, expected below 1");
      if (problem.partition) requirePartition(problem.partition, problem.exact.mdp.states, failure);
      return completed(problem);
    },
  };
}
