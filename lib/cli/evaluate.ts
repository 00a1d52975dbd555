/** `pasa evaluate`: the exact values and long-run behaviour of a policy on a model in a file. */
import "../support/stop-signal.ts";
import { terminalSolveBar } from "../display/solve-progress.ts";
import { evaluateDirectly } from "../exact/direct.ts";
import { evaluateAsync, type Evaluation } from "../exact/evaluate.ts";
import { busiestStates, longRunFacts, longRunFailure, valueFacts, valueRows } from "../exact/summaries.ts";
import { trapWarning } from "../exact/traps.ts";
import { endlessWarning, penaltyWarning } from "../exact/warnings.ts";
import { discountAndHorizon } from "../mdp/criterion.ts";
import { DEFAULT_GAMMA } from "../mdp/defaults.ts";
import { isAvailable } from "../mdp/mdp.ts";
import { actionLabel, stateLabel } from "../mdp/names.ts";
import { warn } from "../support/terminal.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";
import { FILE_DETAILS, fileFlags, filesRead, readMdpOperand } from "./mdp-file.ts";
import { choosePolicy, horizonFlags, horizonFrom, POLICY_DETAILS, policyFlags } from "./policy-flags.ts";
import { checkTables, tableFlag, writeTables } from "./table-files.ts";

const SHOWN_STATES = 20;

/** Q in one state, with null for an action that is not available. */
function actionValuesIn({ mdp, q }: Evaluation, state: number): (number | null)[] {
  const first = state * mdp.actions;
  return Array.from(q.subarray(first, first + mdp.actions), (value, a) => isAvailable(mdp, first + a) ? value : null);
}

function asJson(exact: Evaluation, hasLongRun: boolean): unknown {
  const { mdp: { states, stateNames, actionNames }, values, gamma, horizon, residual, errorBound } = exact;
  return {
    values,
    q: Array.from({ length: states }, (_, s) => actionValuesIn(exact, s)),
    stationary: hasLongRun ? exact.stationary : null,
    recurrentClasses: hasLongRun
      ? exact.recurrentClasses.map(({ states, probability }) => ({ states, probability }))
      : null,
    gamma,
    horizon,
    averageReward: hasLongRun ? exact.averageReward : null,
    residual,
    errorBound,
    stateNames,
    actionNames,
  };
}

function wholeTable(exact: Evaluation, hasLongRun: boolean): unknown[][] {
  const { mdp, values } = exact;
  const actions = Array.from({ length: mdp.actions }, (_, a) => `q ${actionLabel(mdp, a)}`);
  const rows = Array.from(
    values,
    (value, s) => [stateLabel(mdp, s), value, hasLongRun ? exact.stationary[s] : null, ...actionValuesIn(exact, s)],
  );
  return [["state", "value", "stationary", ...actions], ...rows];
}

/** Where the long run is missing or beside the point, as for a hitting time, the first states are shown. */
function asText(exact: Evaluation, policy: string, showsBusiest: boolean, hasLongRun: boolean): string {
  const { states } = exact.mdp;
  const rows = showsBusiest ? busiestStates(exact, SHOWN_STATES) : valueRows(exact, SHOWN_STATES);
  const which = showsBusiest ? "The most visited states" : states > SHOWN_STATES ? "The first states" : "The states";
  const figures = [...valueFacts(exact), ...hasLongRun ? longRunFacts(exact) : []];
  return [`${which} under the policy "${policy}":`, textTable(rows), textTable(figures)].join("\n\n");
}

export const command: Command = defineCommand({
  operands: ["FILE"],
  details: `${FILE_DETAILS}\n\n${POLICY_DETAILS}\n\nIn the JSON, q[s][a] is null for an action that is not available.`,
  flags: {
    ...policyFlags("uniform", 0),
    ...horizonFlags,
    direct: { type: "switch", help: "Solve by mathjs's dense LU factorisation (up to 600 states)" },
    out: tableFlag,
    ...fileFlags,
  },
  async run(
    { gamma: givenGamma, horizon: steps, endless, policy = "uniform", epsilon = 0, seed, direct, out, ...file },
    [path],
  ) {
    checkTables(out, [...filesRead(path, file), policy]);
    const mdp = await readMdpOperand(path, file);
    const given = { gamma: givenGamma, horizon: horizonFrom(steps, endless) };
    const { gamma = DEFAULT_GAMMA, horizon = Infinity } = discountAndHorizon(given, mdp.criterion);
    const isEndless = horizon === Infinity;
    const chosen = await choosePolicy(mdp, { policy, gamma, horizon, epsilon, seed });
    const exact = direct
      ? await evaluateDirectly(mdp, chosen, { gamma, horizon })
      : await evaluateAsync(mdp, chosen, { gamma, horizon, progress: terminalSolveBar() });
    const failure = longRunFailure(exact);
    const warning = failure ? `${failure}. The values do not depend on it.` : trapWarning(mdp);
    for (
      const each of [warning, gamma === 1 && isEndless && endlessWarning(mdp, chosen), penaltyWarning(mdp, chosen)]
    ) {
      if (each) warn(each);
    }
    const json = asJson(exact, !failure);
    const exitCode = await writeTables(out, () => wholeTable(exact, !failure), json);
    return { json, text: asText(exact, policy, !warning && gamma < 1 && isEndless, !failure), exitCode };
  },
});
