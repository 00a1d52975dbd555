import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { experimentOf } from "../../lib/experiment/results/experiment.ts";
import { viewsOf } from "../../mod.ts";

/** An experiment in which every trial of two agents has these errors. */
function withErrors(mse: number[], count: number, failures = []) {
  const agents = ["pasa", "fixed"];
  const trials = agents.filter((agent) => !failures.some((failure) => failure.agent === agent)).flatMap((agent) =>
    Array.from({ length: count }, (_, trial) => ({ point: {}, agent, trial, steps: 100, curve: mse, scores: { mse } }))
  );
  const spec = { seed: 1, agents: agents.map((label) => ({ label })), record: { scores: true } };
  return experimentOf({ spec, trials, failures, notices: [] });
}

async function curvesOf(experiment) {
  const curves = (await viewsOf(experiment)).at(-1);
  return { caption: Deno.inspect(curves), svg: await curves.toSvg?.() };
}

Deno.test("Few trials are drawn one by one, and ten get a band", async () => {
  const few = await curvesOf(withErrors([3, 2, 1], 9));
  assertEquals(few.svg.match(/stroke-width="0.75"/g).length, 18);
  assert(few.caption.includes("single trials") && !few.caption.includes("95%"));
  const many = await curvesOf(withErrors([3, 2, 1], 10));
  assert(!many.svg.includes('stroke-width="0.75"'));
  assertStringIncludes(many.caption, "95%");
  assertStringIncludes((await curvesOf(withErrors([3, 2, 1], 1))).caption, "one trial");
});

Deno.test("Curves that coincide take turns on top", async () => {
  const { svg } = await curvesOf(withErrors([3, 2, 1], 1));
  assertEquals(svg.match(/stroke-dasharray="6 6"/g).length, 2);
  assertEquals(svg.match(/stroke-dashoffset="6"/g).length, 1);
});

Deno.test("One recorded point shows as a ring for each agent, even where they are equal", async () => {
  const { svg } = await curvesOf(withErrors([2], 1));
  assertEquals([...svg.matchAll(/<circle [^>]*\br="(\d+)"/g)].map(([, radius]) => radius), ["4", "6"]);
});

Deno.test("An error of zero lies on an axis from 0 to 1", async () => {
  assertStringIncludes((await curvesOf(withErrors([0, 0], 1))).svg, ">1.0<");
});

Deno.test("Without a finite mean, a table says why there is no figure", async () => {
  assertStringIncludes((await curvesOf(withErrors([NaN, NaN], 2))).caption, "No figure");
});

Deno.test("An agent whose trials all failed is left out of the curves", async () => {
  const { svg } = await curvesOf(withErrors([2, 1], 1, [{ point: {}, agent: "fixed", trial: 0, message: "Broken" }]));
  assert(svg.includes("SARSA-P") && !svg.includes("SARSA-F"));
});
