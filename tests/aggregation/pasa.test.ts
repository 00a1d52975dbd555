import { assert, assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "@std/assert";
import { cellAt, intervalsOf } from "../../lib/aggregation/cells/layout.ts";
import { Pasa } from "../../lib/aggregation/pasa/pasa.ts";
import { ReadablePasa } from "../../lib/aggregation/pasa/readable-pasa.ts";
import { resolvePasaOptions } from "../../lib/aggregation/pasa/settings.ts";
import { Recorder } from "../../lib/aggregation/recorder.ts";
import { createPasa, pasaLimit, randomStream } from "../../mod.ts";
import { oneOf } from "../helpers/random-problems.ts";

const spans = (pasa) => pasa.intervals().map(({ from, to, cell }) => [from, to, cell]);
const figure = { states: 36, cells: 6, baseCells: 3, base: "equal" };

Deno.test("the two split vectors of the paper's 36-state figure give its cells", () => {
  assertEquals(
    spans(createPasa({ ...figure, splits: [0, 1, 4] })),
    [[0, 6, 0], [6, 12, 3], [12, 18, 1], [18, 21, 4], [21, 24, 5], [24, 36, 2]],
  );
  assertEquals(
    spans(createPasa({ ...figure, splits: [0, 2, 2] })),
    [[0, 6, 0], [6, 12, 3], [12, 24, 1], [24, 27, 2], [27, 30, 5], [30, 36, 4]],
  );
});

Deno.test("base cells follow the paper's halving sequence, and the first splits take the largest cells", () => {
  const sizes = createPasa({ states: 1024, cells: 6, baseCells: 5 }).intervals().map(({ from, to }) => to - from);
  assertEquals(sizes, [128, 128, 256, 128, 128, 256]);
});

Deno.test("the fast PASA and the pseudocode agree under every setting", () => {
  let changes = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = randomStream(seed, "pasa");
    const coin = () => random.next() < 0.5;
    const states = 3 + random.below(80);
    const cells = 2 + random.below(Math.min(states - 1, 24));
    const period = 1 + random.below(40);
    const rate = () => (0.02 + 0.9 * random.next()) / period;
    const relativeThreshold = coin();
    const settings = resolvePasaOptions(
      {
        ...{ cells, baseCells: 1 + random.below(cells - 1), base: oneOf(random, "halved", "equal"), period },
        ...{ relativeThreshold, reuseEstimates: coin(), batched: coin() },
        rate: coin() ? rate() : Array.from({ length: cells }, rate),
        threshold: relativeThreshold ? 0.5 + random.next() / 2 : random.next() / 50,
      },
      states,
      "",
    );
    const pair = [new Pasa(states, settings), new ReadablePasa(states, settings)];
    for (let round = 0; round < 25; round++) {
      const visits = Array.from(
        { length: period },
        () => Math.floor(random.next() ** 4 * states + (round >> 3) * 7) % states,
      );
      const changed = pair.map((pasa) => {
        const batch = new Recorder();
        for (const state of visits) batch.record(state, cellAt(pasa.layout, state), 0, 0);
        pasa.observe(batch);
        return pasa.regenerate();
      });
      const [fast, readable] = pair;
      const where = `seed ${seed}, round ${round}`;
      assertEquals(changed[0], changed[1], where);
      assertEquals(intervalsOf(fast.layout), intervalsOf(readable.layout), where);
      const tolerance = settings.batched ? 0 : 1e-13;
      fast.estimates.forEach((estimate, j) => assertAlmostEquals(estimate, readable.estimates[j], tolerance, where));
      changes += +changed[0];
    }
  }
  assertGreater(changes, 1000);
});

Deno.test("a per-step estimate of a set that holds every visit is 1 − (1 − ς)^t", () => {
  for (const rate of [1e-4, 1]) {
    const pasa = createPasa({ states: 8, cells: 2, form: "analysed", rate, period: 5000 });
    for (let t = 0; t < 10_000; t++) pasa.observe(t % 8);
    assertAlmostEquals(pasa.estimates[0], 1 - (1 - rate) ** 10_000, 1e-12);
  }
});

