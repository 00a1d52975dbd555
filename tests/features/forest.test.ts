import { assert, assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "@std/assert";
import { Forest } from "../../lib/features/forest/forest.ts";
import { createLearner, garnet, mountainCar, randomStream, restoreLearner } from "../../mod.ts";

const space = { low: [0, -4], high: [2, 4], bits: 8 };
const plant = (cells, trees) => new Forest(space, { cells, trees, plannedSteps: 20_000 }, randomStream(1));
const near = ([x, y], random) => [x + 0.1 * random.next(), y + 0.4 * random.next()];
const area = ({ low, high }) => (high[0] - low[0]) * (high[1] - low[1]);
const holds = ({ low, high }, point) => point.every((x, axis) => low[axis] <= x && x < high[axis]);

function featuresAt(forest, point) {
  const features = [];
  forest.features(point, (index) => features.push(index));
  return features;
}

function visit(forest, steps, draw, weights = new Float64Array(forest.size)) {
  for (let step = 1; step <= steps; step++) {
    forest.observe(draw());
    if (step % forest.period === 0) forest.adapt(weights);
  }
}

Deno.test("each tree's leaves tile the box, and a point's features are the leaves that hold it", () => {
  const random = randomStream(2);
  const forest = plant(101, 3);
  for (const centre of [[0.2, 1], [1.5, -3]]) {
    visit(forest, 20_000, () => near(centre, random));
    const boxes = forest.boxes();
    for (const tree of Map.groupBy(boxes, (box) => box.tree).values()) {
      assertAlmostEquals(tree.reduce((sum, box) => sum + area(box), 0), 16, 1e-9);
    }
    for (let i = 0; i < 200; i++) {
      const point = i % 2 ? near(centre, random) : [2 * random.next(), 8 * random.next() - 4];
      assertEquals(featuresAt(forest, point), boxes.filter((box) => holds(box, point)).map(({ cell }) => cell));
    }
  }
});

Deno.test("a full forest moves its leaves to where the visits have gone", () => {
  const random = randomStream(3);
  const forest = plant(128, 2);
  const centres = [[0.2, 1], [1.5, -3]];
  const leavesNear = (centre) =>
    new Set(Array.from({ length: 500 }, () => featuresAt(forest, near(centre, random))).flat()).size;
  visit(forest, 20_000, () => near(centres[0], random));
  const before = centres.map(leavesNear);
  visit(forest, 100_000, () => near(centres[1], random));
  const after = centres.map(leavesNear);
  assert(before[0] > 80 && before[1] <= 8, `${before}`);
  assert(after[1] > 60 && after[0] < 20, `${after}`);
});

Deno.test("growing changes no estimate, and merging keeps a constant one", () => {
  const random = randomStream(4);
  const forest = plant(64, 4);
  // The first 16 features are in use from the start.
  const weights = new Float64Array(128).map((_, i) => i < 32 ? [1, 10, 2, 20, 3, 30, 4, 40][i % 8] : 99);
  for (const centre of [[0.2, 1], [1.5, -3]]) {
    visit(forest, 20_000, () => near(centre, random), weights);
    const features = featuresAt(forest, near(centre, random));
    assertEquals([0, 1].map((a) => features.reduce((sum, k) => sum + weights[2 * k + a], 0)), [10, 100]);
  }
});

Deno.test("a point that takes all visits does not take all leaves", () => {
  const forest = plant(512, 1);
  visit(forest, 40_000, () => [1, 1]);
  assertGreater(Math.min(...forest.boxes().map(area)), 1e-8);
});

Deno.test("a forest goes on bit for bit when saved, and a damaged tree is refused", () => {
  const start = () => createLearner(mountainCar(), { agent: "pasa-forest", cells: 128, plannedSteps: 5000 });
  const whole = start();
  whole.run(9000);
  let pieces = start();
  for (const steps of [1, 777, 3222, 5000]) {
    pieces.run(steps);
    pieces.values([0, 0]);
    pieces = restoreLearner(mountainCar(), JSON.parse(JSON.stringify(pieces.save())));
  }
  assertEquals(JSON.stringify(pieces.save()), JSON.stringify(whole.save()));
  const saved = whole.save();
  saved.own.basis.inner.trees[0].below[1] = 1;
  assertThrows(() => restoreLearner(mountainCar(), saved), RangeError, "no new node or leaf");
});

Deno.test("the forest needs a box, and a leaf for each tree", () => {
  const agent = "pasa-forest";
  assertThrows(() => createLearner(garnet({ states: 9 }), { agent }), TypeError, "needs a box");
  assertThrows(() => createLearner(mountainCar(), { agent, cells: 4, trees: 5 }), RangeError, "at most the 4 cells");
});
