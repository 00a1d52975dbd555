import { agentScale, checkSimulator, figure, runExperiment } from "@pasa/pasa";
import corridor from "./corridor.ts";

checkSimulator(corridor());
const experiment = await runExperiment({
  environment: { kind: "module", url: "./corridor.ts" },
  agents: ["pasa", "fixed", { agent: "module", url: "./halves.ts" }],
  learner: { cells: 16, rule: "sarsa" },
  trials: 2,
  steps: 1e5,
}, { workers: 2, store: "store" });
if (experiment.trials.length !== 6 || experiment.trials.every(({ reward }) => reward === 0)) {
  throw new Error(`The trials went wrong: ${JSON.stringify(experiment)}`);
}

const curves = figure((Plot) => ({
  color: agentScale(experiment.trials.map(({ agent }) => agent)),
  marks: [Plot.lineY(experiment.curves(), { x: "step", y: "mean", stroke: "agent" })],
}));
if (!(await curves.toSvg()).includes("SARSA-P")) throw new Error("The plot has no legend");
await curves.save("curves.png");
