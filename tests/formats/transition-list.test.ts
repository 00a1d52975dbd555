import { assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { solve } from "../../lib/exact/mod.ts";
import { buildMdp, randomStream } from "../../lib/mdp/mod.ts";
import { permutation } from "../../lib/support/random.ts";
import { assertRefused, assertSameModel, read } from "./support.ts";

const HEADER = "state,action,next_state,probability,reward\n";
const CLEAN = `${HEADER}élevé,search,élevé,0.75,2.5
élevé,search,low,0.25,1234.5
low,search,low,1,-3
low,recharge,élevé,1,0
`;
const ROBOT = buildMdp({
  states: 2,
  actions: 2,
  stateNames: ["élevé", "low"],
  actionNames: ["search", "recharge"],
  outcomes(s, a, add) {
    if (s === 1) add(1 - a, 1, a ? 0 : -3);
    else if (a === 0) add(0, 0.75, 2.5), add(1, 0.25, 1234.5);
  },
});

const SAVED_AS = {
  "clean": CLEAN,
  "byte-order mark": `\uFEFF${CLEAN}`,
  "UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
  "UTF-16 without a mark": Buffer.from(CLEAN, "utf16le"),
  "big-endian UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16(),
  "Windows-1252": Buffer.from(CLEAN, "latin1"),
  "decomposed accents": CLEAN.normalize("NFD"),
  "CRLF": CLEAN.replaceAll("\n", "\r\n"),
  "CR": CLEAN.replaceAll("\n", "\r"),
  "tabs": CLEAN.replaceAll(",", "\t"),
  "spaces": CLEAN.replaceAll(",", "   "),
  "semicolons and decimal commas": `sep=;\n${CLEAN.replaceAll(",", ";").replaceAll(".", ",").replace("1234", "1.234")}`,
  "quoted decimal commas": CLEAN.replace(/(\d+)\.(\d+)/g, '"$1,$2"'),
  "padding and quotes": CLEAN.replace(/[^,\n]+/g, ' "$&"\u00A0'),
  "letter case": CLEAN.replace(HEADER, HEADER.toUpperCase()).replace("search,low,0.25", "SEARCH,Low,0.25"),
  "blank rows": CLEAN.replaceAll("\n", ",,\n\n,,,,\n"),
  "a title": `Robot's model, "version 2\n\nstate and reward by action\n${CLEAN}`,
  "comments and a total": `# ${CLEAN}# the end\nTotal,,,3,1234\n`,
  "a Markdown fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
  "fractions and percentages": CLEAN.replace("0.75", "3/4").replace("0.25", "25 %").replace("-3", "−6 / 2"),
  "an index column": CLEAN.trim().split("\n").map((row, i) => `${i || ""},${row}`).join("\n"),
  "other headings": CLEAN.replace(HEADER, "From State,A,s',Prob.,Reward (€)\n"),
  "costs": CLEAN.replace("reward", "cost").replace("2.5", "-2.5").replace("1234", "-1234").replace("-3", "3"),
  "repeated rows": CLEAN.replace("low,search,low,1,-3", "low,search,low,0.5,-3\nlow,search,low,.5,-3"),
};

Deno.test("a list reads the same however it was saved", async () => {
  for (const [name, content] of Object.entries(SAVED_AS)) await assertSameModel(content, ROBOT, name);
});

Deno.test("random lists survive any order of rows and columns, delimiter and first number", async () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = randomStream(seed);
    const states = 1 + random.below(12);
    const actions = 1 + random.below(3);
    const rows = [];
    for (let pair = 0; pair < states * actions; pair++) {
      if (pair >= actions && pair % actions > 0 && random.next() < 0.3) continue;
      const chance = random.below(9) / 8;
      const reward = (random.below(4001) - 2000) / 16;
      for (const p of [chance, 1 - chance]) {
        rows.push([Math.floor(pair / actions), pair % actions, random.below(states), p, reward]);
      }
    }
    const shuffled = Array.from(permutation(rows.length, random), (i) => rows[i]);
    const outcomes = (s, a, add) => shuffled.forEach((row) => row[0] === s && row[1] === a && add(...row.slice(2)));
    const first = seed % 2;
    const delimiter = ",;\t|"[random.below(4)];
    const columns = [...permutation(5, random)];
    const cell = (value, column) =>
      String(column < 3 ? value + first : value).replace(".", delimiter === ";" ? "," : ".");
    const header = ["idstatefrom", "idaction", "idstateto", "probability", "reward"];
    const text = [header, ...shuffled.map((row) => row.map(cell))].map((row) =>
      columns.map((c) => row[c]).join(delimiter)
    );
    const { stateNames, actionNames: _, ...mdp } = (await read(text.join("\n"))).mdp;
    assertEquals(mdp, { ...buildMdp({ states, actions, outcomes }) }, `seed ${seed}`);
    assertEquals(stateNames?.[0], first ? "1" : undefined);
  }
});

Deno.test("numbered states go by value, whatever their gaps or spelling", async () => {
  const { mdp } = await read(`${HEADER}100,0,9.0,1,0\n9,0,2.000e+01,1,0\n20,0,100,1,0`);
  assertEquals([mdp.stateNames, [...mdp.next]], [["9", "20", "100"], [1, 2, 0]]);
});

