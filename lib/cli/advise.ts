/** `pasa advise`: which agent to use on a model in a file, and whether PASA's cells will help. */
import "../support/stop-signal.ts";
import type { StateOrder } from "../aggregation/cells/order.ts";
import { terminalSolveBar } from "../display/solve-progress.ts";
import { penaltyWarning } from "../exact/warnings.ts";
import { adviseAsync, DEFAULT_MAX_STEPS, DEFAULT_TOLERANCE } from "../learning/advice/advise.ts";
import { DEFAULT_EPSILON } from "../mdp/defaults.ts";
import { warn } from "../support/terminal.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";
import { FILE_DETAILS, fileFlags, readMdpOperand } from "./mdp-file.ts";
import { choosePolicy, gammaFor, POLICY_DETAILS, policyFlags } from "./policy-flags.ts";

const CAVEAT =
  "These are the limits of learning one policy's values with the paper's cells. They do not say how long\n" +
  "that takes, nor whether control finds that policy.";

export const command: Command = defineCommand({
  operands: ["FILE"],
  details: `${FILE_DETAILS}\n\n${POLICY_DETAILS}`,
  flags: {
    ...policyFlags("optimal", DEFAULT_EPSILON),
    tolerance: {
      type: "number",
      help: `The error that is good enough, as a share of the spread of Q (default ${DEFAULT_TOLERANCE})`,
    },
    cells: { type: "number", repeats: true, help: "A number of cells to try besides 2, 3, 4, 6, 8, …; may repeat" },
    order: { type: "text", help: "Order of the states: random or natural (default random)" },
    weighted: { type: "switch", help: "Divide each update by π(a | s) (default on; --no-weighted for plain SARSA)" },
    maxSteps: {
      type: "number",
      help: `The longest run to try for the recommendation; 0 for none (default ${DEFAULT_MAX_STEPS.toExponential()})`,
    },
    ...fileFlags,
  },
  async run(values, [path]) {
    const {
      policy: name = "optimal",
      epsilon = DEFAULT_EPSILON,
      seed,
      tolerance,
      cells,
      weighted,
      maxSteps,
    } = values;
    const mdp = await readMdpOperand(path, values);
    const gamma = gammaFor(mdp, values.gamma);
    const order = values.order as StateOrder | undefined;
    // `advise` finds the optimum itself. One that explores takes every action, so the warning need not know it.
    const triesAll = name === "optimal" && epsilon > 0;
    const policy = triesAll ? undefined : await choosePolicy(mdp, { policy: name, gamma, epsilon, seed });
    const warning = penaltyWarning(mdp, policy);
    if (warning) warn(warning);
    const aim = name === "optimal" ? { epsilon } : { policy };
    const options = { gamma, ...aim, tolerance, cells, order, weighted, maxSteps, seed };
    const advice = await adviseAsync(mdp, { ...options, progress: terminalSolveBar() });
    const rows = advice.errors.map(({ cells, pasa, fixed }) => ({
      "Cells": cells,
      "√MSE, PASA": pasa,
      "√MSE, fixed": fixed,
    }));
    const single = { "Cells": 1, "√MSE, PASA": advice.singleCellError, "√MSE, fixed": advice.singleCellError };
    const { recommendation, summary } = advice;
    const paragraphs = [...recommendation ? [recommendation.summary] : [], `Will PASA's cells help? ${summary}`];
    return {
      json: advice,
      text: [...paragraphs.map((text) => text.replaceAll(". ", ".\n")), textTable([single, ...rows]), CAVEAT].join(
        "\n\n",
      ),
    };
  },
});
