import { assertEquals, assertStringIncludes } from "@std/assert";
import { solve } from "../../lib/exact/mod.ts";
import { readMdp, writeMdp } from "../../lib/formats/mod.ts";
import { assertClose } from "../exact/reference.ts";
import { inTempDir } from "../helpers/pasa.ts";
import { assertNoted, assertRefused, assertSameModel, fixture, MACHINE, NAMES, P, R, read } from "./support.ts";

const json = JSON.stringify;
const withKeys = (keys, options) => read(json({ P, R, ...keys }), options);
const negated = R.map((row) => row.map((reward) => -reward));
const offered = ({ offsets }) => Array.from(offsets.subarray(1), (end, pair) => Number(end > offsets[pair]));

Deno.test("the discount, the horizon and the objective become the criterion", async () => {
  const cases = [
    [{ gamma: 0.5 }, { gamma: 0.5 }],
    [{ discount: [0], horizon: 3 }, { gamma: 0, horizon: 3 }],
    [{ beta: 1, horizon: "infinite" }, { gamma: 1 }],
    [{ objective: "average_reward" }, { average: true }],
    [{ objective: "total reward" }, { gamma: 1 }],
    [{ objective: "max", horizon: null }, undefined],
  ];
  for (const [keys, criterion] of cases) assertEquals((await withKeys(keys)).mdp.criterion, criterion);
  const unfit = await withKeys({ beta: 1.5, horizon: 2.5, done: "2024-05-01" });
  assertEquals(unfit.mdp, MACHINE);
  for (const key of ["beta", "horizon", "done"]) assertNoted(unfit, `the key ${key} is not used`);
  await assertRefused(json({ P, R, gamma: 0.5, discount: 0.9 }), "the keys gamma and discount mean the same");
});

Deno.test("the criterion is written where a format can hold it, and noted where not", () =>
  inTempDir(async (folder) => {
    for (const criterion of [{ gamma: 0.5, horizon: 4 }, { average: true }]) {
      for (const [extension, format] of [["json"], ["json", "gymnasium"], ["json", "quantecon"], ["npz"]]) {
        await writeMdp(`${folder}/m.${extension}`, { ...MACHINE, criterion }, { format });
        assertEquals({ ...await readMdp(`${folder}/m.${extension}`) }, { ...MACHINE, criterion });
      }
      const notices = [];
      await writeMdp(`${folder}/m.csv`, { ...MACHINE, criterion }, { onNotice: (text) => notices.push(text) });
      assertStringIncludes(notices[0], "no place for the discount");
    }
  }));

Deno.test("costs are minimised, and negated only once", async () => {
  const files = [{ P, cost: negated }, { P, R: negated, objective: "minimize" }, { P, R: negated, maximize: false }, {
    P,
    C: negated,
    objective: "min",
  }];
  for (const file of files) {
    const { mdp, notices } = await read(json(file));
    assertEquals([mdp, notices.length], [MACHINE, 1]);
  }
});

Deno.test("any other key gets a notice, and changes nothing", async () => {
  const result = await withKeys({ T: 10, author: "me", states: 7, mask: [[1]], objective: "fun" });
  assertEquals(result.mdp, MACHINE);
  for (const part of ["not used: T, author", "key states is not", "key mask is not", "key objective is not"]) {
    assertNoted(result, part);
  }
  assertEquals(await withKeys({ states: 3, actions: [0, 1] }), { mdp: MACHINE, notices: [] });
  assertEquals((await withKeys({ T: 10 }, { rename: new Map([["T", "horizon"]]) })).mdp.criterion, { horizon: 10 });
});

