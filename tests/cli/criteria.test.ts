import { assertEquals, assertStringIncludes } from "@std/assert";
import { assertClose } from "../exact/reference.ts";
import { inTempDir, pasa, pasaJson } from "../helpers/pasa.ts";

// Walking from far costs 2 in all; a jump costs 1.5 and lands half of the time.
const ROUTE = `state,action,next_state,probability,cost
far,walk,=near,1,1
far,jump,home,0.5,1.5
far,jump,far,0.5,1.5
=near,walk,home,1,1
home,walk,home,1,0
`;
const P = [[[1, 0], [0, 1]], [[0, 1], [1, 0]]];
const R = [[1, 0], [3, 0]];

const withFiles = (use) =>
  inTempDir((cwd) => {
    Deno.writeTextFileSync(`${cwd}/route.csv`, ROUTE);
    for (const [name, keys] of Object.entries({ plain: {}, stated: { discount: 0.5, horizon: 2 } })) {
      Deno.writeTextFileSync(`${cwd}/${name}.json`, JSON.stringify({ P, R, layout: "mdptoolbox", ...keys }));
    }
    return use({ cwd }, (name) => Deno.readTextFileSync(`${cwd}/${name}`));
  });

Deno.test("a command takes its criterion from the flags, then the file, then the default", () =>
  withFiles(async (here) => {
    const cases = [
      [["plain.json"], [147, 150]],
      [["plain.json", "--horizon", 3], [6, 9]],
      [["stated.json"], [1.5, 4.5]],
      [["stated.json", "--gamma", 1], [3, 6]],
      [["stated.json", "--endless"], [3, 6]],
    ];
    await Promise.all(cases.map(async ([args, values]) => {
      assertClose((await pasaJson(["solve", ...args], here)).values, values, 1e-11);
    }));
    // Staying pays 1 or 3 at each step.
    Deno.writeTextFileSync(`${here.cwd}/stay.json`, "[0, 0]");
    assertEquals((await pasaJson(["evaluate", "stated.json", "--policy", "stay.json"], here)).values, [1.5, 4.5]);
    const { gain, policy } = await pasaJson(["solve", "stated.json", "--average"], here);
    assertEquals([gain, policy], [3, [1, 0]]);
  }));

Deno.test("a saved table is safe in a spreadsheet, and evaluate takes it back as a policy", () =>
  withFiles(async (here, read) => {
    const printed = await pasaJson(["solve", "route.csv", "--gamma", 1, "--out", "p.csv", "--out", "p.json"], here);
    assertEquals(read("p.csv"), `state,action,value\nfar,walk,-2\n"'=near",walk,-1\nhome,walk,0\n`);
    assertEquals(JSON.parse(read("p.json")), printed);
    await pasa(["evaluate", "route.csv", "--gamma", 1, "--policy", "p.csv", "--out", "v.tsv"], here);
    assertEquals(read("v.tsv").split("\n").slice(0, 2), [
      "state\tvalue\tstationary\tq walk\tq jump",
      "far\t-2\t0\t-2\t-2.5",
    ]);
  }));

Deno.test("solve and evaluate overwrite neither the model, the rewards nor the policy", () =>
  withFiles(async (here, read) => {
    const cases = [
      ["solve", "route.csv"],
      ["solve", "plain.json", "--reward-file", "route.csv"],
      ["evaluate", "plain.json", "--policy", "./route.csv"],
    ];
    for (
      const { code, stderr } of await Promise.all(cases.map((args) => pasa([...args, "--out", "route.csv"], here)))
    ) {
      assertEquals(code, 2);
      assertStringIncludes(stderr, "would overwrite the input");
    }
    assertEquals(read("route.csv"), ROUTE);
  }));

Deno.test("evaluate prints the values even if the stationary distribution is out of reach", () =>
  inTempDir(async (cwd) => {
    // Two wells, each left only by two steps of chance 1e-200.
    const rows = [["a", "b"], ["b", "a"]].map(([well, other]) =>
      `${well},${well},1,1\n${well},${well}1,1e-200,1\n${well}1,${well},1,1\n${well}1,${other},1e-200,1\n`
    );
    Deno.writeTextFileSync(`${cwd}/wells.csv`, `from,to,probability,reward\n${rows.join("")}`);
    const { code, stdout, stderr } = await pasa(["evaluate", "wells.csv", "--gamma", 0.5, "--json"], { cwd });
    const { values, stationary } = JSON.parse(stdout);
    assertEquals([code, values, stationary], [0, [2, 2, 2, 2], null]);
    assertStringIncludes(stderr, "too small to compare");
  }));

Deno.test("a free loop beside an exit, and a penalty that the policy pays, are pointed out", () =>
  inTempDir(async (cwd) => {
    const rows = "a,wait,a,1,0\na,leave,out,1,-5\na,cheat,out,1,-1e12\n";
    Deno.writeTextFileSync(`${cwd}/m.csv`, `state,action,next_state,probability,reward\n${rows}`);
    const said = async (...args) => (await pasa([...args, "m.csv", "--gamma", 1], { cwd })).stderr;
    const [best, uniform] = await Promise.all([said("solve"), said("evaluate")]);
    assertStringIncludes(best, 'once it reaches state "a"');
    const parts = ["never finishes", "action cheat pays -1e+12"];
    assertEquals(parts.map((part) => [best.includes(part), uniform.includes(part)]), [[true, false], [false, true]]);
  }));

Deno.test("at a file's γ of 1, run reports the total of an episode, and its spec records that γ", () =>
  inTempDir(async (cwd) => {
    const line = { a: { go: [[1, "b", -1]] }, b: { go: [[1, "a", -4, true]] } };
    Deno.writeTextFileSync(`${cwd}/m.json`, JSON.stringify({ P: line, gamma: 1 }));
    const args = ["run", "--env", "m.json", "--agent", "tabular", "--steps", 100, "--trials", 1];
    const { spec, summary } = await pasaJson(args, { cwd });
    assertEquals([spec.learner.gamma, summary[0].mean], [1, -5]);
  }));
