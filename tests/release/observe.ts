// What a program can see of a checkout. record.ts stores it for a release, and release.test.ts holds main to it.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const COMMANDS = "run solve evaluate advise paper submit status work report reproduce notebook".split(" ");
const AGENTS = ["pasa", "fixed", "tabular", "pasa-plus", "pasa-merged", "count-split", "error-split"];

export const load = (root) => import(pathToFileURL(join(root, "mod.ts")).href);

async function deno(root, ...args) {
  const output = await new Deno.Command(Deno.execPath(), { args, cwd: root, env: { NO_COLOR: "1" } }).output();
  if (!output.success) throw new Error(new TextDecoder().decode(output.stderr));
  return new TextDecoder().decode(output.stdout);
}

const cli = (root, ...args) => deno(root, "run", "-A", "lib/cli/main.ts", ...args);

/** A digest of every bit of `data`, whatever the order of its keys. */
function bitsOf(data) {
  const text = JSON.stringify(data, (_, value) => {
    if (ArrayBuffer.isView(value)) return Array.from(value);
    if (typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0))) return Deno.inspect(value);
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.keys(value).sort().map((name) => [name, value[name]]));
  });
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** By exported name: the members that it has, inherited ones included. */
export async function names(root) {
  const [{ symbols }] = Object.values(JSON.parse(await deno(root, "doc", "--json", "mod.ts")).nodes);
  const definitions = new Map(symbols.map(({ name, declarations }) => [name, declarations[0].def]));
  const membersOf = ({ properties = [], methods = [], extends: parents = [] } = {}) => [
    ...[...properties, ...methods].map(({ name }) => name),
    ...parents.flatMap(({ repr }) => membersOf(definitions.get(repr))),
  ];
  const { exports, tasks } = JSON.parse(Deno.readTextFileSync(join(root, "deno.json")));
  return {
    ...Object.fromEntries([...definitions].map(([name, definition]) => [name, membersOf(definition)])),
    "at run time": Object.keys(await load(root)),
    "entry points": Object.keys(exports),
    "tasks": Object.keys(tasks),
  };
}

/** By command: its flags. */
export async function flags(root) {
  const helps = await Promise.all(COMMANDS.map((command) => cli(root, command, "--help")));
  return Object.fromEntries(COMMANDS.map((command, i) => [command, helps[i].match(/(?<=^ {2})--[a-z-]+/gm)]));
}

const RUN = "run --states 40 --cells 10 --period 500 --rate 1e-4 --steps 2e4 --trials 2 --points 4 --workers 1";
const MODEL = "notebooks/data/machine.csv";

/** By command line: the JSON that it prints. */
export async function printed(root) {
  const lines = [
    `${RUN} --agent pasa,fixed,oracle --optimum --partitions`,
    `${RUN} --agent pasa,tabular --policy-epsilon 0.1 --scores --grid gamma=0.5,0.9`,
    "run --env mountain-car --cells 16 --steps 2e3 --trials 1 --points 2 --workers 1",
    `solve ${MODEL} --gamma 0.9`,
    `evaluate ${MODEL} --policy optimal --epsilon 0.1`,
    `advise ${MODEL}`,
  ];
  const outputs = await Promise.all([...lines, "paper"].map((line) => cli(root, ...line.split(" "), "--json")));
  const results = outputs.map((output) => JSON.parse(output));
  const firstRows = Object.entries(results.pop()).map(([name, rows]) => [name, rows.slice(0, 1)]);
  return { ...Object.fromEntries(lines.map((line, i) => [line, results[i]])), paper: Object.fromEntries(firstRows) };
}

/** A model with ends, scatter, reward noise and a missing action. */
export function irregularModel({ buildMdp }) {
  return buildMdp({
    states: 24,
    actions: 3,
    rewardVariance: Array.from({ length: 72 }, (_, pair) => pair % 7 === 0 ? 0.25 : 0),
    actionNames: ["wait", "walk", "leap"],
    outcomes(state, action, add) {
      if (action === 2 && state % 4 === 0) return;
      add((state * 5 + action) % 24, 0.75, state % 3 - 1);
      add(state % 5 === 1 ? "end" : state % 5 === 2 ? "scatter" : (state + 1) % 24, 0.25, action / 4);
    },
  });
}

