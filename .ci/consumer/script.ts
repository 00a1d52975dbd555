import { agentScale, checkSimulator, figure, runExperiment } from "@pasa/pasa";
import corridor from "./corridor.ts";

checkSimulator(corridor());
const experiment = await runExperiment({
  environment: { kind: "module", url: "./corridor.ts" },
  learner: { cells: 16 },
  trials: 2,
  steps: 1e5,
}, { workers: 2, store: "store" });
if (experiment.trials.length !== 4 || experiment.trials.every(({ reward }) => reward === 0)) {
  throw new Error(`The trials went wrong: ${JSON.stringify(experiment)}`);
}

const curves = figure((Plot) => ({
  color: agentScale(["pasa", "fixed"]),
  marks: [Plot.lineY(experiment.curves(), { x: "step", y: "mean", stroke: "agent" })],
}));
if (!(await curves.toSvg()).includes("SARSA-P")) throw new Error("The plot has no legend");
await curves.save("curves.png");
