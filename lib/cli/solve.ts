/** `pasa solve`: the optimal values and policy of a model in a file. */
import "../support/stop-signal.ts";
import { terminalSolveBar } from "../display/solve-progress.ts";
import { criterionOf, solveAsync } from "../exact/control/solve.ts";
import { type AnySolution, solutionFacts, solutionRows } from "../exact/summaries.ts";
import { trapWarning } from "../exact/traps.ts";
import { endlessWarning } from "../exact/warnings.ts";
import { DEFAULT_GAMMA } from "../mdp/defaults.ts";
import type { Criterion, Mdp } from "../mdp/mdp.ts";
import { actionLabel, stateLabel } from "../mdp/names.ts";
import { warn } from "../support/terminal.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";
import { FILE_DETAILS, fileFlags, filesRead, readMdpOperand } from "./mdp-file.ts";
import { gammaFlag, horizonFlags, horizonFrom } from "./policy-flags.ts";
import { checkTables, tableFlag, writeTables } from "./table-files.ts";

const SHOWN_STATES = 100;

function chosenCriterion(mdp: Mdp, given: Criterion): Criterion {
  const { average, gamma = DEFAULT_GAMMA, horizon = Infinity } = criterionOf(mdp, given);
  return average ? { average } : { gamma, horizon };
}

function asJson(solution: AnySolution): unknown {
  const { mdp: { stateNames, actionNames }, actions: policy } = solution;
  if ("gain" in solution) return { gain: solution.gain, policy, gains: solution.gains, stateNames, actionNames };
  const { values, gamma, errorBound } = solution;
  const byStep = "horizon" in solution && {
    horizon: solution.horizon,
    stages: solution.stages.map(({ values, actions }) => ({ values, policy: actions })),
  };
  return { values, policy, gamma, errorBound, ...byStep, stateNames, actionNames };
}

function wholeTable(solution: AnySolution): unknown[][] {
  const { mdp } = solution;
  const rowsOf = (actions: Int32Array, values: Float64Array): unknown[][] =>
    Array.from(actions, (action, s) => [stateLabel(mdp, s), actionLabel(mdp, action), values[s]]);
  if ("gain" in solution) return [["state", "action", "gain"], ...rowsOf(solution.actions, solution.gains)];
  if (!("horizon" in solution)) return [["state", "action", "value"], ...rowsOf(solution.actions, solution.values)];
  const rows = solution.stages.flatMap(({ actions, values }, step) =>
    rowsOf(actions, values).map((row) => [step, ...row])
  );
  return [["step", "state", "action", "value"], ...rows];
}

function asText(solution: AnySolution): string {
  const hidden = solution.mdp.states - SHOWN_STATES;
  const rest = hidden > 0 ? `\n… and ${hidden} more states; --out or --json gives all` : "";
  return `${textTable(solutionRows(solution, SHOWN_STATES))}${rest}\n\n${textTable(solutionFacts(solution))}`;
}

export const command: Command = defineCommand({
  operands: ["FILE"],
  details:
    `${FILE_DETAILS}\n\nThe JSON has values (or gain) and policy, by state in the file's order. Actions count from 0;\n` +
    "stateNames and actionNames are there if the file calls them otherwise.",
  flags: {
    gamma: gammaFlag,
    ...horizonFlags,
    average: { type: "switch", help: "Maximise the long-run reward per step" },
    out: tableFlag,
    ...fileFlags,
  },
  async run({ gamma, horizon, endless, average, out, ...file }, [path]) {
    checkTables(out, filesRead(path, file));
    const mdp = await readMdpOperand(path, file);
    const criterion = chosenCriterion(mdp, { gamma, horizon: horizonFrom(horizon, endless), average });
    const solution = await solveAsync(mdp, { ...criterion, progress: terminalSolveBar() });
    const isTotal = !("gain" in solution || "horizon" in solution) && solution.gamma === 1;
    const warning = "gain" in solution ? trapWarning(mdp) : isTotal && endlessWarning(mdp, solution.policy);
    if (warning) warn(warning);
    const json = asJson(solution);
    return { json, text: asText(solution), exitCode: await writeTables(out, () => wholeTable(solution), json) };
  },
});
