// Examples from Sutton and Barto, Reinforcement Learning, 2nd edition, and others with known answers. The expected
// figures were computed independently of this project.
import { assertAlmostEquals } from "@std/assert";
import * as pasa from "../../mod.ts";
import { assertClose } from "../helpers/close.ts";
import { matrixOf } from "../helpers/features.ts";

const { basisFromMatrix, buildMdp } = pasa;

const undiscounted = (mdp) => pasa.evaluate(mdp, pasa.randomPolicy(mdp), { gamma: 1 });

Deno.test("the 1000-state walk (Example 9.1): best fits and TD(0)'s limits", () => {
  const exact = undiscounted(buildMdp({
    states: 1000,
    actions: 1,
    initial: 499,
    outcomes(s, _, add) {
      for (let next = s - 100; next <= s + 100; next++) {
        if (next < 0 || next > 999) add("end", 1 / 200, Math.sign(next));
        else if (next !== s) add(next, 1 / 200);
      }
    },
  }));
  assertAlmostEquals(exact.stationary[499], 0.0136923483, 1e-10);
  assertAlmostEquals(exact.stationary[0], 0.000147134493, 1e-12);
  assertAlmostEquals(exact.values[0], -0.92196046, 1e-8);
  const error = (estimate) => Math.sqrt(exact.score(estimate).mse);
  for (const [tiles, least, atLimit] of [[5, 0.104947, 0.233465], [10, 0.054377, 0.116735], [20, 0.027323, 0.048234]]) {
    const groups = { kind: "tile-coding", tilings: 1, tiles };
    assertClose([error(exact.project(groups)), error(exact.limit(groups))], [least, atLimit], 1e-6);
  }
  // The book counts states from 1.
  const space = { low: [-1], high: [999] };
  for (const [order, least] of [[5, 0.007825], [10, 0.002789], [20, 0.000743]]) {
    assertAlmostEquals(error(exact.project(pasa.fourierBasis({ space, order }))), least, 1e-6);
  }
});

Deno.test("Boyan's chain: hat features have the weights −24, −16, −8 and 0 for every λ", () => {
  const exact = undiscounted(buildMdp({
    states: 13,
    actions: 1,
    initial: 12,
    outcomes(s, _, add) {
      if (s >= 2) [1, 2].forEach((down) => add(s - down, 0.5, -3));
      else add(s === 1 ? 0 : "end", 1, -2 * s);
    },
  }));
  const hats = basisFromMatrix(matrixOf(13, 4, (s, k) => Math.max(0, 1 - Math.abs(s - 4 * k) / 4)));
  for (const lambda of [0, 0.4, 1]) {
    const limit = exact.limit(hats, { lambda });
    assertClose([12, 8, 4, 0].map((s) => limit[s]), [-24, -16, -8, 0], 1e-9);
  }
});

Deno.test("A-presplit (Example 11.3): TD gives 1/2, 1 and 0, where the Bellman error is not least", () => {
  const exact = undiscounted(buildMdp({
    states: 4,
    actions: 1,
    initial: [0.5, 0.5, 0, 0],
    outcomes: (s, _, add) => s < 2 ? add(s + 2, 1) : add("end", 1, 3 - s),
  }));
  const basis = basisFromMatrix([[1, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]);
  assertClose(exact.limit(basis), [0.5, 0.5, 1, 0], 1e-12);
  const [td, residual] = [exact.limit(basis), [0.5, 0.5, 0.75, 0.25]].map((each) => exact.score(each, { basis }));
  assertClose([td.bellman, residual.bellman, td.projected, residual.projected], [1 / 8, 1 / 16, 0, 1 / 32], 1e-12);
});

Deno.test("access control (Example 10.2): the best average reward, with and without exploration", () => {
  const choose = (n, k) => k === 0 ? 1 : choose(n - 1, k - 1) * n / k;
  const mdp = buildMdp({
    states: 44,
    actions: 2,
    outcomes(s, accepts, add) {
      const serves = accepts === 1 && s >> 2 < 10;
      const busy = (s >> 2) + serves;
      for (let freed = 0; freed <= busy; freed++) {
        const chance = choose(busy, freed) * 0.06 ** freed * 0.94 ** (busy - freed);
        for (let kind = 0; kind < 4; kind++) add(4 * (busy - freed) + kind, chance / 4, serves ? 2 ** (s % 4) : 0);
      }
    },
  });
  assertClose([0, 0.1].map((epsilon) => pasa.bestAverageReward(mdp, { epsilon })), [2.747642, 2.646894], 1e-6);
});

Deno.test("Lagoudakis and Parr's chain of 50 states: the optimal values", () => {
  const mdp = buildMdp({
    states: 50,
    actions: 2,
    outcomes(s, right, add) {
      for (const [way, chance] of [[2 * right - 1, 0.9], [1 - 2 * right, 0.1]]) {
        add(Math.min(49, Math.max(0, s + way)), chance, +(s === 9 || s === 40));
      }
    },
  });
  const { values } = pasa.solve(mdp, { gamma: 0.8 });
  assertClose([0, 9, 24].map((s) => values[s]), [0.243151, 2.588377, 0.049533], 1e-6);
});
