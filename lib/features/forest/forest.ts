/**
 * Tile coding whose tiles adapt to visits. Each tree covers the box from its own offset, and an observation has
 * one feature for its leaf in each. A tree starts with even leaves, and grows by halving its busiest. Once it is full,
 * it merges two quiet leaves to halve a much busier one, and so follows a policy that changes. It never sees a reward.
 */
import { restoreArrays, type SavedAdapter } from "../../aggregation/adapter.ts";
import type { Box } from "../../aggregation/cells/atomic-cells.ts";
import { largestFirst } from "../../aggregation/cells/tournament.ts";
import type { BoxSpace, Observation } from "../../mdp/simulator.ts";
import { permutation, type Random } from "../../support/random.ts";
import { scale } from "../../support/vectors.ts";
import type { Basis } from "../basis.ts";
import { type UnitCube, unitCube } from "../unit-cube.ts";
import { Tree } from "./tree.ts";

/** The share of the leaves that cover the box evenly at first, so that places not yet visited keep their first values. */
const EVEN = 0.25;
/** The share of the planned steps in which the trees grow, with the square root of time. */
const GROWING = 0.3;
/** Visit counts halve while the run grows by this share. */
const HALF_LIFE = 0.2;
/** A leaf is halved at the cost of two others if it has this many times their visits, and at least `FEWEST_VISITS`. */
const MOVE_RATIO = 3;
const FEWEST_VISITS = 16;
/** One step in so many is counted, which saves descending the trees twice in the others. */
const SAMPLING = 3;

export interface ForestSettings {
  readonly cells: number;
  readonly trees: number;
  readonly plannedSteps: number;
}

/** Offsets along one axis, in a random order. An odd number of even steps stays even however often the axis is halved. */
function evenOffsets(trees: number, random: Random): number[] {
  const steps = trees | 1;
  const first = random.next();
  return Array.from(permutation(steps, random), (step) => (first + step / steps) % 1);
}

export class Forest implements Basis {
  readonly size: number;
  readonly period: number;
  readonly cube: UnitCube;
  readonly trees: Tree[];
  /** By feature. Leaf l of tree t is the feature l·trees + t. */
  readonly #visits: Float64Array;
  #steps = 0;

  constructor(private readonly space: BoxSpace, private readonly settings: ForestSettings, random: Random) {
    const { cells, trees, plannedSteps } = settings;
    const axes = space.low.length;
    this.size = cells;
    this.period = Math.min(Math.max(cells, 1000), Math.ceil(plannedSteps / 100));
    this.cube = unitCube(space, "Cannot plant the forest");
    this.#visits = new Float64Array(cells);
    const offsets = space.low.map(() => evenOffsets(trees, random));
    this.trees = Array.from(
      { length: trees },
      (_, t) => new Tree(Math.ceil((cells - t) / trees), offsets.map((byTree) => -byTree[t]), t % axes),
    );
    for (const tree of this.trees) tree.growEvenly(EVEN * tree.capacity);
  }

  features(observation: Observation, add: (index: number) => void): void {
    const point = this.cube.pointOf(observation);
    const trees = this.trees;
    for (let t = 0; t < trees.length; t++) add(trees[t].leafAt(point) * trees.length + t);
  }

