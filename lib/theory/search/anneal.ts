/** Simulated annealing, for the searches that try to break a result. */
import type { Random } from "../../support/random.ts";

export interface Landscape<Point> {
  start(random: Random): Point;
  /** A nearby point; it leaves `point` as it is. */
  step(point: Point, random: Random): Point;
  /** Higher is better. */
  height(point: Point): number;
  /** The loss of height that is typically accepted at first. It falls to 0 in each run. */
  temperature: number;
}

/** Takes one step at a time, and yields the highest point so far after each. */
export function* annealing<Point>(
  landscape: Landscape<Point>,
  restarts: number,
  steps: number,
  random: Random,
): Generator<Point> {
  let best: Point | undefined;
  let bestHeight = -Infinity;
  for (let run = 0; run < restarts; run++) {
    let point = landscape.start(random);
    let height = landscape.height(point);
    for (let step = 0; step < steps; step++) {
      const next = landscape.step(point, random);
      const nextHeight = landscape.height(next);
      const allowance = landscape.temperature * (1 - step / steps) * -Math.log(1 - random.next());
      if (nextHeight >= height - allowance) [point, height] = [next, nextHeight];
      if (height > bestHeight || !best) [best, bestHeight] = [point, height];
      yield best;
    }
  }
}

/** The highest point of several runs. */
export function anneal<Point>(landscape: Landscape<Point>, restarts: number, steps: number, random: Random): Point {
  return annealing(landscape, restarts, steps, random).reduce((_, best) => best);
}