Deno.test("rounded probabilities are rescaled with a notice, and wrong ones refused", async () => {
  const list = (...chances) => HEADER + chances.map((chance, k) => `0,0,0,${chance},${k}`).join("\n");
  for (const chances of [[0.33, 0.33, 0.33], [0.333333, 0.333333, 0.333333], Array(6).fill(0.167), [0.13, 0.88]]) {
    const { mdp, notices } = await read(list(...chances));
    assertAlmostEquals(mdp.probability[0], chances[0] / chances.reduce((a, b) => a + b), 1e-15);
    assertStringIncludes(notices[0], "rescaled");
  }
  assertEquals((await read(list("1/3", "1/3", "⅓"))).notices, []);
  for (const chances of [[0.3, 0.3, 0.3], [0.99], [0.5, 0.48], [0.333, 0.333, 0.323], [0.9, 0.9]]) {
    await assertRefused(list(...chances), "line 2: probabilities of state 0, action 0 sum to");
  }
});

Deno.test("done belongs to the transition, and a state without rows ends the episode", async () => {
  const { mdp, notices } = await read("s,a,s2,p,r,done,note\nx,go,x,0.5,1,TRUE\nx,go,goal,0.5,2,0");
  assertEquals([mdp.stateNames, [...mdp.next]], [["x", "goal"], [-1, 1, -1]]);
  assertEquals(notices, ["these columns are not used: note", "a state without rows of its own ends the episode: goal"]);
});

Deno.test("names that differ in case stay apart when the model needs them to", async () => {
  assertEquals((await read(`${HEADER}a,go,A,1,0\nA,go,a,1,1`)).mdp.stateNames, ["a", "A"]);
  assertEquals((await read(`${HEADER}a,go,A,1,0`)).mdp.stateNames, ["a"]);
  assertEquals((await read(`${HEADER}a,go,A,1,0`, { matchCase: true })).mdp.stateNames, ["a", "A"]);
});

Deno.test("1,234 is read as the rest of the file shows, or refused if it does not", async () => {
  const list = (chance, reward) => `s;a;s2;p;r\n0;0;0;${chance};${reward}`;
  const rewardOf = async (text, options) => (await read(text, options)).mdp.reward[0];
  assertEquals(await rewardOf(list("1,0", "1,234")), 1.234);
  assertEquals(await rewardOf(list("1,000", "1.234")), 1234);
  assertEquals(await rewardOf(list("1.0", "1,234")), 1234);
  assertEquals(await rewardOf(`${HEADER}0,0,0,1,1.234`), 1.234);
  assertEquals(await rewardOf(list("1", "1,234"), { decimal: "comma" }), 1.234);
  await assertRefused(list("1", "1,234"), "line 2: 1,234 may be 1234 or 1.234; set the option decimal");
});

Deno.test("another code page can be named", async () => {
  const bytes = Buffer.from(`${HEADER}\xe4\xe0,0,\xe4\xe0,1,0`, "latin1");
  assertStringIncludes((await read(bytes)).notices[0], "read as Windows-1252");
  assertEquals((await read(bytes, { encoding: "windows-1251" })).mdp.stateNames, ["да"]);
  await assertRefused(bytes, 'the encoding "klingon" is not supported', { encoding: "klingon" });
});

Deno.test("an error names the file, the line and the cause", async () => {
  const cases = [
    [`Title\n\n${HEADER}\n0,0,0,high,1`, 'Cannot read f, line 5: the probability is "high"'],
    [`${HEADER}"two\nlines",0,0,1,1\n0,0,0,1,NaN`, "line 4: state 0 has no action, as each reward is missing"],
    [`${HEADER}0,0,0,-0.5,1`, "line 2: the probability is"],
    [`${HEADER}0,0,0,1,`, "line 2: the reward is empty"],
    [`${HEADER}0,0,0,1,1/0`, "line 2: the reward is"],
    [`${HEADER}0,0,0,03-Jan,1`, "a spreadsheet may have turned a fraction into a date"],
    [`${HEADER}0,0,0,0,5,1`, "line 2: the row has 6 cells, expected 5"],
    [`${HEADER}0,,0,1,1`, 'line 2: the cell under "action" is empty'],
    [`${HEADER}"0,0,0,1,1\n`, "line 2: a quoted cell is not closed"],
    ["state,action,next,prob,rewrad\n", "line 1: the header has no column reward"],
    ["state,action,next,p,prob,reward\n", 'the columns "p" and "prob" mean the same'],
    ["0,0,0,1,1\n", "it has no header"],
    [HEADER, "there are no transitions"],
    [`${HEADER}0,0,0,0,1`, "it has no transition with a probability above 0"],
    [" \n", "it is empty"],
    [Buffer.concat([Buffer.from(CLEAN), Buffer.of(0xe9)]), "line 6: it is not valid utf-8"],
    [`${HEADER}\x1b[2J,0,0,0.5,1`, "state \uFFFD[2J"],
  ];
  for (const [content, part] of cases) await assertRefused(content, part);
});

Deno.test("a list with too many pairs is refused before they are allocated", async () => {
  const rows = Array.from({ length: 9000 }, (_, s) => `${s},${s},0,1,0`);
  await assertRefused(HEADER + rows.join("\n"), "9000 states and 9000 actions make more than the limit");
});

Deno.test("a ring of a million states loads and solves", async () => {
  const states = 1e6;
  const rows = Array.from({ length: states }, (_, s) => `${s},0,${(s + 1) % states},1,${s ? 0 : 1}`);
  const { values } = solve((await read(HEADER + rows.join("\n"))).mdp, { gamma: 0.9 });
  assertEquals(values.length, states);
  assertAlmostEquals(values[states - 10], 0.9 ** 10, 1e-14);
});
