// Files and answers made with Gymnasium, pymdptoolbox and NumPy. They are not part of the project.
import { existsSync } from "node:fs";
import { evaluate, solve } from "../../lib/exact/mod.ts";
import { readMdp } from "../../lib/formats/mod.ts";
import { randomPolicy } from "../../lib/mdp/mod.ts";
import { assertClose } from "../exact/reference.ts";

const DATA = new URL("../../../shared/data/", import.meta.url);
const ignore = !existsSync(DATA);

Deno.test("FrozenLake, CliffWalking and Taxi have the values that NumPy found", { ignore }, async () => {
  const { envs } = JSON.parse(await Deno.readTextFile(new URL("answers.json", DATA)));
  for (const name of ["frozenlake4x4", "frozenlake8x8", "cliffwalking", "taxi"]) {
    const mdp = await readMdp(new URL(`${name}.P.json`, DATA), { onNotice() {} });
    for (const gamma of [0.9, 0.99]) {
      const { VStar, QUniform, startVStar } = envs[name][gamma];
      const { values } = solve(mdp, { gamma });
      assertClose(values, VStar, 1e-10, name);
      assertClose([values.reduce((sum, value, s) => sum + value * mdp.initial[s], 0)], [startVStar], 1e-10, name);
      assertClose(evaluate(mdp, randomPolicy(mdp, { epsilon: 1 }), { gamma }).q, QUniform.flat(), 1e-9, name);
    }
  }
});

Deno.test("the forest has pymdptoolbox's values in each of its files", { ignore }, async () => {
  for (const name of ["forest.json", "forest.npz", "forest.compressed.npz"]) {
    assertClose(solve(await readMdp(new URL(name, DATA)), { gamma: 0.9 }).values, [26.244, 29.484, 33.484], 1e-12);
  }
});
