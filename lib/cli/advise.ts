/** `pasa advise`: whether PASA will help on a model in a file, and with how many cells. */
import type { StateOrder } from "../aggregation/cells/order.ts";
import { advise, DEFAULT_TOLERANCE } from "../exact/advise.ts";
import { penaltyWarning } from "../exact/warnings.ts";
import { DEFAULT_EPSILON } from "../mdp/defaults.ts";
import { warn } from "../support/terminal.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";
import { FILE_DETAILS, fileFlags, readMdpOperand } from "./mdp-file.ts";
import { choosePolicy, gammaFor, POLICY_DETAILS, policyFlags } from "./policy-flags.ts";

const CAVEAT = "These are the limits of learning one policy's values. They do not say how long learning takes,\n" +
  'nor whether control finds that policy: try "pasa run --env FILE --cells N" for that.';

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
    } = values;
    const mdp = await readMdpOperand(path, values);
    const gamma = gammaFor(mdp, values.gamma);
    const order = values.order as StateOrder | undefined;
    const policy = await choosePolicy(mdp, { policy: name, gamma, epsilon, seed });
    const warning = penaltyWarning(mdp, policy);
    if (warning) warn(warning);
    const advice = advise(mdp, { gamma, policy, tolerance, cells, order, weighted, seed });
    const rows = advice.errors.map(({ cells, pasa, fixed }) => ({
      "Cells": cells,
      "√MSE, PASA": pasa,
      "√MSE, fixed": fixed,
    }));
    const single = { "Cells": 1, "√MSE, PASA": advice.singleCellError, "√MSE, fixed": advice.singleCellError };
    return {
      json: advice,
      text: [advice.summary.replaceAll(". ", ".\n"), textTable([single, ...rows]), CAVEAT].join("\n\n"),
    };
  },
});
