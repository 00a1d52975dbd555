import { assertEquals } from "@std/assert";
import { solve } from "../../lib/exact/mod.ts";
import { assertNoted, assertRefused, MACHINE, NAMES, P, R, read } from "./support.ts";

const json = JSON.stringify;
const { stateNames, actionNames } = NAMES;
const HEADINGS = ["state", "action", "next_state", "probability", "reward"];
const HEADER = `${HEADINGS}\n`;
const ROWS = stateNames.flatMap((state, s) =>
  actionNames.flatMap((action, a) => P[a][s].flatMap((p, to) => p ? [[state, action, stateNames[to], p, R[s][a]]] : []))
);
const RECORDS = ROWS.map((row) => Object.fromEntries(HEADINGS.map((name, column) => [name, row[column]])));
const keyed = (names, valueOf) => Object.fromEntries(names.map((name, index) => [name, valueOf(name, index)]));
const byPair = (valueOf) =>
  keyed(stateNames, (s) => keyed(actionNames, (a) => valueOf(ROWS.filter((row) => row[0] === s && row[1] === a))));
const chances = (rows) => Object.fromEntries(rows.map(([, , next, p]) => [next, p]));
const quoted = (cell) => typeof cell === "string" ? `"${cell}"` : cell;
const asR = (delimiter) =>
  [HEADINGS, ...ROWS.map((row, i) => [`${i + 1}`, ...row])].map((row) => row.map(quoted).join(delimiter)).join("\n");
const namesIn = async (rows, options) => (await read(HEADER + rows, options)).mdp.stateNames;

const FILES = {
  "records": json(RECORDS),
  "records under a key": json({ edges: RECORDS, states: stateNames }),
  "JSON Lines": RECORDS.map((record) => json(record)).join("\n"),
  "rows under a header": json([HEADINGS, ...ROWS]),
  "columns": json(keyed(HEADINGS, (_, column) => ROWS.map((row) => row[column]))),
  "pandas' columns": json(keyed(HEADINGS, (_, column) => ({ ...ROWS.map((row) => row[column]) }))),
  "pandas' index": json({ ...RECORDS }),
  "pandas' split": json({ columns: HEADINGS, index: [...ROWS.keys()], data: ROWS }),
  "Gymnasium's tuples": json(byPair((rows) => rows.map(([, , next, p, r]) => [p, next, r, false]))),
  "outcomes": json(byPair((rows) => rows.map(([, , to, prob, reward]) => ({ to, prob, reward })))),
  "nested P and R": json({ P: byPair(chances), R: byPair((rows) => rows[0][4]) }),
  "next state first": json({ P: byPair((rows) => rows.map(([, , next, p]) => [next, p])), R }),
  "actions outermost": json({
    P: keyed(actionNames, (a) => keyed(stateNames, (s) => byPair(chances)[s][a])),
    R: keyed(actionNames, (_, a) => R.map((row) => row[a])),
  }),
  "a matrix for each action": json({ P: keyed(actionNames, (_, a) => P[a]), R, states: stateNames }),
  "rewards as records": json({
    transitions: RECORDS.map(({ reward: _, ...rest }) => rest),
    rewards: RECORDS.map(({ state, action, reward }) => ({ state, action, reward })),
  }),
  "pairs for keys": json({
    P: Object.fromEntries(ROWS.map(([s, a]) => [`('${s}', '${a}')`, byPair(chances)[s][a]])),
    R: Object.fromEntries(ROWS.map(([s, a, , , r]) => [`${s},${a}`, r])),
  }),
  "transitions for keys": json({ P: Object.fromEntries(ROWS.map(([s, a, next, p]) => [`${s},${a},${next}`, p])), R }),
  "other keys": json({ transition_probs: byPair(chances), rewards: byPair((rows) => rows[0][4]) }),
  "write.table": asR(" "),
  "write.table with commas": asR(","),
};

Deno.test("records, named tables and R's tables give the same model", async () => {
  for (const [name, content] of Object.entries(FILES)) {
    assertEquals({ ...(await read(content)).mdp }, { ...MACHINE, ...NAMES }, name);
  }
});

