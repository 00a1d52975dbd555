import { assertEquals, assertRejects } from "@std/assert";
import { Buffer } from "node:buffer";
import { openContent } from "../../lib/formats/content.ts";
import { readMdp } from "../../lib/formats/mod.ts";
import { readJsonFile } from "../../lib/formats/read.ts";
import { readPolicy } from "../../lib/formats/read-policy.ts";
import { inTempDir } from "../helpers/pasa.ts";
import { assertNoted, fixture, MACHINE, NAMES, npy, R, read } from "./support.ts";

const json = JSON.stringify;

/** Writes a file, and gives what `use` makes of its path, with the notices. */
const withFile = (content, use) =>
  inTempDir(async (folder) => {
    const notices = [];
    await Deno.writeFile(`${folder}/f`, Buffer.from(content));
    return { value: await use(`${folder}/f`, (text) => notices.push(text)), notices };
  });

const WORKBOOK = new URL("fixtures/machine.xlsx", import.meta.url);
const withRewards = (content) =>
  withFile(content, (rewardFile, onNotice) => readMdp(WORKBOOK, { rewardFile, onNotice }));

Deno.test("rewards by state, by pair or by transition come from a second file in any format", async () => {
  const byState = [4, 4, 0, 0, -1, -1];
  const cases = [
    [fixture("machine.xlsx"), R.flat()],
    [fixture("cells.mat"), R.flat()],
    [npy("<f8", [3, 2], R.flat()), R.flat()],
    [json({ R }), R.flat()],
    [R.join("\n"), R.flat()],
    ["state,fix,run\ndead,-2,0\nnew,-1,3\nworn,0.5,1", R.flat()],
    ["4\n0\n-1", byState],
    ["state;cost\ndead;1\nworn;0\nnew;-4", byState],
    [json({ new: 4, dead: -1 }), byState],
    ["action,reward\nrun,1\nfix,2", [1, 2, 1, 2, 1, 2]],
    ["state,action,next,reward\nnew,run,worn,8\nnew,*,*,4", [7, 4, 0, 0, 0, 0]],
    ["from,to,reward\nworn,dead,6", [0, 0, 3, 0, 0, 0]],
  ];
  for (const [content, rewards] of cases) {
    const { value: { reward, probability, stateNames } } = await withRewards(content);
    assertEquals(
      [[...reward], probability, stateNames],
      [rewards, MACHINE.probability, NAMES.stateNames],
      `${content}`,
    );
  }
});

Deno.test("a reward that is missing, left over, repeated or a date does not pass in silence", async () => {
  const result = await withRewards("state,action,next,reward\nnew,run,dead,5");
  assertNoted(result, "a reward that is not given is 0");
  assertNoted(result, "match no transition, and are not used: (new, run, dead)");
  await assertRejects(() => withRewards("state,reward\nold,1"), RangeError, 'a reward is given for "old"');
  await assertRejects(() => withRewards("state,reward\nnew,1\nnew,2"), RangeError, "given twice, as 1 and 2");
  await assertRejects(() => withRewards("1\n2"), RangeError, "has shape (2, 1), expected (3,)");
  await assertRejects(() => withRewards(fixture("sheets.xlsx")), RangeError, "the sheets rewards, dated could each be");
  const { text } = await openContent(fixture("sheets.xlsx"), () => true, { sheet: "dated" });
  assertEquals([...text.pieces()].join(""), "state,action,reward\nnew,run,2024-01-02\n");
});

const listed = async (rows) => (await read(`state,action,next,p,r\n${rows}`)).mdp;
const policyIn = (mdp, content) =>
  withFile(content, async (path, onNotice) => [...(await readPolicy(path, mdp, { onNotice })).probability]);

Deno.test("a policy reads by name or in order, and need not say what a terminal state does", async () => {
  const mdp = await listed("far,walk,near,1,-1\nfar,jump,home,1,-3\nnear,walk,home,1,-1\nnear,jump,far,1,0");
  const certain = [
    json({ near: "walk", far: "jump" }),
    json({ policy: { far: 1, near: 0, home: null } }),
    json(["jump", "walk", null]),
    json([1, 0, 1]),
    json([{ state: "far", action: "jump" }, { state: "near", action: "walk" }]),
    "state,best action,value\nfar,jump,1\nnear,walk,2\nhome,,0",
  ];
  for (const content of certain) assertEquals((await policyIn(mdp, content)).value, [0, 1, 1, 0, 1, 0], content);
  const mixed = [
    json([[0.25, 0.75], [1, 0], [0, 0]]),
    json({ far: { walk: 0.25, jump: 0.75 }, near: "walk" }),
    "state,action,probability\nfar,walk,1/4\nfar,jump,3/4\nnear,walk,1",
  ];
  for (const content of mixed) assertEquals((await policyIn(mdp, content)).value, [0.25, 0.75, 1, 0, 1, 0], content);
  const refused = [
    [{ far: "jump" }, "state near takes no action, expected one of walk, jump"],
    [{ far: "fly", near: "walk" }, 'state far takes action "fly"'],
    [[[0, 0], [1, 0], [0, 0]], "state far takes no action"],
    [[[0.5, 0.2], [1, 0], [0, 0]], "probabilities of state far sum to 0.7"],
    [{ fra: "jump" }, 'it names "fra"'],
  ];
  for (const [content, part] of refused) await assertRejects(() => policyIn(mdp, json(content)), RangeError, part);
});

Deno.test("a number that may be an action's name or an index gets a notice of which it was", async () => {
  const mdp = await listed("1,1,1,1,0\n1,2,1,1,1\n1,3,1,1,2");
  const cases = [
    [[2], [0, 0, 1], "an index from 0"],
    [[3], [0, 0, 1], "the model's name"],
    [{ 1: 2 }, [0, 1, 0], "the model's name"],
  ];
  for (const [content, row, part] of cases) {
    const result = await policyIn(mdp, json(content));
    assertEquals(result.value, row);
    assertNoted(result, part);
  }
  assertEquals(await policyIn(mdp, json(["2"])), { value: [0, 1, 0], notices: [] });
  assertEquals(await policyIn(mdp, json({ values: [0], policy: [2] })), { value: [0, 0, 1], notices: [] });
});

Deno.test("a JSON file in a legacy encoding gets a notice, and one nested too deeply an error", async () => {
  const result = await withFile(Buffer.from('{"label": "é"}', "latin1"), readJsonFile);
  assertEquals(result.value, { label: "é" });
  assertNoted(result, "read as Windows-1252; if names look wrong, save it as UTF-8");
  const deep = "[".repeat(1e4) + "]".repeat(1e4);
  await assertRejects(() => withFile(deep, readJsonFile), RangeError, "nested more than 500 levels deep");
});

Deno.test("a start that is assumed gets a notice", async () => {
  const table = json({ 0: { 0: [[1, 1, 0, false]] }, 1: { 0: [[1, 0, 0, false]] } });
  assertNoted(await withFile(table, (path, onNotice) => readMdp(path, { onNotice })), "episodes start in state 0");
  assertEquals((await withFile(table, (path, onNotice) => readMdp(path, { onNotice, initial: 1 }))).notices, []);
});
