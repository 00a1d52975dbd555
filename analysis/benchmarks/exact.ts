/** The exact solvers against plain sweeps, against each other, and at ten times the states. */
import { garnet } from "../../lib/environments/mod.ts";
import { evaluate } from "../../lib/exact/mod.ts";
import { type Mdp, type Policy, randomPolicy } from "../../lib/mdp/mod.ts";
import { type Benchmark, cpuSeconds, inOwnProcess, median, peakMemory } from "./measure.ts";

const GAMMA = 0.98;
const RESIDUAL = 1e-10;

/** V ← r + γPV on a GARNET problem, until the change is `RESIDUAL` times the largest reward. */
function plainSweeps({ states, actions, next, reward }: Mdp, { probability }: Policy, most = Infinity): number {
  let values = new Float64Array(states);
  let stepped = new Float64Array(states);
  let sweeps = 0;
  for (let change = Infinity; change > RESIDUAL * states && sweeps < most; sweeps++) {
    change = 0;
    for (let s = 0, pair = 0; s < states; s++) {
      let value = 0;
      for (let a = 0; a < actions; a++, pair++) {
        value += probability[pair] * (reward[pair] + GAMMA * values[next[pair]]);
      }
      stepped[s] = value;
      if (Math.abs(value - values[s]) > change) change = Math.abs(value - values[s]);
    }
    [values, stepped] = [stepped, values];
  }
  return sweeps;
}

function seconds(property: "q" | "stationary", states: number, epsilon: number, runs: number): number {
  return median((seed) => {
    const mdp = garnet({ states, seed });
    const exact = evaluate(mdp, randomPolicy(mdp, { epsilon, seed }), { gamma: GAMMA });
    return cpuSeconds(() => exact[property]);
  }, runs);
}

/** Solves for Q in a process of its own, since peak memory is counted by process. */
function peakBytes(states: number): number {
  return inOwnProcess("run", "-A", import.meta.url, "--peak", String(states));
}

function printPeak(states: number): void {
  const mdp = garnet({ states });
  evaluate(mdp, randomPolicy(mdp), { gamma: GAMMA }).q;
  console.log(peakMemory());
}

/** How much slower one plain sweep gets from 10^5 to 10^6 states: what the caches alone do to random access. */
function sweepGrowth(): number {
  const [small, large] = [1e5, 1e6].map((states) => {
    const mdp = garnet({ states });
    const policy = randomPolicy(mdp);
    return median(() => cpuSeconds(() => plainSweeps(mdp, policy, 20)), 3);
  });
  return large / small;
}

function againstSweeps(): Benchmark {
  const mdp = garnet({ states: 1e6 });
  const policy = randomPolicy(mdp);
  const exact = evaluate(mdp, policy, { gamma: GAMMA });
  let sweeps = 0;
  const own = cpuSeconds(() => exact.q);
  const plain = cpuSeconds(() => {
    sweeps = plainSweeps(mdp, policy);
  });
  const residual = exact.residual / mdp.states;
  return {
    work: "Q on GARNET, S=10^6, ε=0.01, against plain sweeps",
    measured: `${(plain / own).toFixed(1)}× (${own.toFixed(2)} s at residual ${residual.toExponential(0)}; ` +
      `${sweeps} sweeps take ${plain.toFixed(1)} s)`,
    target: "at least 5× at residual 1e-10",
    met: plain >= 5 * own && residual <= RESIDUAL,
  };
}

/** Measures the exact solvers. */
export function exactBenchmarks(): Benchmark[] {
  const [q, stationary] = (["q", "stationary"] as const).map((property) => seconds(property, 1e5, 0.001, 7));
  const [smallTime, largeTime] = [seconds("q", 1e5, 0.01, 7), seconds("q", 1e6, 0.01, 3)];
  const [smallPeak, largePeak] = [peakBytes(1e5), peakBytes(1e6)];
  const milliseconds = (time: number): string => `${(1000 * time).toFixed(0)} ms`;
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`;
  return [againstSweeps(), {
    work: "Q on GARNET, S=10^6: peak memory, model included",
    measured: megabytes(largePeak),
    target: "under 1 GB",
    met: largePeak < 1e9,
  }, {
    work: "ψ on GARNET, S=10^5, ε=0.001, against Q",
    measured: `${(stationary / q).toFixed(1)}× (${milliseconds(stationary)} and ${milliseconds(q)})`,
    target: "at most 10×",
    met: stationary <= 10 * q,
  }, {
    work: "Q at ten times the states, 10^5 to 10^6: time",
    measured: `${(largeTime / smallTime).toFixed(1)}× (${milliseconds(smallTime)} to ${milliseconds(largeTime)}; ` +
      `a plain sweep ${sweepGrowth().toFixed(1)}×)`,
    target: "at most 10×",
    met: largeTime <= 10 * smallTime,
  }, {
    work: "Q at ten times the states, 10^5 to 10^6: peak memory",
    measured: `${(largePeak / smallPeak).toFixed(1)}× (${megabytes(smallPeak)} to ${megabytes(largePeak)})`,
    target: "at most 10×",
    met: largePeak <= 10 * smallPeak,
  }];
}

if (import.meta.main) {
  if (Deno.args[0] === "--peak") printPeak(Number(Deno.args[1]));
  else console.table(exactBenchmarks());
}
