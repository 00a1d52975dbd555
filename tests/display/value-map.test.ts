import { assert, assertEquals, assertFalse, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { apparentShape } from "../../lib/display/figures/maps/lattice.ts";
import { borders } from "../../lib/display/figures/maps/tiles.ts";
import * as pasa from "../../mod.ts";
import { inTempDir } from "../helpers/pasa.ts";

/** Unnamed actions left, down, right and up, each of which slips to either side. The last state is the goal. */
function lake(rows, columns, slip = 1 / 3) {
  const moves = [[-1, 0], [0, 1], [1, 0], [0, -1]];
  const goal = rows * columns - 1;
  return pasa.buildMdp({
    states: rows * columns,
    actions: 4,
    outcomes(state, action, add) {
      if (state === goal) return add("end", 1);
      for (const [turn, chance] of [[0, 1 - 2 * slip], [1, slip], [3, slip]].filter(([, chance]) => chance > 0)) {
        const [dx, dy] = moves[(action + turn) % 4];
        const x = Math.max(0, Math.min(columns - 1, state % columns + dx));
        const y = Math.max(0, Math.min(rows - 1, Math.floor(state / columns) + dy));
        add(y * columns + x === goal ? "end" : y * columns + x, chance, y * columns + x === goal ? 1 : 0);
      }
    },
  });
}

/** Each arrow's tile and direction, read from the picture. */
function arrowsIn(svg) {
  const path = svg.match(/<path[^>]*stroke="#15181c"[^>]*>/)[0].match(/ d="([^"]*)"/)[1];
  return [...path.matchAll(/M(\S+) ([^L]+)L(\S+) ([^M]+)M[^M]*/g)].map((match) => {
    const [x1, y1, x2, y2] = match.slice(1).map(Number);
    return `${Math.floor(x1)},${Math.floor(y1)} ${
      "←→"[(Math.sign(x2 - x1) + 1) / 2] ?? "↑↓"[(Math.sign(y2 - y1) + 1) / 2]
    }`;
  });
}

const lastView = async (result) => (await pasa.viewsOf(result)).at(-1);

Deno.test("A grid is told from its transitions, and other models are not taken for one", () => {
  for (const shape of [[4, 4], [3, 7], [12, 4], [300, 300]]) assertEquals(apparentShape(lake(...shape)), shape);
  const walk = (steps) =>
    pasa.buildMdp({
      states: 36,
      actions: 1,
      outcomes: (s, _, add) => steps.forEach((d) => add((s + d + 36) % 36, 1 / 4)),
    });
  for (const mdp of [walk([-1, 1, -2, 2]), walk([-1, 1, -6, 6]), pasa.garnet({ states: 64 })]) {
    assertEquals(apparentShape(mdp), undefined);
  }
});

Deno.test("A solved grid shows each state's value, and an arrow the way that its action moves", async () => {
  const solution = pasa.solve(lake(3, 4), { gamma: 0.9 });
  const svg = await (await lastView(solution)).toSvg();
  const expected = Array.from(solution.actions.slice(0, -1), (a, s) => `${s % 4},${Math.floor(s / 4)} ${"←↓→↑"[a]}`);
  assertEquals(arrowsIn(svg), expected);
  for (const text of [+solution.values[0].toPrecision(3), "end"]) assertStringIncludes(svg, `>${text}<`);
});

Deno.test("A file's model is drawn in the shape that it is given", () =>
  inTempDir(async (folder) => {
    await pasa.writeMdp(`${folder}/m.json`, lake(2, 2, 0));
    const mdp = await pasa.readMdp(`${folder}/m.json`, { shape: [2, 2] });
    const exact = pasa.evaluate(mdp, pasa.policyFromActions(mdp, [2, 1, 3, 0]), { gamma: 0.9 });
    assertEquals(arrowsIn(await (await lastView(exact)).toSvg()), ["0,0 →", "1,0 ↓", "0,1 ↑"]);
    assertEquals(arrowsIn(await pasa.valueMap(exact, { axes: [0, 1] }).toSvg()), ["0,0 ↓", "1,0 ←", "0,1 →"]);
    await assertRejects(() => pasa.readMdp(`${folder}/m.json`, { shape: [2, 3] }), RangeError, "6 points, expected 4");
  }));