Deno.test("states and actions may be called P and R", async () => {
  const { mdp } = await read(json({ P: { P: { R: { Q: 1 } }, Q: { R: { P: 1 } } }, R: { P: { R: 2 }, Q: { R: 3 } } }));
  assertEquals([mdp.stateNames, mdp.actionNames, [...mdp.reward]], [["P", "Q"], ["R"], [2, 3]]);
});

Deno.test("a fault in a record or a named table names its line", async () => {
  const records = RECORDS.with(2, { ...RECORDS[2], probability: "x" }).map((record) => json(record));
  await assertRefused(`[\n${records.join(",\n")}]`, 'line 4: the probability is "x"');
  await assertRefused(
    '{"a": {\n"go": {"a": 1},\n"stay": {"a": 0.5}}}',
    "line 3: probabilities of state a, action stay",
  );
  await assertRefused(json({ P: ROWS }), "begin with a row of headings");
  await assertRefused('{"0": {"go": [[0, 0.5], [1, 0.5]]}, "1": {}}', "a next state in P[0][go] is 0.5");
});

Deno.test("a list marks terminal states and unavailable actions in any usual way", async () => {
  const valuesOf = async (rows) => [...solve((await read(`${HEADER}a,go,b,1,2\n${rows}`)).mdp, { gamma: 0.5 }).values];
  for (const row of ["b", "b,,,,", "b,NA,NA,NA,NA", "b,,b,1,0", "b,go,b,0,"]) {
    assertEquals(await valuesOf(row), [2, 0], row);
  }
  for (const row of ["a,x,b,1,-Inf", "a,x,NA,NA,NA", "a,x,b,1,NA", "a,x,b,NaN,9", "a,x,b,0,9", "a,x"]) {
    assertEquals(await valuesOf(row), [2, 0], row);
  }
  assertEquals(await valuesOf("b,,,,8"), [6, 8]);
  assertEquals(await valuesOf("b,quit,,1,4"), [4, 4]);
  await assertRefused(`${HEADER}a,go,a,1,2\na,,,,`, "line 3: a row without an action makes the state");
  await assertRefused(`${HEADER}a,go,a,1,-inf`, "state a has no action, as each reward is infinite");
});

Deno.test("labels that are one number are one state, unless zeros tell two apart", async () => {
  assertEquals(await namesIn("0.5,a,1.0,1,0\n1,a,0.50,1,0"), ["0.5", "1"]);
  assertEquals(await namesIn("01,a,1,1,0\n1,b,01,1,0"), ["01", "1"]);
  assertEquals(await namesIn("1.1,a,1.10,1,0\n1.10,a,1.1,1,0"), ["1.1", "1.10"]);
  assertEquals(await namesIn("1.1,a,1.9,1,0\n1.9,a,1.10,1,0"), ["1.1", "1.9", "1.10"]);
  assertEquals(await namesIn("10,a,00,1,0\n00,a,10,1,0"), ["00", "10"]);
  assertEquals(await namesIn("01,a,1,0.5,0\n1,a,1,0.5,0"), ["01"]);
  assertNoted(await read(`${HEADER}01,a,2,1,0\n02,a,1,1,0`), "zeros were ignored to read 2 as 02, 1 as 01");
  assertEquals(await namesIn("01,a,1,1,0", { matchZeros: true }), ["01", "1"]);
});

Deno.test("a list of several models is refused with the option that picks one", async () => {
  const text = "s,a,s2,note,run,p,r\n0,0,0,x,7,1,1\n0,0,0,x,8,1,2\n0,0,0,y,9,1,3";
  await assertRefused(text, 'it holds 3 models, told apart by the column "run"; choose one with the option select');
  assertEquals((await read(text, { select: new Map([["run", "8"]]) })).mdp.reward[0], 2);
});

Deno.test("quoted cells and line numbers hold across the pieces of a long list", async () => {
  const rows = Array.from({ length: 6000 }, (_, s) => `"é\r\n${s}",go,"é\r\n${(s + 1) % 6000}",1,${s}\r\n`);
  const { mdp } = await read(HEADER + rows.join(""));
  assertEquals([mdp.stateNames[5999], mdp.next[5999], mdp.reward[5999]], ["é 5999", 0, 5999]);
  await assertRefused(`${HEADER}${rows.join("")}x,go,x,0.5,0`, "line 18002: probabilities of state x");
});
