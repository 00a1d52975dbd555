/** Tries a bound on problems of one family, by sampling or by search, and keeps what comes of it. */
import { lazy } from "../../support/lazy.ts";
import type { Random } from "../../support/random.ts";
import { annealing, type Landscape } from "./anneal.ts";
import type { Bound, BoundProblem, Sides } from "./bound.ts";
import { doubtOf } from "./doubt.ts";
import type { Family } from "./problems/family.ts";
import { hasSides, heightOf, read } from "./reading.ts";

/** A problem that met the assumptions, as measured in floating point. */
export interface Lead<Point> {
  readonly point: Point;
  readonly sides: Sides;
}

const TEMPERATURE = Number(Deno.env.get("T") ?? 0.003);
/** The share of each run that draws fresh problems, to find a good one to start from. */
const SCOUTING = Number(Deno.env.get("SC") ?? 0.05);

export class Inquiry<Point> {
  tried = 0;
  missed = 0;
  failed = 0;
  firstFailure?: string;
  /** Every problem that was sampled, or each that was the best of its run when the search met it. */
  readonly leads: Lead<Point>[] = [];

  constructor(readonly bound: Bound, readonly family: Family<Point>, private readonly reader = read) {}

  #sidesOf(problem: () => BoundProblem): Sides | undefined {
    const reading = this.reader(this.bound, problem);
    this.tried++;
    if (hasSides(reading)) return reading;
    if ("missed" in reading) this.missed++;
    else {
      this.failed++;
      this.firstFailure ??= reading.failure;
    }
  }

  *sample(trials: number, random: Random): Generator<void> {
    for (let trial = 0; trial < trials; trial++) {
      const point = this.family.sample(random);
      const sides = this.#sidesOf(() => this.family.problemAt(point));
      if (sides) this.leads.push({ point, sides });
      yield;
    }
  }

  search(restarts: number, steps: number, random: Random): Generator<Point> {
    const { bound, family } = this;
    let record = -Infinity;
    let taken = 0;
    const landscape: Landscape<Point> = {
      start() {
        record = -Infinity;
        taken = 0;
        return family.sample(random);
      },
      step: (point) => taken++ < SCOUTING * steps ? family.sample(random) : family.nearby(point, random),
      height: (point) => {
        const problem = lazy(() => family.problemAt(point));
        const sides = this.#sidesOf(problem);
        if (!sides) return -Infinity;
        if (heightOf(sides) <= record) return heightOf(sides);
        // A record must survive a nudge, or the search would climb rounding error.
        const height = heightOf(sides, doubtOf(bound, problem(), sides, 1));
        if (height > record) this.leads.push({ point, sides });
        record = Math.max(record, height);
        return height;
      },
      temperature: TEMPERATURE,
    };
    return annealing(landscape, restarts, steps, random);
  }
}