Deno.test("Borders run between the cells and nowhere else", () => {
  assertEquals(borders({ columns: 3, rows: 2 }, [0, 0, 1, 2, 2, 1]), "M0 1h2M2 0v2");
});

Deno.test("A map is of the learner as it was, and does not disturb its run", async () => {
  for (const problem of [() => pasa.gridworld({ size: 6, rewards: 2 }), pasa.mountainCar, pasa.cartPole]) {
    const [drawn, twin] = [0, 1].map(() => pasa.createLearner(problem(), { cells: 16 }));
    for (const learner of [drawn, twin]) learner.run(3001);
    const [early, late] = [pasa.valueMap(drawn), pasa.valueMap(drawn)];
    const before = await early.toSvg();
    assertEquals([drawn.run(5000), drawn.weights], [twin.run(5000), twin.weights]);
    const withoutIds = (svg) => svg.replace(/plot-\w+-\d+/g, "");
    assertEquals(withoutIds(await late.toSvg()), withoutIds(before));
    assert(/Lines: cells|Boxes: the cells.*one greedy episode/.test(before));
  }
});

Deno.test("A map that cannot be drawn says why", () => {
  const solution = pasa.solve(pasa.garnet({ states: 24 }), { gamma: 0.9 });
  const draw = (options) => () => pasa.valueMap(solution, options);
  assertThrows(draw(), TypeError, "{ shape: [rows, columns] }");
  assertThrows(draw({ shape: [4, 6], axes: [0, 2] }), RangeError, "from 0 to 1");
  assertThrows(draw({ shape: [2, 3, 4], at: [0, 0, 4] }), RangeError, "expected a point from");
  assertThrows(() => pasa.valueMap(solution.mdp), TypeError, "expected a solution, an evaluation or a learner");
  assertStringIncludes(Deno.inspect(draw({ shape: [2, 3, 4], at: [0, 0, 3] })()), "where Axis 2 = 3");
});

Deno.test("No view of a degenerate model or an untrained learner is an empty plot", async () => {
  const flat = (states, actions) => pasa.buildMdp({ states, actions, outcomes: (s, _, add) => add(s, 1, 0) });
  const line = { actions: 2, space: { low: [0], high: [1], bits: 4 }, reset: () => [0.5], step: () => ({}) };
  const results = [
    pasa.createLearner(line, { cells: 4 }),
    pasa.createLearner(pasa.acrobot(), { agent: "auto", plannedSteps: 10 }),
  ];
  for (const mdp of [flat(1, 1), flat(3, 2), flat(50, 12), pasa.gridworld({ size: 2, rewards: 0 }), lake(3, 60)]) {
    const exact = pasa.evaluate(mdp, pasa.randomPolicy(mdp), { gamma: 0.5 });
    const learners = [mdp.states > 1 ? "pasa" : "fixed", "tabular"].map((agent) => pasa.createLearner(mdp, { agent }));
    const solutions = [{ gamma: 0.5 }, { average: true }].map((criterion) => pasa.solve(mdp, criterion));
    results.push(mdp, exact, pasa.advise(mdp, { maxSteps: 0 }), ...solutions, ...learners);
  }
  for (const result of results) {
    for (const view of (await pasa.viewsOf(result)).filter((each) => each.toSvg)) {
      const svg = await view.toSvg();
      assertFalse(/NaN|undefined|Infinity/.test(svg), Deno.inspect(view));
      assert(/<circle| d="M\d+ \d+h|aria-label="line".*? d="M[^"]*L/.test(svg), Deno.inspect(view));
    }
  }
});

Deno.test("A small model shows as a diagram of its transitions", async () => {
  const mdp = pasa.mdpFromArrays({ P: [[[0.25, 0.75], [0, 1]]], R: [[1], [0]] });
  assertStringIncludes(await (await lastView(mdp)).toSvg(), ">0.75 (+1)<");
});
