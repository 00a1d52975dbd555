/** Exact answers for 500 sparse features on 10^5 states, against the plain evaluation of the same policy. */
import { evaluate, garnet, randomPolicy, tileCoding } from "../../mod.ts";
import { type Benchmark, cpuSeconds } from "./measure.ts";

/** Seconds are the aim, and Q and ψ take about half a second. */
const MOST_TIMES = 20;

export function featureBenchmarks(): Benchmark[] {
  const mdp = garnet({ states: 1e5, branching: 3 });
  const exact = evaluate(mdp, randomPolicy(mdp, { epsilon: 0.1 }), { gamma: 0.99 });
  const basis = tileCoding({ space: mdp, tilings: 8, tiles: 62 });
  const plain = cpuSeconds(() => [exact.q, exact.stationary]);
  const works: Record<string, () => unknown> = {
    "The best fit": () => exact.project(basis),
    "The limit for λ = 0": () => exact.limit(basis),
    "The limit for λ = 0.9": () => exact.limit(basis, { lambda: 0.9 }),
    "The projected Bellman error": () => exact.score(exact.q, { basis }),
  };
  return Object.entries(works).map(([name, work]) => {
    const seconds = cpuSeconds(work);
    return {
      work: `${name}, with ${basis.size} tiles on GARNET S=10^5, against Q and ψ`,
      measured: `${(seconds / plain).toFixed(1)}× (${seconds.toFixed(2)} s and ${plain.toFixed(2)} s)`,
      target: `at most ${MOST_TIMES}×`,
      met: seconds <= MOST_TIMES * plain,
    };
  });
}