  readonly #countVisit = (feature: number): void => {
    this.#visits[feature]++;
  };

  observe(observation: Observation): void {
    this.#steps++;
    if (this.#steps % SAMPLING === 0) this.features(observation, this.#countVisit);
  }

  /** The same as `observe`, for one who has the observation's features at hand. */
  observeLeaves(features: Int32Array): void {
    this.#steps++;
    if (this.#steps % SAMPLING === 0) { for (let t = 0; t < features.length; t++) this.#visits[features[t]]++; }
  }

  adapt(weights: Float64Array): void {
    const grown = EVEN + (1 - EVEN) * Math.sqrt(Math.min(1, this.#steps / (GROWING * this.settings.plannedSteps)));
    this.trees.forEach((_, t) => this.#reshape(t, grown, weights));
    scale(this.#visits, 0.5 ** Math.min(1, this.period / (HALF_LIFE * this.#steps)));
  }

  /** No leaf changes twice in one period, as the visits to its halves are not known yet. */
  #reshape(t: number, grown: number, weights: Float64Array): void {
    const tree = this.trees[t];
    const featureOf = (leaf: number): number => leaf * this.trees.length + t;
    const visitsTo = (leaf: number): number => this.#visits[featureOf(leaf)];
    const twins: { lower: number; upper: number; visits: number }[] = [];
    // Only a full tree merges. Of equally quiet pairs, the one with the highest number goes first.
    for (let lower = tree.leaves - 1; lower >= 0 && tree.leaves === tree.capacity; lower--) {
      const upper = tree.upperTwinOf(lower);
      if (upper !== undefined) twins.push({ lower, upper, visits: visitsTo(lower) + visitsTo(upper) });
    }
    const quietestFirst = largestFirst(twins.length, (pair) => -twins[pair].visits);
    for (const leaf of largestFirst(tree.leaves, visitsTo)) {
      if (!tree.canSplit(leaf)) continue;
      if (tree.leaves < grown * tree.capacity) {
        this.#halve(featureOf(leaf), featureOf(tree.grow(leaf)), weights);
        continue;
      }
      const quietest = twins[quietestFirst.next().value ?? -1];
      if (!quietest || visitsTo(leaf) < Math.max(MOVE_RATIO * quietest.visits, FEWEST_VISITS)) return;
      tree.move(quietest.lower, leaf);
      this.#merge(featureOf(quietest.lower), featureOf(quietest.upper), weights);
      this.#halve(featureOf(leaf), featureOf(quietest.upper), weights);
    }
  }

  /** Both halves keep the weights, so no estimate changes. */
  #halve(feature: number, upper: number, weights: Float64Array): void {
    const actions = weights.length / this.size;
    weights.copyWithin(upper * actions, feature * actions, (feature + 1) * actions);
    this.#visits[feature] /= 2;
    this.#visits[upper] = this.#visits[feature];
  }

  /** The whole takes its halves' mean weights, by visits. */
  #merge(lower: number, upper: number, weights: Float64Array): void {
    const actions = weights.length / this.size;
    this.#visits[lower] += this.#visits[upper];
    const share = this.#visits[lower] > 0 ? this.#visits[upper] / this.#visits[lower] : 0.5;
    for (let a = 0; a < actions; a++) {
      weights[lower * actions + a] += share * (weights[upper * actions + a] - weights[lower * actions + a]);
    }
  }

  /** The part of the box that each leaf covers. Leaves that lie outside it are left out. */
  boxes(): (Box & { cell: number; tree: number })[] {
    const { low, high } = this.space;
    const placed = (point: number[]): number[] => point.map((x, axis) => low[axis] + x * (high[axis] - low[axis]));
    return this.trees.flatMap((tree, t) =>
      Array.from({ length: tree.leaves }, (_, leaf) => {
        const box = tree.coveredBy(leaf);
        return { low: placed(box.low), high: placed(box.high), cell: leaf * this.trees.length + t, tree: t };
      })
    ).filter((box) => box.low.every((bound, axis) => bound < box.high[axis]));
  }

  save(): unknown {
    return { steps: [this.#steps], visits: Array.from(this.#visits), trees: this.trees.map((tree) => tree.save()) };
  }

  restore(saved: unknown): void {
    const { trees, ...rest } = saved as { trees?: SavedAdapter[] };
    const steps = new Float64Array(1);
    restoreArrays({ steps, visits: this.#visits }, rest);
    this.#steps = steps[0];
    this.trees.forEach((tree, t) => tree.restore(trees?.[t] ?? {}));
  }
}
