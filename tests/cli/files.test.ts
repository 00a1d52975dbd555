import { assertEquals, assertFalse, assertMatch, assertStringIncludes } from "@std/assert";
import { filesRead } from "../../lib/cli/mdp-file.ts";
import { assertClose } from "../exact/reference.ts";
import { inTempDir, pasa, pasaJson } from "../helpers/pasa.ts";

const MACHINE = `State;Action;Next state;Probability;Reward
good;run;good;0,5;2
good;run;worn;0,5;2
worn;run;worn;1;0
worn;repair;good;1;-1
`;

const withMachine = (use) =>
  inTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/machine.csv`, MACHINE);
    await use({ cwd });
  });

Deno.test("solve prints the optimal values and policy, which evaluate takes back", () =>
  withMachine(async (here) => {
    const solved = await pasaJson(["solve", "machine.csv", "--gamma", 0.5], here);
    assertClose(solved.values, [2.8, 0.4], 1e-14);
    assertEquals([solved.policy, solved.stateNames, solved.actionNames], [[0, 1], ["good", "worn"], ["run", "repair"]]);
    await Deno.writeTextFile(`${here.cwd}/best.json`, JSON.stringify(solved));
    const { q, stationary } = await pasaJson(
      ["evaluate", "machine.csv", "--gamma", 0.5, "--policy", "best.json"],
      here,
    );
    assertClose(q.flat(), [2.8, null, 0.2, 0.4], 1e-14);
    assertClose(stationary, [2 / 3, 1 / 3], 1e-15);
  }));

Deno.test("the text of each command uses the file's names", () =>
  withMachine(async (here) => {
    assertStringIncludes((await pasa(["solve", "machine.csv", "--gamma", 0.5], here)).stdout, "worn     0.4  repair");
    assertStringIncludes(
      (await pasa(["evaluate", "machine.csv", "--initial", "worn"], here)).stdout,
      "good             0.5",
    );
    assertStringIncludes((await pasa(["advise", "machine.csv"], here)).stdout, "90% of its time in 2 of the 2 states");
  }));

Deno.test("a mistake exits 2 with one message and no stack", () =>
  withMachine(async (here) => {
    await Deno.writeTextFile(`${here.cwd}/short.json`, '["run"]');
    const cases = [
      [["solve", "none.csv"], "Cannot read none.csv: there is no such file"],
      [["solve", "machine.csv", "--gamma", 1.5], "gamma is 1.5"],
      [["advise", "machine.csv", "--policy", "best"], "expected uniform, optimal, random or a .json file"],
      [
        ["evaluate", "machine.csv", "--policy", "short.json"],
        "Cannot read short.json: the list of actions has 1 entries",
      ],
    ];
    for (const [args, part] of cases) {
      const { code, stdout, stderr } = await pasa([...args, "--json"], here);
      assertEquals([code, stdout], [2, ""]);
      assertStringIncludes(stderr, part);
      assertFalse(stderr.includes("    at "));
    }
  }));

Deno.test("terminal states and a reward file reach solve, and a spec finds the file beside itself", () =>
  inTempDir(async (cwd) => {
    await Deno.mkdir(`${cwd}/in`);
    await Deno.writeTextFile(`${cwd}/in/ring.csv`, "from,to,p\n1,2,1\n2,3,1\n3,4,1\n4,1,1\n");
    await Deno.writeTextFile(`${cwd}/in/pay.csv`, "state,reward\n1,2\n2,4\n3,0\n4,0\n");
    const flags = ["--reward-file", "in/pay.csv", "--terminal", "3,4"];
    assertEquals((await pasaJson(["solve", "in/ring.csv", "--gamma", 0.5, ...flags], { cwd })).values, [4, 4, 0, 0]);
    const environment = { kind: "file", path: "ring.csv", rewardFile: "pay.csv", terminal: [3] };
    await Deno.writeTextFile(`${cwd}/in/spec.json`, JSON.stringify({ environment, agents: ["tabular"] }));
    for (const source of [["--spec", "in/spec.json"], ["--env", "in/ring.csv", "--agent", "tabular", ...flags]]) {
      const { stdout } = await pasa(["run", ...source, "--steps", 1000, "--trials", 1, "--workers", 1], { cwd });
      assertMatch(stdout, /tabular +1 +6\b/);
    }
  }));

Deno.test("the files that reading may touch are listed", () => {
  const files = filesRead("m.P.json", { rewardFile: "r.csv", initial: "start.json" });
  assertEquals(files, ["m.P.json", "r.csv", "start.json", "m.initial.json"]);
  assertEquals(filesRead("m.csv", { initial: "home" }), ["m.csv"]);
});