Deno.test("terminal states read by name, number or flag, and the option replaces the key", async () => {
  const { stateNames: states } = NAMES;
  // At γ = 1/2, V(new) = 3 + V(new)/8 + 3V(worn)/8 by running, and V(worn) = 1/2 + (V(new) + V(worn))/4 by fixing.
  const values = [13 / 3, 19 / 9, 0];
  for (const terminal of [[2], 2, "dead", [false, false, true], [0, 0, 1], { dead: true, new: false }]) {
    const result = await withKeys({ states, terminal });
    assertClose(solve(result.mdp, { gamma: 0.5 }).values, values, 1e-14);
    assertNoted(result, "the rewards of these are not paid");
  }
  const { mdp } = await withKeys({ states, terminal: [0] }, { terminal: ["worn,dead"] });
  assertClose(solve(mdp, { gamma: 0.5 }).values, [3 / 0.875, 0, 0], 1e-14);
  const cells = await withKeys({ states: [[0, 0], [0, 1], [1, 1]] }, { terminal: ["(0, 1),(1, 1)"] });
  assertEquals(cells.mdp.next, mdp.next);
  assertEquals((await withKeys({ states: [1, 2, 3], terminal: [2, 3] })).mdp.next, mdp.next);
  await assertRefused(json({ P, R, terminal: [3] }), "a state under terminal is 3, expected a state from 0 to 2");
});

Deno.test("an action is unavailable by a mask, a list, a row of zeros or a missing entry", async () => {
  const withRow = (row) => [P[0], [P[1][0], row, P[1][2]]];
  const withReward = (reward) => [R[0], [1, reward], R[2]];
  const files = [
    { action_mask: [[true, true], [true, false], [true, true]] },
    { mask: [[1, 1, 1], [1, 0, 1]] },
    { possible_actions: [[0, 1], [0], [0, 1]] },
    { actions: { 1: [0] } },
    { P: withRow([0, 0, 0]) },
    { P: withRow(null) },
    { P: withRow([]) },
    { P: withRow(["NA", "NA", "NA"]) },
    { R: withReward(null) },
    { R: withReward("NaN") },
  ];
  for (const keys of files) {
    const result = await withKeys(keys);
    assertEquals(offered(result.mdp), [1, 1, 1, 0, 1, 1], json(keys));
    assertNoted(result, "(state 1, action 1)");
  }
  assertEquals(offered((await read(json({ P, cost: withReward("inf") }))).mdp), [1, 1, 1, 0, 1, 1]);
});

Deno.test("a state that leads nowhere ends the episode, after any reward of its own", async () => {
  const { mdp } = await read(json({ P: [[0, 1], [0, 0]], R: [1, 8] }));
  assertEquals([...solve(mdp, { gamma: 0.5 }).values], [5, 8]);
  for (const empty of [{}, [], null, { 0: [] }]) {
    const result = await read(json({ 0: { 0: [[1, 1, 1, false]] }, 1: empty }));
    assertEquals([...result.mdp.next], [1, -1]);
    assertNoted(result, "ends the episode: 1");
  }
});

Deno.test("with S = A, a layout that needs nothing inferred comes first", async () => {
  const cube = [[[1, 0], [0, 0]], [[0, 1], [0, 1]]];
  const result = await read(json({ P: cube, R: [[1, "-inf"], [2, 3]] }));
  assertEquals(offered(result.mdp), [1, 0, 1, 1]);
  assertNoted(result, "read as (S, A, S)");
  await assertRefused(json({ P: cube, R: [1, 2] }), "the layout is ambiguous");
});

Deno.test("arrays under unknown keys are told by their shapes, or by the option rename", async () => {
  await assertSameModel(json({ moves: P, gains: R }), MACHINE);
  await assertSameModel(json({ model: { P, R } }), MACHINE);
  await assertRefused(json({ x: P, y: R, z: negated }), "y, z could each be the rewards; name one with the option");
  assertEquals((await read(json({ x: P, y: R, z: negated }), { rename: new Map([["y", "R"]]) })).mdp, MACHINE);
  await assertRefused(json({ P: P.flat(), R }), '"mdptoolbox" if the rows go action by action');
  assertEquals((await read(json({ P: P.flat(), R }), { layout: "mdptoolbox" })).mdp, MACHINE);
});

Deno.test("an archive's keys are honoured as those of JSON are", async () => {
  const result = await read(fixture("keys.npz"));
  const { criterion, stateNames, reward } = result.mdp;
  assertEquals([criterion, stateNames], [{ gamma: 0.5, horizon: 4 }, NAMES.stateNames]);
  assertEquals([...reward], [3, 0, 1, 0.5, 0, -2]);
  assertNoted(result, "not used: T");
  assertNoted(result, "dtype=str");
  await assertRefused(fixture("objects.npz"), "expected text; save it as np.asarray(…, dtype=str)");
});