Deno.test("PASA isolates a state among 2^52 and never splits a singleton", () => {
  const state = 2 ** 52 - 3;
  const pasa = createPasa({ states: 2 ** 52, cells: 70, baseCells: 2, period: 5, rate: 0.2 });
  for (let t = 0; t < 3000; t++) pasa.observe(state);
  assert(pasa.intervals().some(({ from, to }) => from === state && to === state + 1));
  assert(pasa.intervals().every(({ from, to }) => from < to));
});

Deno.test("both forms of PASA settle on the limit computed from ψ", () => {
  const psi = new Array(64).fill(0);
  Object.assign(psi, { 3: 0.5, 40: 0.3, 41: 0.12, 20: 0.08 });
  const cycle = psi.flatMap((share, state) => new Array(Math.round(50 * share)).fill(state));
  for (const form of ["analysed", "experiment"]) {
    const pasa = createPasa({ states: 64, cells: 12, baseCells: 2, form, rate: 1e-3, period: 200 });
    for (let t = 0; t < 100_000; t++) pasa.observe(cycle[t % 50]);
    assertEquals(psi.map((_, s) => pasa.cellOf(s)), [...pasaLimit(psi, { cells: 12, baseCells: 2 }).cellOf], form);
  }
});

Deno.test("carried weights are copied on a split and averaged on a merge", () => {
  const pasa = createPasa({ states: 8, cells: 3, baseCells: 2, splits: [0], period: 1, rate: 1 });
  const weights = Float64Array.of(1, 10, 3);
  assert(pasa.observe(7));
  pasa.carry(weights);
  assertEquals([...weights], [2, 10, 10]);
});

Deno.test("merging gives each of k states its own cell with k + X₀ cells", () => {
  const psi = new Array(1024).fill(0);
  const hot = [5, 300, 301, 900];
  for (const state of hot) psi[state] = 0.25;
  const { cellOf } = pasaLimit(psi, { cells: 5, baseCells: 1, merge: true });
  assertEquals(hot.map((state) => cellOf.filter((cell) => cell === cellOf[state]).length), [1, 1, 1, 1]);
});

Deno.test("settings that PASA cannot run with are named", () => {
  assertThrows(() => createPasa({ states: 10, cells: 11 }), RangeError, "at most the 10 states");
  assertThrows(() => createPasa({ states: 10, cells: 4, baseCells: 4 }), RangeError, "fewer than the 4 cells");
  assertThrows(() => createPasa({ states: 10, rate: 0.01 }), RangeError, "would overshoot");
  assertThrows(() => createPasa({ states: 10, cells: 4, rate: [1e-8] }), TypeError, "rate has 1 entries, expected 4");
  assertThrows(() => createPasa({ ...figure, splits: [0, 1, 5] }), RangeError, "splits[2] is 5");
  assertThrows(() => createPasa(figure).observe(36), RangeError, "expected 0 to 35");
  assertThrows(() => pasaLimit([0.5, -0.5, 1]), RangeError, "psi[1]");
  assertThrows(() => pasaLimit([0.5, 0.5], { order: [1, 1] }), RangeError, "order[1]");
});

Deno.test("each array is carried once for a change, and a second carry is refused", () => {
  const pasa = createPasa({ states: 64, cells: 3, baseCells: 1, period: 10, rate: 0.1 });
  const memory = Float64Array.of(2, 6, 10, 2, 6, 10);
  for (const state of [63, 0]) {
    while (!pasa.observe(state)) continue;
    pasa.carry(memory.subarray(0, 3));
    const once = memory.slice(0, 3);
    assertThrows(() => pasa.carry(memory.subarray(0, 3)), RangeError, "once for each array");
    pasa.carry(memory.subarray(3));
    assertEquals([...memory], [...once, ...once]);
  }
});