function learnerBits(pasa) {
  const irregular = irregularModel(pasa);
  const problems = {
    garnet: () => [pasa.garnet({ states: 200, seed: 2 }), {}],
    gridworld: () => [pasa.gridworld({ size: 8, rewards: 3 }), { ties: "first", initialWeight: 2 }],
    irregular: () => [irregular, { epsilon: { from: 0.9, to: 0.1, steps: 3000 } }],
    evaluation: () => [irregular, { policy: pasa.randomPolicy(irregular, { epsilon: 0.3 }) }],
    car: () => [pasa.mountainCar({ bits: 4 }), { stepSize: { from: 1e-3, to: 1e-4, steps: 4000 } }],
  };
  const variants = {
    sarsa: {},
    analysed: { form: "analysed" },
    traces: { lambda: 0.8 },
    "q-learning": { rule: "q-learning" },
    "expected-sarsa": { rule: "expected-sarsa" },
  };
  const adapting = { cells: 12, period: 200, rate: 1e-3, splitAfter: 300 };
  const bits = {};
  for (const [name, build] of Object.entries(problems)) {
    for (const agent of AGENTS) {
      for (const [variant, chosen] of Object.entries(variants)) {
        const [problem, options] = build();
        const learner = pasa.createLearner(problem, { agent, ...adapting, ...options, ...chosen });
        const stretch = learner.run(6000);
        bits[`${agent}, ${variant}, ${name}`] = bitsOf([stretch, learner.q, learner.intervals(), learner.save()]);
      }
    }
  }
  for (const agent of AGENTS) {
    const learner = pasa.createLearner(pasa.garnet({ states: 300 }), { agent });
    bits[`${agent} with its defaults`] = bitsOf([learner.run(2e6), learner.options, learner.weights]);
  }
  return bits;
}

function exactBits(pasa) {
  const models = {
    irregular: irregularModel(pasa),
    garnet: pasa.garnet({ states: 2000, branching: 2, delta: 0.001 }),
    sparse: pasa.garnet({ states: 700 }),
    gridworld: pasa.gridworld({ size: 20, walls: 30 }),
  };
  return Object.fromEntries(
    Object.entries(models).map(([name, mdp]) => {
      const exact = pasa.evaluate(mdp, pasa.randomPolicy(mdp), { gamma: 0.95 });
      const partition = pasa.pasaLimit(exact.stationary, { cells: 10 });
      const limits = [false, true].map((weighted) => exact.limit(partition, { weighted }));
      const best = [0, 0.1].map((epsilon) => pasa.bestAverageReward(mdp, { epsilon }));
      const solution = pasa.solve(mdp, { gamma: 0.95 });
      return [`exact, ${name}`, bitsOf([exact, partition, limits, exact.score(limits[0]), best, solution])];
    }),
  );
}

async function theoryBits(pasa) {
  const mdp = pasa.garnet({ states: 64, delta: 1e-6 });
  const exact = pasa.evaluate(mdp, pasa.randomPolicy(mdp, { epsilon: 1e-4 }), { gamma: 0.9 });
  const cells = { cells: 30, baseCells: 4 };
  const settling = { ...cells, steps: 50_000, rate: 1e-3 };
  const calls = {
    checkContinuousBounds: [pasa.thermostat(), { gamma: 0.8, atoms: 16, cells: 10, baseCells: 2, resolution: 8 }],
    checkConvergence: [exact, { ...settling, threshold: 0.1 }],
    checkCycleMoments: [{ sizes: [100] }],
    checkCyclicStates: [{ sizes: [50] }],
    checkErrorBounds: [exact, cells],
    checkExample: ["maze", { size: 7 }],
    checkFamilyBounds: [[exact], { ...cells, size: 2 }],
    checkFamilySingletons: [[exact], { ...settling, size: 2 }],
    checkFixedCells: [{ sizes: [1e4, 1e5] }],
    checkMergedCells: [exact],
    checkNaiveBound: [],
    checkOptimalCycles: [{ states: 10, samples: 100 }],
    checkPrior: [[[0.7, 0.3], [0.3, 0.7]], { kind: "balanced" }],
    checkSingletons: [exact, cells],
    checkSmallSet: [{ sizes: [50] }],
    checkUniformPrior: [exact],
  };
  const bits = {};
  for (const [name, args] of Object.entries(calls)) {
    const { claims } = await pasa[name](...args);
    bits[name] = bitsOf(claims.map(({ measured, bound, tolerance }) => [measured, bound, tolerance]));
  }
  const found = pasa.searchBounds({ score: "mse", restarts: 2, steps: 300 });
  return { ...bits, searchBounds: bitsOf([found.claim.measured, found.claim.bound]) };
}

/** By seeded computation: a digest of its result. */
export async function bits(root) {
  const pasa = await load(root);
  return {
    logistics: bitsOf(pasa.logistics({ seed: 3 }).reward.subarray(0, 5000)),
    ...learnerBits(pasa),
    ...exactBits(pasa),
    ...await theoryBits(pasa),
  };
}

/** Specs whose trials a release stored. Between them they have every field of a task. */
export function storedSpecs(folder) {
  const size = { trials: 1, steps: 5000 };
  const learner = { cells: 8, period: 100, rate: 1e-3 };
  return [
    {
      ...size,
      environment: { kind: "gridworld", size: 6, rewards: 2 },
      agents: ["pasa", "tiles", "oracle", { label: "Traces", agent: "fixed", lambda: 0.5 }],
      learner,
      record: { points: 3, optimum: true, partitions: true },
    },
    {
      ...size,
      environment: { kind: "file", path: join(folder, "model.json") },
      agents: ["pasa-plus", "error-split"],
      learner,
      policy: { epsilon: 0.2 },
      record: { points: 3, scores: true },
    },
    { ...size, environment: { kind: "module", url: join(folder, "coin.js"), options: { bias: 0.3 } }, agents: ["tabular"] },
  ];
}
