import { assertFalse, assertStringIncludes } from "@std/assert";
import "../../lib/display/mod.ts";
import { evaluate, solve } from "../../lib/exact/mod.ts";
import { advise } from "../../lib/learning/mod.ts";
import { buildMdp, randomPolicy } from "../../lib/mdp/mod.ts";
import { DISPLAY } from "../../lib/support/showable.ts";

const mdp = buildMdp({
  states: 3,
  actions: 2,
  stateNames: ["<b>one</b>", "two", "three"],
  actionNames: ["stay", "move"],
  outcomes: (s, a, add) => add(a && s === 2 ? "end" : s + a, 1, a * s),
});

Deno.test("models, policies and exact results show as tables and plots, with names as text", async () => {
  const policy = randomPolicy(mdp, { epsilon: 1 });
  const exact = evaluate(mdp, policy, { gamma: 0.5 });
  const cases = [
    [mdp, ["end and restart", "(end)", "&lt;b&gt;one"]],
    [policy, ["Action 1", "0.5"]],
    [exact, ["Long-run reward per step", "0.3333", "<img"]],
    [exact.score(exact.q), ["Bellman error"]],
    [solve(mdp, { gamma: 0.5 }), ["Best action", "move"]],
    [advise(mdp), ["Will PASA help?", "<img"]],
  ];
  for (const [value, parts] of cases) {
    const html = (await value[DISPLAY]())["text/html"];
    for (const part of parts) assertStringIncludes(html, part);
    assertFalse(html.includes("<b>one") || html.includes("NaN<"));
  }
});
