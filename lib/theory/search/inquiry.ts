/** Tries a bound on problems of one family, by sampling or by search, and keeps what comes of it. */
import { lazy } from "../../support/lazy.ts";
import type { Random } from "../../support/random.ts";
import { annealing, type Landscape } from "./anneal.ts";
import type { Bound, BoundProblem, Sides } from "./bound.ts";
import { doubtOf, isWithinRounding } from "./doubt.ts";
import type { Family } from "./problems/family.ts";
import { hasSides, heightOf, read } from "./reading.ts";

/** A problem that met the assumptions, as measured in floating point. */
export interface Lead<Point> {
  readonly point: Point;
  readonly sides: Sides;
}

const TEMPERATURE = 0.002;
/** The share of a run's steps, the first ones, that draw fresh problems to find a good start. */
const SCOUTING = 0.05;
/** The share of the runs, the last ones, that go on from the best problem so far. */
const REFINING = 1 / 3;
/** Of the crossings that do not survive a nudge, the search keeps this many for exact fractions to settle. */
const MOST_DOUBTFUL = 10;

export class Inquiry<Point> {
  tried = 0;
  missed = 0;
  failed = 0;
  firstFailure?: string;
  /** Every problem that was sampled, or each that was the best so far when the search met it. */
  readonly leads: Lead<Point>[] = [];
  #best?: { point: Point; height: number };
  #doubtful = 0;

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

  #heightAt(point: Point): number {
    const problem = lazy(() => this.family.problemAt(point));
    const sides = this.#sidesOf(problem);
    if (!sides) return -Infinity;
    const record = this.#best?.height ?? -Infinity;
    if (heightOf(sides) <= record) return heightOf(sides);
    // A record must survive a nudge, or the search would climb rounding error.
    const doubt = doubtOf(this.bound, problem(), sides, 1);
    const height = heightOf(sides, doubt);
    if (height > record) this.#best = { point, height };
    if (height > record || !isWithinRounding(sides, doubt, problem()) && this.#doubtful++ < MOST_DOUBTFUL) {
      this.leads.push({ point, sides });
    }
    return height;
  }

  search(restarts: number, steps: number, random: Random): Generator<Point> {
    const { family } = this;
    let runs = 0;
    let scouts = 0;
    const landscape: Landscape<Point> = {
      start: () => {
        const refined = restarts - runs++ <= REFINING * restarts ? this.#best : undefined;
        scouts = refined ? 0 : SCOUTING * steps;
        return refined?.point ?? family.sample(random);
      },
      step: (point) => scouts-- > 0 ? family.sample(random) : family.nearby(point, random),
      height: (point) => this.#heightAt(point),
      temperature: TEMPERATURE,
    };
    return annealing(landscape, restarts, steps, random);
  }
}
